/* The words that a union of cosets leaves, listed for patching.
 *
 * They are whole cosets of the linear code, and are listed along a random chain of subcodes. For
 * each size `step` in the chain, every run of `step` words is thus a coset of that subcode. */
#pragma once

#include "base/random.h"
#include "search/cosets/linear.h"

typedef struct hc_hole_list {
    hc_linear code;
    const hc_cell *cell;
    const hc_coset_kernels *kernels;
    uint32_t words;
    double mean_covered; /* of them, by one word of the space */
    uint8_t *symbols;    /* n for each word */

    hc_tuple *chain; /* the linear code; its first step[level] words are a subcode */
    int levels;
    uint32_t step[HC_MAX_PLACES]; /* ascending from 1, by prime factors */

    size_t plane_words;
    uint64_t *planes; /* for each coordinate and symbol, the words that have it */
    size_t first_plane[HC_MAX_LENGTH];
} hc_hole_list;

double hc_holes_bytes(const hc_cell *cell, double words);

/* `left` is the set of syndromes. On failure too the list is to be cleared. */
hc_status hc_holes_init(hc_hole_list *list, const hc_linear *code, const uint64_t *left,
                        hc_random *random, hc_error *error);
void hc_holes_clear(hc_hole_list *list);

static inline const uint8_t *hc_holes_word(const hc_hole_list *list, size_t index) {
    return list->symbols + index * (size_t)list->cell->space.n;
}

/* The mask of the coordinates where a word differs from a string, of which 64 bytes can be read. */
static inline uint64_t hc_holes_differences(const hc_hole_list *list, size_t index,
                                            const uint8_t *symbols) {
    return list->kernels->differences(hc_holes_word(list, index), symbols, list->cell->space.n);
}

/* The work of hc_holes_within. */
uint64_t hc_holes_scan_work(const hc_hole_list *list);

/* Marks the words within `radius` of the centre, in plane_words words. */
void hc_holes_within(const hc_hole_list *list, const uint8_t *centre, int radius, uint64_t *marks);
