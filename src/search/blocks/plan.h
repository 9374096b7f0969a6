/* A plan: blocks that share out the symbols of every coordinate and together cover the space.
 *
 * Beside given blocks, one more may fail exactly on the sets whose complement they cannot fail on
 * together. So a plan is changed by disturbing one or two blocks and then fitting each in turn to
 * what the others leave it; the last fit makes it a cover again. */
#ifndef HC_SEARCH_BLOCKS_PLAN_H
#define HC_SEARCH_BLOCKS_PLAN_H

#include "search/blocks/fitter.h"

/* Starts zeroed. */
typedef struct hc_block_plan {
    int count;
    hc_block blocks[HC_FAMILY_LENGTH];
} hc_block_plan;

void hc_block_plan_clear(hc_block_plan *plan);
void hc_block_plan_copy(hc_block_plan *to, hc_workshop *shop, const hc_block_plan *from);
size_t hc_block_plan_size(const hc_block_plan *plan);

/* Each returns whether the plan is a cover afterwards; if not, it is of no more use. */

/* Starts from a random partition for which the pigeonhole principle is enough. */
bool hc_block_plan_draw(hc_block_plan *plan, hc_fitter *fitter, const hc_space *space);

/* One random change. */
bool hc_block_plan_vary(hc_block_plan *plan, hc_fitter *fitter);

/* A thorough fit of one block. */
bool hc_block_plan_improve(hc_block_plan *plan, hc_fitter *fitter);

#endif
