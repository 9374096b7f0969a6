#include "search/cosets/draft.h"

#include <math.h>

enum {
    DRAW_WORK = 1000, /* for each place */
    MUTATION_WORK = 300,
    HOPELESS_HASTE = 5, /* what a failure counts, far above the best overlap of the draft */
    POOL_TRIES = 8,
    NUDGE_TRIES = 24
};

static const double PLAIN_SHARE = 0.07;
static const double PATIENCE = 1.0;      /* failed changes, over the number of possible ones */
static const double NUDGE_EXCESS = 0.01; /* of the overlap */
static const double HOPELESS_EXCESS = 1.25;
static const double WIDER_POOL_SHARE = 0.15;

bool hc_draft_is_guided(const hc_coset_shop *shop) {
    return shop->type->size <= shop->overlap.room;
}

static void draw_pool(hc_draft *draft, hc_coset_shop *shop) {
    const hc_frame *frame = shop->type->frame;
    uint64_t most = HC_MIN(HC_MAX_POOL, shop->overlap.room / shop->type->size);
    for (int failures = 0; failures < POOL_TRIES;) {
        if (draft->pool > (uint64_t)draft->cosets &&
            hc_random_unit(&shop->random) >= WIDER_POOL_SHARE)
            return;
        int p = (int)hc_random_below(&shop->random, (uint64_t)frame->parts);
        const hc_component *part = &frame->part[p];
        if (draft->pool * (uint64_t)part->ring.q > most ||
            shop->type->k[p] + draft->outer[p] == part->end - part->first) {
            failures++;
            continue;
        }
        draft->outer[p]++;
        draft->pool *= (uint64_t)part->ring.q;
    }
}

void hc_draft_init(hc_draft *draft, hc_coset_shop *shop, int cosets, bool pooled, bool scaled) {
    hc_draft plain = {.cosets = cosets, .pool = 1, .scaled = scaled, .overlap = INFINITY};
    *draft = plain;
    if (pooled && cosets > 1)
        draw_pool(draft, shop);
    if (draft->pool < (uint64_t)cosets)
        *draft = plain;
}

/* About the number of changes that hc_twist_mutate can make. */
static double neighbours(const hc_twist *twist, const hc_frame *frame) {
    double count = 0;
    for (int s = 0; s < twist->strands; s++) {
        const hc_component *part = &frame->part[twist->strand[s].part];
        count +=
            (double)((part->end - part->first) * (part->ring.q - 1) * twist->strand[s].degree) /
            twist->period;
    }
    return count;
}

static double descend(hc_twist *twist, hc_coset_shop *shop, int cosets, double record) {
    double overlap = hc_overlap_of(&shop->overlap, twist, cosets, &shop->work);
    double patience = PATIENCE * neighbours(twist, shop->type->frame);
    for (int failures = 0; failures < patience && overlap > 0 && !hc_run_stopped(shop->run);) {
        hc_twist changed;
        hc_twist_copy(&changed, twist);
        hc_twist_mutate(&changed, shop->type->frame, &shop->random);
        double after = hc_overlap_of(&shop->overlap, &changed, cosets, &shop->work);
        shop->work += MUTATION_WORK;
        bool hopeless = overlap == INFINITY || overlap > HOPELESS_EXCESS * record;
        failures = after < overlap ? 0 : failures + (hopeless ? HOPELESS_HASTE : 1);
        if (after <= overlap) {
            overlap = after;
            hc_twist_copy(twist, &changed);
        }
    }
    return overlap;
}

/* The length of a cycle of coordinates, at times multiplied by that of a rotation of factors. */
static int draw_period(const hc_frame *frame, hc_random *random) {
    int n = frame->cell.space.n, alike = 1;
    if (n == 1 || hc_random_unit(random) < PLAIN_SHARE)
        return 1;
    for (int f = 1; f < frame->factors[0]; f++)
        alike += frame->part_of[frame->place[0][f]] == frame->part_of[frame->place[0][f - 1]];
    int period = 2 + (int)hc_random_below(random, (uint64_t)n - 1);
    return hc_random_below(random, 2)
               ? period
               : period * (1 + (int)hc_random_below(random, (uint64_t)alike));
}

void hc_draft_enter(hc_draft *draft, hc_coset_shop *shop) {
    const hc_frame *frame = shop->type->frame;
    int period = draw_period(frame, &shop->random);
    shop->work += DRAW_WORK * (uint64_t)frame->places;
    hc_twist twist;
    if (!hc_twist_draw(&twist, shop->type, draft->outer, period, draft->scaled, &shop->random))
        return;
    double overlap =
        hc_draft_is_guided(shop) ? descend(&twist, shop, draft->cosets, draft->overlap) : 0;
    if (overlap < draft->overlap && hc_twist_span(&twist, shop->type, &shop->code)) {
        draft->overlap = overlap;
        hc_twist_copy(&draft->twist, &twist);
    }
}

void hc_draft_nudge(hc_twist *twist, hc_coset_shop *shop) {
    hc_twist start;
    hc_twist_copy(&start, twist);
    hc_twist_mutate(twist, shop->type->frame, &shop->random);
    if (!hc_draft_is_guided(shop))
        return;
    double enough = hc_overlap_of(&shop->overlap, &start, 1, &shop->work) * (1 + NUDGE_EXCESS);
    double least = hc_overlap_of(&shop->overlap, twist, 1, &shop->work);
    for (int try = 1; try < NUDGE_TRIES && least > enough; try++) {
        hc_twist changed;
        hc_twist_copy(&changed, &start);
        hc_twist_mutate(&changed, shop->type->frame, &shop->random);
        double overlap = hc_overlap_of(&shop->overlap, &changed, 1, &shop->work);
        if (overlap < least) {
            least = overlap;
            hc_twist_copy(twist, &changed);
        }
    }
}
