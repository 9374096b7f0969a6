/* Finding words that an invariant code misses, or making sure that there are none. */
#pragma once

#include "search/orbits/problem.h"

enum { HC_MOST_HOLES = 256 };

/* Serves every group of one cell. It is to be cleared, also after a failure. */
hc_status hc_suffix_balls_init(hc_suffix_balls *balls, const hc_cell *cell, const hc_run *run,
                               hc_error *error);
void hc_suffix_balls_clear(hc_suffix_balls *balls);

/* Starts zeroed but for the first two. */
typedef struct hc_hole_finder {
    hc_orbit_problem *problem;
    const hc_suffix_balls *balls;
    hc_transversal prefixes; /* listed when they are first needed */
    uint8_t *holes;          /* `count` words of n symbols */
    size_t count;
    double searched; /* the words looked at, per orbit of the space */
    bool covers;     /* false without holes, too, if it was stopped or the prefixes do not fit */
} hc_hole_finder;

void hc_hole_finder_clear(hc_hole_finder *finder);

/* Looks for up to `wanted` holes; it settles for fewer once it has spent what their rows will cost.
 * It writes list n of the code. */
hc_status hc_find_holes(hc_hole_finder *finder, hc_word_lists *code, size_t wanted,
                        hc_random *random, const hc_run *run, hc_error *error);
