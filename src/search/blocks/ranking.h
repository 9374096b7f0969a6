/* The smallest plans so far, kept varied: a few for each way of dividing the alphabet, and one for
 * each list of block sizes. */
#ifndef HC_SEARCH_BLOCKS_RANKING_H
#define HC_SEARCH_BLOCKS_RANKING_H

#include "search/blocks/plan.h"

enum { HC_RANKING_PLANS = 48 };

typedef struct hc_ranking_member {
    size_t size;
    int blocks;
    uint64_t division, sizes; /* hashes */
    uint64_t spent;           /* on its steps: the sum of the square roots of their work */
    hc_block_plan *plan;
} hc_ranking_member;

/* Starts zeroed. */
typedef struct hc_ranking {
    int count;
    hc_ranking_member members[HC_RANKING_PLANS]; /* best first */
    hc_block_plan plans[HC_RANKING_PLANS];
} hc_ranking;

void hc_ranking_clear(hc_ranking *ranking);

/* Keeps a copy if the plan earns a place. It displaces an equal, so that the search drifts. */
void hc_ranking_offer(hc_ranking *ranking, hc_workshop *shop, const hc_block_plan *plan);

/* The member that is furthest behind its share of the spending, which is inversely proportional to
 * its rank. There must be one. */
hc_ranking_member *hc_ranking_neglected(hc_ranking *ranking);

#endif
