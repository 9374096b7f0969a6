#include "search/target/balls.h"

#include "base/memory.h"

#include <string.h>

enum { MOST_SLICE = 1 << 18 };

/* Appends the words that differ from `word` in `changes` of the coordinates first..last-1. */
/* NOLINTNEXTLINE(misc-no-recursion): as deep as the radius. */
static size_t list_sphere(const hc_space *space, hc_word word, int first, int last, int changes,
                          uint32_t *list, size_t length) {
    if (changes == 0 && list)
        list[length] = (uint32_t)word;
    for (int i = first; changes > 0 && i + changes <= last; i++) {
        hc_word stride = space->stride[i], own = word / stride % space->q[i];
        for (hc_word symbol = 0; symbol < space->q[i]; symbol++)
            if (symbol != own)
                length = list_sphere(space, word + (symbol - own) * stride, i + 1, last,
                                     changes - 1, list, length);
    }
    return length + (changes == 0);
}

static bool tabulate(struct hc_neighbours *table, const hc_cell *cell, int first, int last,
                     hc_word count, hc_word step) {
    size_t length = 0;
    for (int d = 0; d <= cell->R; d++)
        table->within[d] = length = list_sphere(&cell->space, 0, first, last, d, NULL, length);
    if (!(table->words = hc_allocate_raw(count * length, sizeof *table->words)))
        return false;
    length = 0;
    for (hc_word k = 0; k < count; k++)
        for (int d = 0; d <= cell->R; d++)
            length = list_sphere(&cell->space, k * step, first, last, d, table->words, length);
    return true;
}

bool hc_balls_init(hc_balls *balls, const hc_cell *cell) {
    const hc_space *space = &cell->space;
    int middle = space->n, R = HC_MIN(cell->R, space->n);
    hc_word endings = 1;
    while (endings * endings < space->volume)
        endings *= space->q[--middle];
    *balls = (hc_balls){
        .cell = {*space, R}, .endings = (uint32_t)endings, .size = hc_space_ball(space, R)};
    return tabulate(&balls->beginning, &balls->cell, 0, middle, space->volume / endings, endings) &&
           tabulate(&balls->ending, &balls->cell, middle, space->n, endings, 1);
}

void hc_balls_clear(hc_balls *balls) {
    free(balls->beginning.words);
    free(balls->ending.words);
}

void hc_balls_list(const hc_balls *balls, uint32_t centre, uint32_t *list) {
    int R = balls->cell.R;
    const uint32_t *beginnings =
        balls->beginning.words + centre / balls->endings * balls->beginning.within[R];
    const uint32_t *endings =
        balls->ending.words + centre % balls->endings * balls->ending.within[R];
    size_t k = 0;
    for (int d = 0; d < R; d++)
        for (size_t count = balls->ending.within[R - d]; k < balls->beginning.within[d];
             k++, list += count) {
#pragma omp simd
            for (size_t j = 0; j < count; j++)
                list[j] = beginnings[k] + endings[j];
        }
    for (; k < balls->beginning.within[R]; k++)
        *list++ = beginnings[k] + endings[0];
}

/* Lets one more coordinate differ: each word gains what its line holds in the layer below. */
static void widen(int64_t *layer, const int64_t *below, size_t length, size_t stride, size_t q) {
    for (size_t start = 0; start < length && q > 1; start += q * stride)
        for (size_t j = start; j < start + stride; j++) {
            int64_t line = 0;
            for (size_t a = 0; a < q; a++)
                line += below[j + a * stride];
            for (size_t a = 0; a < q; a++)
                layer[j + a * stride] += line - below[j + a * stride];
        }
}

static void add_to(int64_t *sums, const int64_t *values, size_t length) {
#pragma omp simd
    for (size_t j = 0; j < length; j++)
        sums[j] += values[j];
}

/* One slice of the space at a time, with a layer for each distance. */
bool hc_balls_sum(const hc_balls *balls, const int64_t *values, int64_t *sums) {
    const hc_space *space = &balls->cell.space;
    size_t R = (size_t)balls->cell.R, length = 1;
    int first = space->n;
    while (first > 0 && length * space->q[first - 1] <= MOST_SLICE)
        length *= space->q[--first];
    HC_FREED int64_t *layers = hc_allocate_raw((R + 1) * length, sizeof *layers);
    HC_FREED uint32_t *slices = hc_allocate_raw(space->volume / length, sizeof *slices);
    for (hc_word slice = 0; layers && slices && slice < space->volume; slice += length) {
        memset(layers, 0, (R + 1) * length * sizeof *layers);
        for (size_t d = 0; d <= R; d++)
            for (size_t k = list_sphere(space, slice, 0, first, (int)d, slices, 0); k-- > 0;)
                add_to(layers + d * length, values + slices[k], length);
        for (int i = first; i < space->n; i++)
            for (size_t d = R; d > 0; d--)
                widen(layers + d * length, layers + (d - 1) * length, length, space->stride[i],
                      space->q[i]);
        memcpy(sums + slice, layers, length * sizeof *sums);
        for (size_t d = 1; d <= R; d++)
            add_to(sums + slice, layers + d * length, length);
    }
    return layers && slices;
}
