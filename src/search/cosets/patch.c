#include "search/cosets/patch.h"

#include "base/memory.h"
#include "base/real.h"

#include <math.h>
#include <string.h>

/* The share of a word's freedom, ln(volume), that the search turns into coverage. */
static const double FREEDOM_USED = 0.6;
/* Patches seldom cover a word more often than this. */
static const double DENSEST_PATCH = 4;

enum { BISECTIONS = 16, CENTRE_WORK = 150, NEIGHBOUR_WORK = 12, SYMBOL_WORK = 10 };

static double ball_share(const hc_cell *cell, int radius) {
    return (double)hc_space_ball(&cell->space, radius) / (double)cell->space.volume;
}

double hc_patch_bytes(const hc_cell *cell, double words) {
    double neighbours = DENSEST_PATCH * ball_share(cell, cell->R + 1) / ball_share(cell, cell->R);
    return hc_holes_bytes(cell, words) + words * (5 * sizeof(uint32_t) + sizeof(hc_centre) +
                                                  2 * neighbours * sizeof(hc_neighbour));
}

/* 1 - e^-x, also for tiny x. */
static double chance_of_any(double x) {
    return x < 1e-6 ? x : 1 - hc_exp(-x);
}

/* P random words cover all with probability (1 - e^(-P share))^words. A patch can be expected where
 * that is the inverse of the number of patches that the search effectively tries. */
double hc_patch_estimate(const hc_cell *cell, double words) {
    double share = ball_share(cell, cell->R), low = 0, high = hc_log(words + 1);
    double freedom = FREEDOM_USED * hc_log((double)cell->space.volume);
    for (int round = 0; round < BISECTIONS; round++) {
        double middle = (low + high) / 2, size = hc_exp(middle);
        *(size * freedom < -words * hc_log(chance_of_any(size * share)) ? &low : &high) = middle;
    }
    return fmin(words, hc_exp(high));
}

static void set_level(hc_patch *patch, int level) {
    patch->level = level;
    patch->step = patch->list.step[level];
    patch->uncovered = patch->classes = patch->list.words / patch->step;
    for (uint32_t class = 0; class < patch->classes; class ++) {
        patch->covers[class] = 0;
        patch->weight[class] = HC_CLASS_WEIGHT;
        patch->open[class] = patch->open_at[class] = class;
    }
    patch->raises = 0;
    hc_heavy_words_clear(&patch->heavy);
    patch->work += 2 * (uint64_t)patch->classes;
}

hc_status hc_patch_init(hc_patch *patch, const hc_linear *code, const uint64_t *left, uint64_t step,
                        uint64_t seed, const hc_tuning *tuning, hc_error *error) {
    *patch = (hc_patch){.tuning = tuning, .random = hc_random_from(seed)};
    HC_TRY(hc_holes_init(&patch->list, code, left, &patch->random, error));
    size_t words = patch->list.words;
    patch->covers = hc_allocate_raw(5 * words, sizeof(uint32_t));
    patch->within = hc_allocate(2 * patch->list.plane_words, sizeof(uint64_t));
    if (!patch->covers || !patch->within)
        return HC_FAIL_MEMORY(error);
    patch->weight = patch->covers + words;
    patch->open = patch->weight + words;
    patch->open_at = patch->open + words;
    patch->raised = patch->open_at + words;
    patch->beside = patch->within + patch->list.plane_words;
    patch->work = words * SYMBOL_WORK * (size_t)patch->list.cell->space.n;
    int level = patch->list.levels - 1;
    while (level > 0 && patch->list.step[level] > step)
        level--;
    set_level(patch, level);
    return HC_OK;
}

void hc_patch_clear(hc_patch *patch) {
    for (size_t c = 0; c < patch->centres; c++) {
        free(patch->centre[c].near);
        free(patch->centre[c].covered);
    }
    hc_heavy_words_clear(&patch->heavy);
    free(patch->centre);
    free(patch->covers);
    free(patch->within);
    hc_holes_clear(&patch->list);
    *patch = (hc_patch){0};
}

