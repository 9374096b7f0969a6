/* The local search on one candidate: on its linear code, on its leaders, and on both. */
#pragma once

#include "search/cosets/screening.h"

enum { HC_TABU_COSETS = 8 };

/* While it walks, the tables holds the code and the ball of `candidate`. */
typedef struct hc_coset_walk {
    hc_coset_tables *tables;
    hc_union candidate;
    int next_leader;
    int pooled; /* while not 0, leaders come from the pool only */
    hc_tuple pool[HC_MAX_SUPERCODE];
    uint64_t removals;
    hc_syndrome removed[HC_TABU_COSETS]; /* the latest ones, which may not come back */
} hc_coset_walk;

/* Counts what the candidate leaves; tables->left is then that set. */
void hc_coset_walk_measure(hc_coset_walk *walk);

/* Puts the candidate into the tables, which uses its type, counts its holes, and measures it. */
void hc_coset_walk_load(hc_coset_walk *walk);

/* Gives up the group, and takes so many random cosets from the supercode, which
 * becomes the pool. False if there are too few. The candidate is left to be measured. */
bool hc_coset_walk_supercode(hc_coset_walk *walk, int cosets);

/* Changes the linear code a little, and keeps the change unless it leaves more: with `whole`, by
 * all the cosets, otherwise by one. Without `whole`, candidate.left goes stale. */
void hc_coset_walk_code(hc_coset_walk *walk, bool whole);

/* Looks for a better leader in the place of the next one. */
void hc_coset_walk_leader(hc_coset_walk *walk);

/* Drops the orbit whose loss uncovers least. */
void hc_coset_walk_drop(hc_coset_walk *walk);

/* Adds a good coset to a candidate without a group. tables->left must be what the candidate leaves,
 * and stays so. */
void hc_coset_walk_add(hc_coset_walk *walk);
