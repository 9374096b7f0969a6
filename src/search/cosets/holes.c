#include "search/cosets/holes.h"

#include "base/memory.h"

#include <string.h>

static size_t plane_count(const hc_space *space) {
    size_t planes = 0;
    for (int i = 0; i < space->n; i++)
        planes += space->q[i];
    return planes;
}

double hc_holes_bytes(const hc_cell *cell, double words) {
    return words *
           ((double)sizeof(hc_tuple) + cell->space.n + (double)plane_count(&cell->space) / 8);
}

/* A codeword is named by its pivots. */
static size_t name_of(const hc_linear *code, const hc_tuple *word) {
    size_t name = 0;
    for (int r = 0; r < code->rows; r++)
        name = name * (size_t)hc_module_ring(code->type->module, code->pivot[r])->q +
               word->at[code->pivot[r]];
    return name;
}

static hc_tuple random_codeword(const hc_linear *code, hc_random *random) {
    hc_tuple word = {{0}};
    for (int r = 0; r < code->rows; r++) {
        int q = hc_module_ring(code->type->module, code->pivot[r])->q;
        hc_linear_add_row(code, &word, r, (uint8_t)hc_random_below(random, (uint64_t)q));
    }
    return word;
}

/* A random word whose order modulo the listed subcode is a prime, which is returned. */
static uint32_t draw_extension(const hc_linear *code, const bool *listed, hc_tuple *word,
                               hc_random *random) {
    for (;;) {
        *word = random_codeword(code, random);
        uint32_t order = 1, prime = 0;
        for (hc_tuple multiple = *word; !listed[name_of(code, &multiple)]; order++)
            hc_module_add(code->type->module, &multiple, word);
        for (uint32_t p = 2, rest = order, found = 0; rest > 1; p++)
            for (; rest % p == 0; rest /= p)
                prime = hc_random_below(random, ++found) == 0 ? p : prime;
        if (order == 1)
            continue;
        hc_tuple drawn = *word;
        for (uint32_t j = 1; j < order / prime; j++)
            hc_module_add(code->type->module, word, &drawn);
        return prime;
    }
}

static void build_chain(hc_hole_list *list, const hc_linear *code, bool *listed,
                        hc_random *random) {
    listed[0] = true;
    list->step[list->levels++] = 1;
    for (uint32_t size = 1; size < code->type->size; list->step[list->levels++] = size) {
        hc_tuple word;
        uint32_t before = size;
        size *= draw_extension(code, listed, &word, random);
        for (uint32_t j = before; j < size; j++) {
            list->chain[j] = list->chain[j - before];
            hc_module_add(code->type->module, &list->chain[j], &word);
            listed[name_of(code, &list->chain[j])] = true;
        }
    }
}

static void list_words(hc_hole_list *list, const hc_linear *code, const uint64_t *left) {
    const hc_quotient *group = &code->type->group;
    size_t index = 0, n = (size_t)list->cell->space.n;
    for (uint32_t rank = 0; (rank = hc_quotient_next(group, left, rank)) < group->order; rank++) {
        hc_syndrome syndrome = hc_quotient_unrank(group, rank);
        hc_tuple leader = hc_linear_lift(code, &syndrome);
        for (size_t j = 0; j < code->type->size; j++, index++) {
            hc_tuple word = list->chain[j];
            uint8_t *symbols = list->symbols + index * n;
            hc_module_add(code->type->module, &word, &leader);
            hc_module_symbols(code->type->module, &word, symbols);
            for (size_t i = 0; i < n; i++)
                list->planes[(list->first_plane[i] + symbols[i]) * list->plane_words +
                             index / 64] |= UINT64_C(1) << index % 64;
        }
    }
}

hc_status hc_holes_init(hc_hole_list *list, const hc_linear *code, const uint64_t *left,
                        hc_random *random, hc_error *error) {
    const hc_linear_type *type = code->type;
    const hc_space *space = &type->module->cell.space;
    *list =
        (hc_hole_list){.code = *code, .cell = &type->module->cell, .kernels = type->group.kernels};
    list->words = hc_quotient_count(&type->group, left) * (uint32_t)type->size;
    list->mean_covered =
        list->words * (double)hc_space_ball(space, list->cell->R) / (double)space->volume;
    list->plane_words = ((size_t)list->words / 64 / HC_PLANE_STEP + 1) * HC_PLANE_STEP;
    for (int i = 1; i < space->n; i++)
        list->first_plane[i] = list->first_plane[i - 1] + space->q[i - 1];
    list->symbols = hc_allocate(list->words, (size_t)space->n);
    list->chain = hc_allocate(type->size, sizeof *list->chain);
    list->planes = hc_allocate(plane_count(space) * list->plane_words, sizeof *list->planes);
    bool *listed = hc_allocate(type->size, sizeof *listed);
    bool allocated = list->symbols && list->chain && list->planes && listed;
    if (allocated) {
        build_chain(list, code, listed, random);
        list_words(list, code, left);
    }
    free(listed);
    return allocated ? HC_OK : HC_FAIL_MEMORY(error);
}

void hc_holes_clear(hc_hole_list *list) {
    free(list->symbols);
    free(list->chain);
    free(list->planes);
    *list = (hc_hole_list){0};
}

uint64_t hc_holes_scan_work(const hc_hole_list *list) {
    return list->plane_words * (size_t)(2 + list->cell->space.n / 3);
}

void hc_holes_within(const hc_hole_list *list, const uint8_t *centre, int radius, uint64_t *marks) {
    const uint64_t *planes[HC_MAX_LENGTH];
    int n = list->cell->space.n;
    for (int i = 0; i < n; i++)
        planes[i] = list->planes + (list->first_plane[i] + centre[i]) * list->plane_words;
    list->kernels->threshold(marks, planes, n, n - radius, list->plane_words);
    if (radius >= n) { /* even the padding is that near */
        memset(marks + list->words / 64, 0, (list->plane_words - list->words / 64) * sizeof *marks);
        marks[list->words / 64] = (UINT64_C(1) << list->words % 64) - 1;
    }
}
