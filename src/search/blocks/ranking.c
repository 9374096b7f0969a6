#include "search/blocks/ranking.h"

#include <string.h>

enum {
    REMEMBERED_STEPS = 1024, /* spending fades, or a stream of newcomers would starve the rest */
    PLANS_PER_DIVISION = 6,
    WORK_PER_OFFER = 800
};

void hc_ranking_clear(hc_ranking *ranking) {
    for (int p = 0; p < HC_RANKING_PLANS; p++)
        hc_block_plan_clear(&ranking->plans[p]);
}

static hc_ranking_member describe(const hc_block_plan *plan, int n) {
    hc_ranking_member member = {.size = hc_block_plan_size(plan), .blocks = plan->count};
    bool uneven = false;
    for (int b = 0; b < plan->count; b++) {
        uint64_t symbols = 0;
        for (int i = 0; i < n; i++) {
            symbols += plan->blocks[b].shape.at[i];
            uneven |= plan->blocks[b].shape.at[i] != plan->blocks[b].shape.at[0];
        }
        uint64_t mean = hc_mix((symbols + (uint64_t)n / 2) / (uint64_t)n);
        member.division += mean;
        member.sizes += hc_mix(mean + plan->blocks[b].size);
    }
    member.division += uneven;
    member.sizes += uneven;
    return member;
}

/* Of two plans of one size, the one with fewer blocks has larger ones, with more left to gain. */
static bool is_better(const hc_ranking_member *a, const hc_ranking_member *b) {
    return a->size != b->size ? a->size < b->size : a->blocks < b->blocks;
}

/* The member that a newcomer must match, or the count if there is a free place for it. */
static int rival_of(const hc_ranking *ranking, const hc_ranking_member *newcomer) {
    int alike = 0;
    for (int m = 0; m < ranking->count; m++) {
        const hc_ranking_member *member = &ranking->members[m];
        if (member->sizes == newcomer->sizes ||
            (member->division == newcomer->division && ++alike == PLANS_PER_DIVISION))
            return m;
    }
    return HC_MIN(ranking->count, HC_RANKING_PLANS - 1);
}

void hc_ranking_offer(hc_ranking *ranking, hc_workshop *shop, const hc_block_plan *plan) {
    hc_ranking_member *members = ranking->members, newcomer = describe(plan, shop->n);
    int at = rival_of(ranking, &newcomer);
    shop->work += WORK_PER_OFFER;
    if (at == ranking->count)
        newcomer.plan = &ranking->plans[ranking->count++];
    else if (!is_better(&members[at], &newcomer))
        newcomer.plan = members[at].plan;
    else
        return;
    if (newcomer.size == members[at].size)
        newcomer.spent = members[at].spent;
    hc_block_plan_copy(newcomer.plan, shop, plan);
    for (; at > 0 && !is_better(&members[at - 1], &newcomer); at--)
        members[at] = members[at - 1];
    members[at] = newcomer;
}

hc_ranking_member *hc_ranking_neglected(hc_ranking *ranking) {
    hc_ranking_member *members = ranking->members, *neglected = members;
    uint64_t least = UINT64_MAX, rank = 1;
    for (int m = 0; m < ranking->count; m++) {
        if (m > 0 && is_better(&members[m - 1], &members[m]))
            rank = (uint64_t)m + 1;
        members[m].spent -= members[m].spent / REMEMBERED_STEPS;
        if (members[m].spent * rank < least) {
            least = members[m].spent * rank;
            neglected = &members[m];
        }
    }
    return neglected;
}
