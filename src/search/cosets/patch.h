/* Covering the leftover words with cosets of a subcode, and in the end with single words.
 *
 * At one level of the chain, the cosets of its subcode among the leftover words are the *classes*.
 * A *centre* stands for its own coset, so it covers a class if it is within R of any word of it.
 * Each centre keeps the list of the words within R + 1, and each class the number of centres that
 * cover it. No table of the space is needed. patch_moves.c has the search. */
#pragma once

#include "search/cosets/heavy_words.h"
#include "search/cosets/holes.h"

enum { HC_CLASS_WEIGHT = 16 }; /* until it is raised */

/* A word within R + 1 of a centre. Each number is doubled, plus 1 if the centre covers it. */
typedef struct hc_neighbour {
    uint32_t class, word;
} hc_neighbour;

typedef struct hc_centre {
    uint8_t symbol[HC_MAX_PLACES];
    hc_neighbour *near; /* by ascending word, and then one of no class */
    uint32_t *covered;  /* its classes */
    size_t count, capacity, classes, class_capacity;
    uint64_t moved_at;
    int moved_coordinate;
    uint32_t column; /* among the heavy words, if it is one */
} hc_centre;

typedef struct hc_patch {
    hc_hole_list list;
    hc_heavy_words heavy;
    const hc_tuning *tuning;
    hc_random random;
    int level;
    uint32_t step, classes;
    hc_centre *centre;
    size_t centres, capacity;

    uint32_t *covers, *weight; /* by class */
    uint32_t *open, *open_at;  /* the uncovered classes, and where each is in that list */
    uint32_t uncovered;
    uint32_t *raised; /* the classes of the latest raises of a weight, in a ring of `classes` */
    uint64_t *within, *beside; /* scratch marks */
    uint64_t raises, moves, work;
} hc_patch;

/* What patching so many words takes, at most. */
double hc_patch_bytes(const hc_cell *cell, double words);

/* About the size of a good patch for so many words. */
double hc_patch_estimate(const hc_cell *cell, double words);

/* Starts without centres, at the largest subcode of at most `step` words. `left` is the set of
 * syndromes to cover, and is not empty. On failure too the patch is to be cleared. */
hc_status hc_patch_init(hc_patch *patch, const hc_linear *code, const uint64_t *left, uint64_t step,
                        uint64_t seed, const hc_tuning *tuning, hc_error *error);
void hc_patch_clear(hc_patch *patch);

hc_status hc_patch_add(hc_patch *patch, const uint8_t *symbols, hc_error *error);
void hc_patch_drop(hc_patch *patch, hc_centre *centre);
hc_status hc_patch_change(hc_patch *patch, hc_centre *centre, int coordinate, uint8_t symbol,
                          hc_error *error);

/* Goes on with the same words at the next level down, which must exist. */
hc_status hc_patch_descend(hc_patch *patch, hc_error *error);

/* One step towards a patch of at most `size` words: adds, drops or moves a centre. */
hc_status hc_patch_move(hc_patch *patch, uint64_t size, hc_error *error);
