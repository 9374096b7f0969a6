/* Covering the leftover words with cosets of a subcode, and in the end with single words.
 *
 * At one level of the chain, the cosets of its subcode among the leftover words are the *classes*.
 * A *centre* stands for its own coset, so it covers a class if it is within R of any word of it.
 *
 * The search picks an uncovered class, changes one symbol of a centre at distance R + 1 from it,
 * and makes stubborn classes weigh more. Each centre keeps the list of the words within R + 1,
 * from which one pass prices all its moves exactly. No table of the space is needed. */
#ifndef HC_SEARCH_COSETS_PATCH_H
#define HC_SEARCH_COSETS_PATCH_H

#include "search/cosets/leftover.h"

/* A word within R + 1 of a centre. Each number is doubled, plus 1 if the centre covers it. */
typedef struct hc_neighbour {
    uint32_t class, word;
} hc_neighbour;

typedef struct hc_centre {
    uint8_t symbol[HC_MAX_PLACES];
    hc_neighbour *near; /* by ascending word */
    size_t count, capacity;
    uint64_t moved_at, seen_at;
    int moved_coordinate;
} hc_centre;

typedef struct hc_patch {
    hc_leftover list;
    hc_random random;
    int level;
    uint32_t step, classes;
    hc_centre *centre;
    size_t centres, capacity;

    uint32_t *covers, *weight; /* by class: how many centres cover it, and what it counts */
    uint32_t *open, *open_at;  /* the uncovered classes, and where each is in that list */
    uint32_t uncovered;
    uint64_t *within, *beside; /* scratch marks */
    uint64_t moves, work;
} hc_patch;

/* What patching so many words takes, at most. */
double hc_patch_bytes(const hc_cell *cell, double words);

/* About the size of a good patch for so many words. */
double hc_patch_estimate(const hc_cell *cell, double words);

/* Starts without centres, at the largest subcode of at most `step` words. `left` is the set of
 * syndromes to cover. On failure too the patch is to be cleared. */
hc_status hc_patch_init(hc_patch *patch, const hc_linear *code, const uint64_t *left, uint64_t step,
                        uint64_t seed, hc_error *error);
void hc_patch_clear(hc_patch *patch);

/* One step towards a patch of at most `size` words: adds, drops or moves a centre. */
hc_status hc_patch_move(hc_patch *patch, uint64_t size, hc_error *error);

/* Goes on with the same words at the next level down, which must exist. */
hc_status hc_patch_descend(hc_patch *patch, const hc_frame *frame, hc_error *error);

#endif
