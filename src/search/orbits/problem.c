#include "search/orbits/problem.h"

#include "base/memory.h"

#include <string.h>

enum { WORK_PER_IMAGE = 2, WORK_PER_TRY = 15, WORK_PER_COPY = 10 };

/* The kept expansions are forgotten when they pass this many points. */
enum { MOST_EXPANDED = 1 << 19, SLOTS_PER_WORD = 3 };

size_t hc_coprime_step(hc_random *random, size_t count) {
    for (;;) {
        size_t step = 1 + hc_random_below(random, count), a = step, b = count;
        while (b > 0) {
            size_t rest = a % b;
            a = b;
            b = rest;
        }
        if (a == 1)
            return step;
    }
}

hc_bit_block *hc_slice_words(const hc_group *layout, const uint8_t *symbols,
                             const uint64_t *lane_words, size_t blocks) {
    size_t degree = (size_t)layout->degree, n = (size_t)layout->space.n;
    hc_bit_block *planes = hc_allocate_raw(blocks * degree, sizeof(hc_bit_block));
    if (!planes)
        return NULL;
    memset(planes, 0xff, blocks * degree * sizeof(hc_bit_block));
    for (size_t lane = 0; lane < blocks * HC_BLOCK_LANES; lane++) {
        hc_bit_block *block = planes + lane / HC_BLOCK_LANES * degree;
        for (uint64_t rest = lane_words[lane]; rest; rest &= rest - 1) {
            const uint8_t *word = symbols + (64 * lane + (size_t)__builtin_ctzll(rest)) * n;
            for (size_t i = 0; i < n; i++)
                block[layout->first[i] + word[i]].lanes[lane % HC_BLOCK_LANES] ^= rest & -rest;
        }
    }
    return planes;
}

hc_status hc_orbit_problem_init(hc_orbit_problem *problem, const hc_listed *listed, int R,
                                const hc_run *run, hc_error *error) {
    *problem =
        (hc_orbit_problem){.listed = listed, .kernels = hc_bit_kernels_of(run->vector), .R = R};
    size_t order = listed->elements.order, degree = (size_t)listed->group.degree;
    problem->images = malloc(degree * order * sizeof(hc_point));
    problem->seen = malloc(SLOTS_PER_WORD * order * sizeof(uint64_t));
    if (!problem->images || !problem->seen)
        return HC_FAIL_MEMORY(error);
    for (hc_element element = 0; element < order; element++) {
        const hc_point *images = hc_element_images(&listed->elements, element);
        for (size_t point = 0; point < degree; point++)
            problem->images[point * order + element] = (hc_point)(images[point] * HC_BLOCK_LANES);
    }
    problem->work = WORK_PER_IMAGE * degree * order;
    for (int point = 0; point < listed->group.degree; point++)
        problem->values[point] = hc_point_value(&listed->group, point);
    hc_random random = hc_random_from(listed->fingerprint);
    problem->shuffle_step = hc_coprime_step(&random, order);
    return HC_OK;
}

void hc_orbit_problem_clear(hc_orbit_problem *problem) {
    free(problem->images);
    free(problem->symbols);
    free(problem->lane_sizes);
    free(problem->lane_columns);
    free(problem->planes);
    free(problem->start_columns);
    free(problem->expansions);
    free(problem->expanded);
    free(problem->seen);
    *problem = (hc_orbit_problem){0};
}

static void list_images(const hc_orbit_problem *problem, const uint8_t *symbols,
                        const hc_point **lists) {
    const hc_group *group = &problem->listed->group;
    for (int i = 0; i < group->space.n; i++)
        lists[i] = problem->images +
                   (size_t)(group->first[i] + symbols[i]) * problem->listed->elements.order;
}

void hc_orbit_problem_row(hc_orbit_problem *problem, const uint8_t *symbols, hc_bit_block *row) {
    const hc_group *group = &problem->listed->group;
    size_t order = problem->listed->elements.order;
    const hc_point *lists[HC_MAX_LENGTH];
    list_images(problem, symbols, lists);
    for (size_t block = 0; block < problem->blocks; block++)
        problem->kernels->near(problem->planes + block * (size_t)group->degree, lists, order,
                               group->space.n, problem->R, row + block);
    problem->work += problem->blocks * hc_near_work(order, group->space.n);
}

static bool first_sight(uint64_t *seen, size_t slots, uint64_t key) {
    size_t slot = (size_t)(((hc_uint128)(key * 0x9e3779b97f4a7c15U) * slots) >> 64);
    while (seen[slot] && seen[slot] != key)
        slot = slot + 1 < slots ? slot + 1 : 0;
    bool unseen = !seen[slot];
    seen[slot] = key;
    return unseen;
}

/* Writes n lists, `size` apart, and returns the number of words. The elements are tried out of
 * order, since those of one coset of the stabiliser tend to be listed together. */
static size_t list_orbit(hc_orbit_problem *problem, const uint8_t *symbols, size_t size,
                         hc_point *out) {
    const hc_group *group = &problem->listed->group;
    size_t n = (size_t)group->space.n, order = problem->listed->elements.order;
    size_t count = 0, tried = 0, step = problem->shuffle_step;
    const hc_point *lists[HC_MAX_LENGTH];
    list_images(problem, symbols, lists);
    memset(problem->seen, 0, SLOTS_PER_WORD * size * sizeof(uint64_t));
    for (size_t element = 0; count < size && tried < order; tried++) {
        uint64_t key = 1;
        for (size_t i = 0; i < n; i++)
            key += problem->values[lists[i][element] / HC_BLOCK_LANES];
        if (first_sight(problem->seen, SLOTS_PER_WORD * size, key)) {
            for (size_t i = 0; i < n; i++)
                out[group->coordinate[lists[i][element] / HC_BLOCK_LANES] * size + count] =
                    lists[i][element];
            count++;
        }
        element += element + step < order ? step : step - order;
    }
    problem->work += tried * (WORK_PER_TRY + n) + WORK_PER_IMAGE * count * n;
    return count;
}

hc_status hc_orbit_problem_expand(hc_orbit_problem *problem, size_t column, hc_word_lists *words,
                                  hc_error *error) {
    size_t n = (size_t)problem->listed->group.space.n, size = problem->lane_sizes[column / 64];
    hc_expansion *kept = &problem->expansions[column];
    if (kept->count == 0) {
        if (problem->expanded_length > HC_MAX(MOST_EXPANDED, 2 * n * words->stride)) {
            memset(problem->expansions, 0, problem->blocks * HC_BLOCK_BITS * sizeof *kept);
            problem->expanded_length = 0;
        }
        size_t at = problem->expanded_length;
        problem->expanded_length += n * size;
        if (!hc_reserve(&problem->expanded, &problem->expanded_capacity, problem->expanded_length,
                        sizeof(hc_point)))
            return HC_FAIL_MEMORY(error);
        size_t count =
            list_orbit(problem, problem->symbols + column * n, size, problem->expanded + at);
        *kept = (hc_expansion){(uint32_t)at, (uint32_t)count};
    }
    for (size_t i = 0; i < n; i++)
        memcpy(words->points + i * words->stride + words->count,
               problem->expanded + kept->at + i * size, kept->count * sizeof(hc_point));
    words->count += kept->count;
    problem->work += n * (WORK_PER_COPY + kept->count / 8);
    return HC_OK;
}
