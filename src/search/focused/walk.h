/* The local search at one size (Marosi, section 4.1), with weights.
 *
 * A step picks a hole at random and makes the best move of a codeword that is nearest to it. Then
 * every hole gets heavier, so that the stubborn ones are covered in the end at the cost of others.
 */
#ifndef HC_SEARCH_FOCUSED_WALK_H
#define HC_SEARCH_FOCUSED_WALK_H

#include "base/random.h"
#include "search/focused/evaluate.h"

enum { HC_TABU_LENGTH = 8 };

typedef struct hc_walk {
    hc_random random;
    uint64_t steps, candidates;
    hc_fields left[HC_TABU_LENGTH]; /* the words that codewords have last moved away from */
    hc_gains gains;                 /* zero between steps */
} hc_walk;

void hc_walk_init(hc_walk *walk, uint64_t seed);

/* Looks for a hole in the counts. False if a fair number of them showed none. */
bool hc_walk_probe(hc_walk *walk, hc_coverage *coverage, hc_fields *hole);

/* There must be a hole. */
hc_fields hc_walk_pick_hole(hc_walk *walk, hc_coverage *coverage);

/* The place of the codeword that owns the least weight. */
size_t hc_walk_least_useful(hc_walk *walk, hc_coverage *coverage);

/* There must be a hole and a codeword. */
void hc_walk_step(hc_walk *walk, hc_coverage *coverage);

/* Moves the least useful codeword onto a hole. */
void hc_walk_kick(hc_walk *walk, hc_coverage *coverage);

#endif
