/* How an episode starts: with a new draft, with one of the best designs of its type, or with one
 * of the next larger type, as more cosets of a subcode. */
#include "search/cosets/ball.h"
#include "search/cosets/searcher.h"

#include <math.h>

enum {
    DRAFT_DILATIONS = 2, /* the work of the shortest draft */
    LEAST_DRAFT_WORK = 50000,
    FILL_WORK = 600,     /* for each place */
    LEADER_PATIENCE = 2, /* steps */
    FIRST_DRAFTS = 4,    /* of a type, before any other start */
    OPENING_TRIES = 2    /* of one type; then a larger one takes over */
};

static const double REVISIT_SHARE = 0.05, DESCENT_SHARE = 0.1;
static const double POOL_SHARE = 0.5, ORBIT_SHARE = 0.5; /* of the drafts, and of the rest */
static const double FEWEST_COSETS = 0.65;                /* of those that would reach the goal */

static bool chance(hc_coset_searcher *searcher, double share) {
    return hc_random_unit(&searcher->shop.random) < share;
}

static int below(hc_coset_searcher *searcher, int bound) {
    return (int)hc_random_below(&searcher->shop.random, (uint64_t)bound);
}

/* Even random cosets cover once the density reaches ln(syndromes). */
static int draw_coset_count(hc_coset_searcher *searcher, const hc_dish *dish) {
    const hc_linear_type *type = &dish->type;
    double enough = (double)hc_cell_sphere_bound(&type->frame->cell) * (1 + log(type->group.order));
    double aim = fmin((double)(searcher->goal - 1), enough);
    if (searcher->task.target > 0 && chance(searcher, 0.5))
        aim = fmin(aim, (double)searcher->task.target);
    int most = (int)fmax(1, fmin(aim / (double)type->size, HC_MAX_COSETS));
    int fewest = (int)fmin(ceil(FEWEST_COSETS * aim / (double)type->size), most);
    if (dish->elites > 0 && dish->elite[0].design.cosets <= most && chance(searcher, 0.5))
        return dish->elite[0].design.cosets;
    /* Of two draws the larger, since whole cosets are better value than a patch. */
    int one = below(searcher, most - fewest + 1), other = below(searcher, most - fewest + 1);
    return fewest + HC_MAX(one, other);
}

static void begin_draft(hc_coset_searcher *searcher) {
    hc_episode *episode = &searcher->episode;
    hc_coset_shop *shop = &searcher->shop;
    episode->start = HC_START_POOL;
    if (!chance(searcher, POOL_SHARE))
        episode->start = chance(searcher, ORBIT_SHARE) ? HC_START_ORBITS : HC_START_GREEDY;
    hc_draft_init(&episode->draft, shop, draw_coset_count(searcher, episode->dish),
                  episode->start == HC_START_POOL,
                  episode->start == HC_START_ORBITS && chance(searcher, 0.5));
    uint64_t dilation = (uint64_t)hc_ball_passes(shop->type) * hc_coset_shop_pass(shop->type);
    uint64_t work =
        (LEAST_DRAFT_WORK + dilation) * (uint64_t)(hc_episode_stretch(searcher) * DRAFT_DILATIONS);
    episode->draft_end = shop->work + (hc_draft_is_guided(shop) ? work : 0);
    episode->stage = HC_EPISODE_DRAFT;
}

/* False if no larger type has a design to offer. */
static bool begin_descent(hc_coset_searcher *searcher) {
    hc_episode *episode = &searcher->episode;
    hc_coset_shop *shop = &searcher->shop;
    const hc_linear_type *type = &episode->dish->type;
    int part = below(searcher, type->frame->parts);
    const hc_dish *above = hc_menu_above(&searcher->menu, episode->dish, part);
    int choices = above ? above->elites + (above->cover.cosets > 0) : 0,
        chosen = below(searcher, choices);
    if (choices == 0)
        return false;
    const hc_design *design = chosen < above->elites ? &above->elite[chosen].design : &above->cover;
    int cosets = design->cosets * type->frame->part[part].ring.q;
    int most = hc_coset_searcher_room(searcher, type);
    if (cosets > HC_MAX_COSETS || most < FEWEST_COSETS * cosets)
        return false;
    hc_design_descend(&episode->walk.design, design, type, part, &shop->random);
    while (episode->walk.design.cosets > most)
        hc_design_drop(&episode->walk.design, episode->walk.design.leaders - 1);
    hc_coset_walk_load(&episode->walk);
    hc_episode_exchange(searcher, 1);
    return true;
}