/* Lists the neighbours of the centre. */
static hc_status look_around(hc_patch *patch, hc_centre *centre, hc_error *error) {
    const hc_hole_list *list = &patch->list;
    hc_holes_within(list, centre->symbol, list->cell->R, patch->within);
    hc_holes_within(list, centre->symbol, list->cell->R + 1, patch->beside);
    uint32_t covered = list->kernels->count(patch->within, list->plane_words);
    centre->count = list->kernels->count(patch->beside, list->plane_words);
    if (!hc_reserve(&centre->near, &centre->capacity, centre->count + 1, sizeof *centre->near) ||
        !hc_reserve(&centre->covered, &centre->class_capacity, covered + 1,
                    sizeof *centre->covered))
        return HC_FAIL_MEMORY(error);
    hc_neighbour *near = centre->near;
    uint32_t step = patch->step;
    for (uint32_t at = 0; at < list->plane_words; at++) {
        for (uint64_t bits = patch->beside[at], inside = patch->within[at]; bits;
             bits &= bits - 1) {
            uint32_t bit = (uint32_t)__builtin_ctzll(bits), word = at * 64 + bit;
            *near++ = (hc_neighbour){word / step * 2, word * 2 + (inside >> bit & 1)};
        }
    }
    *near = (hc_neighbour){UINT32_MAX, UINT32_MAX};
    if (covered >= patch->tuning->patch_heavy_excess * list->mean_covered)
        hc_heavy_words_offer(&patch->heavy, list, centre->symbol, covered);
    patch->work += CENTRE_WORK + 2 * hc_holes_scan_work(list) + NEIGHBOUR_WORK * centre->count;
    return HC_OK;
}

/* Counts the centre on the classes that it covers. */
static hc_status enter(hc_patch *patch, hc_centre *centre, hc_error *error) {
    centre->classes = 0;
    HC_TRY(look_around(patch, centre, error));
    for (hc_neighbour *near = centre->near; near < centre->near + centre->count; near++) {
        if (!(near->word & ~near->class & 1))
            continue;
        uint32_t class = centre->covered[centre->classes++] = near->class / 2;
        hc_neighbour *alike = near;
        while (alike > centre->near && alike[-1].class / 2 == class)
            alike--;
        for (; alike->class / 2 == class; alike++)
            alike->class |= 1;
        if (patch->covers[class]++ == 0) {
            uint32_t last = patch->open[--patch->uncovered], at = patch->open_at[class];
            patch->open[at] = last;
            patch->open_at[last] = at;
        }
    }
    return HC_OK;
}

static void leave(hc_patch *patch, const hc_centre *centre) {
    for (const uint32_t *class = centre->covered; class < centre->covered + centre->classes;
         class ++) {
        if (--patch->covers[*class] == 0) {
            patch->open_at[*class] = patch->uncovered;
            patch->open[patch->uncovered++] = *class;
        }
    }
}

hc_status hc_patch_add(hc_patch *patch, const uint8_t *symbols, hc_error *error) {
    if (!hc_reserve(&patch->centre, &patch->capacity, patch->centres + 1, sizeof *patch->centre))
        return HC_FAIL_MEMORY(error);
    hc_centre *centre = &patch->centre[patch->centres++];
    *centre = (hc_centre){.moved_coordinate = -1};
    memcpy(centre->symbol, symbols, (size_t)patch->list.cell->space.n);
    return enter(patch, centre, error);
}

void hc_patch_drop(hc_patch *patch, hc_centre *centre) {
    leave(patch, centre);
    free(centre->near);
    free(centre->covered);
    *centre = patch->centre[--patch->centres];
}

hc_status hc_patch_change(hc_patch *patch, hc_centre *centre, int coordinate, uint8_t symbol,
                          hc_error *error) {
    leave(patch, centre);
    centre->symbol[coordinate] = symbol;
    centre->moved_at = patch->moves;
    centre->moved_coordinate = coordinate;
    return enter(patch, centre, error);
}

hc_status hc_patch_descend(hc_patch *patch, hc_error *error) {
    const hc_module *module = patch->list.code.type->module;
    uint32_t coarse = patch->step;
    set_level(patch, patch->level - 1);
    for (size_t c = 0, before = patch->centres; c < before; c++) {
        HC_TRY(enter(patch, &patch->centre[c], error));
        hc_tuple centre = hc_module_tuple(module, patch->centre[c].symbol);
        for (uint32_t j = patch->step; j < coarse; j += patch->step) {
            hc_tuple word = centre;
            uint8_t symbols[HC_MAX_LENGTH];
            hc_module_add(module, &word, &patch->list.chain[j]);
            hc_module_symbols(module, &word, symbols);
            HC_TRY(hc_patch_add(patch, symbols, error));
        }
    }
    return HC_OK;
}
