#include "search/cosets/walk.h"

#include <string.h>

enum {
    PROPOSALS = HC_TABU_COSETS + 4, /* from one correlation */
    SAMPLES = 64,                   /* random leaders in one step */
    GREEDY_SAMPLES = 8,
    PLACE_WORK = 12 /* for each place of each word in an orbit */
};

static uint64_t orbit_work(const hc_design *design, int cosets) {
    return (uint64_t)((cosets + 2) * design->type->frame->places) * PLACE_WORK;
}

static uint32_t leave(hc_coset_walk *walk, int but, hc_cosets *cosets) {
    walk->shop->work += orbit_work(&walk->design, 2 * walk->design.cosets);
    hc_design_cosets(&walk->design, &walk->shop->code, but, cosets);
    return hc_coset_shop_leave(walk->shop, cosets);
}

void hc_coset_walk_measure(hc_coset_walk *walk) {
    hc_cosets cosets;
    walk->design.left = leave(walk, -1, &cosets);
}

void hc_coset_walk_load(hc_coset_walk *walk) {
    hc_twist_span(&walk->design.twist, walk->design.type, &walk->shop->code);
    walk->design.holes = hc_coset_shop_dilate(walk->shop);
    hc_coset_walk_measure(walk);
}

static void list_pool(hc_coset_walk *walk) {
    const hc_frame *frame = walk->design.type->frame;
    hc_tuple rows[HC_MAX_PLACES];
    uint8_t parts[HC_MAX_PLACES];
    walk->pool[0] = (hc_tuple){{0}};
    walk->pooled = 1;
    for (int r = 0, count = hc_twist_rows(&walk->design.twist, frame, true, rows, parts); r < count;
         r++) {
        const hc_component *part = &frame->part[parts[r]];
        for (int factor = 1, before = walk->pooled; factor < part->ring.q; factor++) {
            for (int j = 0; j < before; j++) {
                walk->pool[walk->pooled] = walk->pool[j];
                hc_component_add(part, &walk->pool[walk->pooled++], &rows[r], (uint8_t)factor);
            }
        }
    }
}

bool hc_coset_walk_pool(hc_coset_walk *walk, int cosets) {
    hc_design *design = &walk->design;
    hc_cosets taken = {0};
    list_pool(walk);
    hc_twist_plain(&design->twist, &walk->shop->code);
    /* In listed order the pool is filled subgroup by subgroup. */
    bool shuffled = hc_random_below(&walk->shop->random, 2);
    for (int j = 0; j < walk->pooled && taken.count < cosets; j++) {
        int drawn =
            j + (shuffled ? (int)hc_random_below(&walk->shop->random, (uint64_t)(walk->pooled - j))
                          : 0);
        hc_leader leader = {walk->pool[drawn], .cosets = 1};
        walk->pool[drawn] = walk->pool[j];
        walk->pool[j] = leader.word;
        if (hc_design_add_orbit(design, &walk->shop->code, &leader.word, 1, &taken))
            design->leader[taken.count - 1] = leader;
    }
    design->leaders = design->cosets = taken.count;
    return taken.count == cosets;
}

void hc_coset_walk_code(hc_coset_walk *walk, bool whole) {
    hc_coset_shop *shop = walk->shop;
    hc_design *design = &walk->design;
    hc_twist before = design->twist;
    hc_cosets cosets;
    hc_draft_nudge(&design->twist, shop);
    hc_coset_shop_swap(shop);
    shop->work +=
        orbit_work(design, 2 * design->cosets + design->twist.strands * design->twist.strands);
    if (hc_twist_span(&design->twist, design->type, &shop->code) &&
        hc_design_cosets(design, &shop->code, -1, &cosets)) {
        uint32_t holes = hc_coset_shop_dilate(shop);
        uint32_t left = whole ? hc_coset_shop_leave(shop, &cosets) : design->left;
        if (whole ? left <= design->left : holes <= design->holes) {
            design->holes = holes;
            design->left = left;
            return;
        }
    }
    design->twist = before;
    hc_coset_shop_swap(shop);
}

/* Takes the word as the leader if its orbit is as long and leaves no more. */
static void try_leader(hc_coset_walk *walk, hc_leader *leader, const hc_tuple *word,
                       hc_cosets *others) {
    if (memcmp(word, &leader->word, sizeof *word) == 0)
        return;
    int first = others->count;
    int added = hc_design_add_orbit(&walk->design, &walk->shop->code, word, leader->cosets, others);
    others->count = first;
    walk->shop->work += orbit_work(&walk->design, leader->cosets);
    if (added != leader->cosets)
        return;
    uint32_t left =
        hc_coset_shop_try(walk->shop, others->syndrome + first, added, walk->design.left);
    if (left <= walk->design.left) {
        leader->word = *word;
        walk->design.left = left;
    }
}