hc_status hc_episode_begin(hc_coset_searcher *searcher, hc_dish *dish, hc_error *error) {
    hc_episode *episode = &searcher->episode;
    HC_TRY(hc_coset_shop_use(&searcher->shop, &dish->type, searcher->task.run.memory / 2, error));
    episode->dish = dish;
    dish->episodes++;
    bool drafting = dish->episodes <= FIRST_DRAFTS || !hc_menu_may_exchange(dish);
    if (!drafting && chance(searcher, DESCENT_SHARE) && begin_descent(searcher))
        return HC_OK;
    if (drafting || dish->elites == 0 || !chance(searcher, REVISIT_SHARE)) {
        begin_draft(searcher);
        return HC_OK;
    }
    episode->walk.design = dish->elite[below(searcher, dish->elites)].design;
    hc_coset_walk_load(&episode->walk);
    hc_episode_exchange(searcher, hc_episode_stretch(searcher));
    return HC_OK;
}

/* Those of a greedy start are random until the code proves good. */
int hc_episode_place_leaders(hc_coset_searcher *searcher) {
    hc_episode *episode = &searcher->episode;
    hc_coset_shop *shop = &searcher->shop;
    hc_design *design = &episode->walk.design;
    int wanted = episode->draft.cosets;
    bool placed = episode->draft.pool > 1 && hc_coset_walk_pool(&episode->walk, wanted);
    if (episode->start == HC_START_ORBITS && hc_design_is_twisted(design)) {
        hc_design_fill(design, &shop->code, wanted, &shop->random);
        placed = design->cosets == wanted;
    }
    if (!placed || wanted == 1) {
        episode->start = HC_START_GREEDY;
        design->leaders = design->cosets = episode->walk.pooled = 0;
        design->leader[design->leaders++] = (hc_leader){.cosets = 1}; /* the code itself */
        if (wanted > 1)
            hc_twist_plain(&design->twist, &shop->code);
        hc_design_fill(design, &shop->code, wanted, &shop->random);
    }
    shop->work += FILL_WORK * (uint64_t)design->type->frame->places;
    hc_coset_walk_measure(&episode->walk);
    return episode->start == HC_START_GREEDY ? 0 : HC_MIN(design->leaders, LEADER_PATIENCE);
}

static const hc_linear_type *opening_type(const hc_menu *menu, int failures) {
    const hc_linear_type *type = &menu->dish[0].type;
    for (size_t j = 1; j < menu->dishes && failures >= OPENING_TRIES; j++) {
        const hc_linear_type *larger = &menu->dish[j].type;
        if (larger->frame == type->frame && larger->size > type->size &&
            larger->size <= HC_MAX_CODE_SIZE / HC_OPENING_COSETS) {
            type = larger;
            failures -= OPENING_TRIES;
        }
    }
    return type;
}

hc_status hc_episode_open(hc_coset_searcher *searcher, hc_error *error) {
    const hc_linear_type *type = opening_type(&searcher->menu, searcher->openings++);
    hc_coset_shop *shop = &searcher->shop;
    hc_coset_walk *walk = &searcher->episode.walk;
    hc_draft *draft = &searcher->episode.draft;
    HC_TRY(hc_coset_shop_use(shop, type, searcher->task.run.memory / 2, error));
    hc_draft_init(draft, shop, 1, false, false);
    while (draft->overlap == INFINITY)
        hc_draft_enter(draft, shop);
    walk->design = (hc_design){.type = type, .twist = draft->twist};
    hc_coset_walk_load(walk);
    hc_design_untwist(&walk->design, &shop->code);
    while (walk->design.left > 0 && walk->design.cosets < hc_coset_searcher_room(searcher, type) &&
           !hc_run_stopped(shop->run))
        hc_coset_walk_add(walk);
    return walk->design.left == 0 ? hc_coset_searcher_found(searcher, &walk->design, NULL, error)
                                  : HC_OK;
}