static void sample_leaders(hc_coset_walk *walk, hc_leader *leader, hc_cosets *others) {
    const hc_frame *frame = walk->design.type->frame;
    hc_random *random = &walk->shop->random;
    hc_motion fixer = hc_twist_element(&walk->design.twist, frame, leader->shifts, leader->scales);
    for (int s = 0; s < SAMPLES && walk->design.left > 0 && !hc_run_stopped(walk->shop->run); s++) {
        hc_tuple word = leader->word;
        if (hc_random_unit(random) < 0.5)
            word = hc_design_draw_word(frame, &fixer, random);
        else
            hc_motion_redraw(frame, &fixer, &word,
                             (int)hc_random_below(random, (uint64_t)frame->places), random);
        try_leader(walk, leader, &word, others);
    }
}

static bool was_removed(const hc_coset_walk *walk, const hc_syndrome *syndrome) {
    for (uint64_t j = 0; j < HC_MIN(walk->removals, HC_TABU_COSETS); j++)
        if (memcmp(syndrome, &walk->removed[j], sizeof *syndrome) == 0)
            return true;
    return false;
}

/* Without a group, the leader gives way to the best other coset, even to a worse one. */
static void exchange_leader(hc_coset_walk *walk, hc_leader *leader, uint32_t left) {
    hc_coset_shop *shop = walk->shop;
    walk->removed[walk->removals++ % HC_TABU_COSETS] =
        hc_linear_syndrome(&shop->code, &leader->word);
    hc_gain best[PROPOSALS];
    int count = hc_coset_shop_propose(shop, left, best, PROPOSALS);
    uint32_t least = UINT32_MAX;
    for (int j = 0; j < count; j++) {
        hc_syndrome syndrome = hc_quotient_unrank(&shop->type->group, best[j].rank);
        if (was_removed(walk, &syndrome))
            continue;
        uint32_t after = left < shop->correlation.prime
                             ? left - best[j].covered
                             : hc_coset_shop_try(shop, &syndrome, 1, HC_MIN(least, left));
        if (after < least) {
            walk->design.left = least = after;
            leader->word = hc_linear_lift(&shop->code, &syndrome);
        }
    }
}

void hc_coset_walk_leader(hc_coset_walk *walk) {
    hc_design *design = &walk->design;
    walk->next_leader = (walk->next_leader + 1) % design->leaders;
    hc_leader *leader = &design->leader[walk->next_leader];
    hc_cosets others;
    uint32_t left = leave(walk, walk->next_leader, &others);
    if (walk->pooled > 0)
        for (int j = 0; j < walk->pooled && !hc_run_stopped(walk->shop->run); j++)
            try_leader(walk, leader, &walk->pool[j], &others);
    else if (walk->shop->correlates && !hc_design_is_twisted(design))
        exchange_leader(walk, leader, left);
    else
        sample_leaders(walk, leader, &others);
}

void hc_coset_walk_drop(hc_coset_walk *walk) {
    int cheapest = 0;
    uint32_t least = UINT32_MAX;
    for (int j = 0; j < walk->design.leaders && least > 0; j++) {
        hc_cosets others;
        uint32_t left = leave(walk, j, &others);
        if (left < least) {
            least = left;
            cheapest = j;
        }
    }
    hc_design_drop(&walk->design, cheapest);
    walk->design.left = least;
}

/* A random syndrome that is left. Its coset covers at least itself, and is far from the others. */
static hc_syndrome random_left(hc_coset_shop *shop) {
    const hc_quotient *group = &shop->type->group;
    uint32_t rank =
        hc_quotient_next(group, shop->left, (uint32_t)hc_random_below(&shop->random, group->order));
    return hc_quotient_unrank(group,
                              rank < group->order ? rank : hc_quotient_next(group, shop->left, 0));
}

/* The best of those that a correlation proposes, or else of a few that are left. */
static hc_syndrome next_coset(hc_coset_shop *shop, uint32_t left) {
    hc_gain best[GREEDY_SAMPLES];
    int proposed = shop->correlates ? hc_coset_shop_propose(shop, left, best, GREEDY_SAMPLES) : 0;
    if (proposed > 0 && left < shop->correlation.prime)
        return hc_quotient_unrank(&shop->type->group, best[0].rank);
    hc_syndrome chosen = random_left(shop);
    for (int s = 0; s < GREEDY_SAMPLES && !hc_run_stopped(shop->run); s++) {
        hc_syndrome syndrome =
            s < proposed ? hc_quotient_unrank(&shop->type->group, best[s].rank) : random_left(shop);
        uint32_t after = hc_coset_shop_try(shop, &syndrome, 1, left);
        if (after < left) {
            left = after;
            chosen = syndrome;
        }
    }
    return chosen;
}

void hc_coset_walk_add(hc_coset_walk *walk) {
    hc_coset_shop *shop = walk->shop;
    hc_design *design = &walk->design;
    hc_syndrome syndrome = design->cosets ? next_coset(shop, design->left) : (hc_syndrome){{0}};
    design->leader[design->leaders++] =
        (hc_leader){hc_linear_lift(&shop->code, &syndrome), .cosets = 1};
    design->cosets++;
    hc_quotient_strike(&shop->type->group, shop->left, shop->ball, &syndrome);
    design->left = hc_quotient_count(&shop->type->group, shop->left);
    shop->work += 2 * hc_coset_shop_pass(shop->type);
}
