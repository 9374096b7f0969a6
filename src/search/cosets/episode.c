/* An episode drafts a design, or takes up one of the best, and improves it until it stalls.
 *
 * Its stages cost more and more, and only the better designs go on to the next. The first cosets
 * come from a supercode, or are orbits of the twist, or are chosen greedily. The best designs then
 * have their code changed under the cosets. */
#include "search/cosets/ball.h"
#include "search/cosets/searcher.h"

#include <math.h>

enum {
    DRAFT_DOUBLINGS = 5, /* a draft takes the work of 1 to 2^this dilations */
    LEAST_DRAFT_WORK = 50000,
    FILL_WORK = 600, /* for each place */
    SHORT_PATIENCE = 4,
    PATIENCE_DOUBLINGS = 4,
    LEADER_PATIENCE = 1 /* beyond one step for each leader */
};

static const double REVISIT_SHARE = 0.05, POOL_SHARE = 0.5, ORBIT_SHARE = 0.25;
static const double FEWEST_COSETS = 0.65; /* of those that would reach the goal */
static const double GOOD_SHARE = 0.1, GOOD_DRIFT = 0.01;
static const double PROMISING_GAP = 0.005;

static bool chance(hc_coset_searcher *searcher, double share) {
    return hc_random_unit(&searcher->shop.random) < share;
}

static int below(hc_coset_searcher *searcher, int bound) {
    return (int)hc_random_below(&searcher->shop.random, (uint64_t)bound);
}

static int most_cosets(const hc_coset_searcher *searcher, const hc_linear_type *type) {
    return (int)HC_MIN((searcher->goal - 1) / type->size, HC_MAX_COSETS);
}

/* Even random cosets cover once the density reaches ln(syndromes). */
static int draw_coset_count(hc_coset_searcher *searcher, const hc_dish *dish) {
    const hc_linear_type *type = &dish->type;
    double enough = (double)hc_cell_sphere_bound(&type->frame->cell) * log(type->group.order + 8.0);
    double aim = fmin((double)(searcher->goal - 1), enough);
    if (searcher->task.target > 0 && chance(searcher, 0.5))
        aim = fmin(aim, (double)searcher->task.target);
    int most = (int)fmax(1, fmin(aim / (double)type->size, HC_MAX_COSETS));
    int fewest = (int)fmin(ceil(FEWEST_COSETS * aim / (double)type->size), most);
    if (dish->elites > 0 && dish->elite[0].design.cosets <= most && chance(searcher, 0.5))
        return dish->elite[0].design.cosets;
    return fewest + below(searcher, most - fewest + 1);
}

static void enter(hc_episode *episode, hc_episode_stage stage, int patience) {
    episode->stage = stage;
    episode->patience = patience;
    episode->failures = 0;
    episode->gained = false;
    episode->best = episode->walk.design;
    if (stage != HC_EPISODE_LEADERS)
        episode->walk.pooled = 0;
}

/* Of two single cosets, only the difference matters. */
static void enter_exchange(hc_coset_searcher *searcher) {
    hc_design *design = &searcher->episode.walk.design;
    hc_design_untwist(design, &searcher->shop.code);
    enter(&searcher->episode, HC_EPISODE_EXCHANGE,
          design->cosets > 2 ? design->cosets + LEADER_PATIENCE : design->cosets - 1);
}

static void enter_greedy(hc_coset_searcher *searcher, int wanted) {
    hc_design_untwist(&searcher->episode.walk.design, &searcher->shop.code);
    hc_coset_walk_measure(&searcher->episode.walk);
    searcher->episode.wanted = wanted;
    enter(&searcher->episode, HC_EPISODE_GREEDY, 0);
}

static int code_patience(hc_coset_searcher *searcher) {
    int patience = SHORT_PATIENCE << below(searcher, PATIENCE_DOUBLINGS);
    return searcher->episode.walk.design.twist.strands > 0 ? patience : 0;
}

static void begin_draft(hc_coset_searcher *searcher) {
    hc_episode *episode = &searcher->episode;
    hc_coset_shop *shop = &searcher->shop;
    double lot = hc_random_unit(&shop->random);
    episode->start = lot < POOL_SHARE                 ? HC_START_POOL
                     : lot < POOL_SHARE + ORBIT_SHARE ? HC_START_ORBITS
                                                      : HC_START_GREEDY;
    hc_draft_init(&episode->draft, shop, draw_coset_count(searcher, episode->dish),
                  episode->start == HC_START_POOL,
                  episode->start == HC_START_ORBITS && chance(searcher, 0.5));
    uint64_t dilation =
        LEAST_DRAFT_WORK + (uint64_t)hc_ball_passes(shop->type) * hc_coset_shop_pass(shop->type);
    episode->draft_end =
        shop->work +
        (hc_draft_is_guided(shop) ? dilation << below(searcher, DRAFT_DOUBLINGS + 1) : 0);
    episode->stage = HC_EPISODE_DRAFT;
}

hc_status hc_episode_begin(hc_coset_searcher *searcher, hc_dish *dish, hc_error *error) {
    hc_episode *episode = &searcher->episode;
    hc_coset_walk *walk = &episode->walk;
    HC_TRY(hc_coset_shop_use(&searcher->shop, &dish->type, searcher->task.run.memory / 2, error));
    episode->dish = dish;
    dish->episodes++;
    if (dish->elites == 0 || !chance(searcher, REVISIT_SHARE)) {
        begin_draft(searcher);
        return HC_OK;
    }
    walk->design = dish->elite[below(searcher, dish->elites)].design;
    hc_coset_walk_load(walk);
    enter_exchange(searcher);
    return HC_OK;
}

/* Gives the code its first cosets. Those of a greedy start are random until it proves good. */
static void place_leaders(hc_coset_searcher *searcher) {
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
        if (wanted > 1)
            hc_twist_plain(&design->twist, &shop->code);
        hc_design_fill(design, &shop->code, wanted, &shop->random);
    }
    shop->work += FILL_WORK * (uint64_t)design->type->frame->places;
    hc_coset_walk_measure(&episode->walk);
    enter(episode, HC_EPISODE_LEADERS,
          episode->start == HC_START_GREEDY ? 0 : HC_MIN(design->leaders, 2));
}

static void step_draft(hc_coset_searcher *searcher) {
    hc_episode *episode = &searcher->episode;
    hc_design *design = &episode->walk.design;
    hc_draft_enter(&episode->draft, &searcher->shop);
    if (searcher->shop.work < episode->draft_end || episode->draft.overlap == INFINITY)
        return;
    design->type = &episode->dish->type;
    design->leaders = design->cosets = 0;
    hc_twist_copy(&design->twist, &episode->draft.twist);
    hc_coset_walk_load(&episode->walk);
    enter(episode, HC_EPISODE_CODE,
          hc_draft_is_guided(&searcher->shop) ? 0 : code_patience(searcher));
}

/* Tracks a quantile, and says whether the outlook is within it. */
static bool is_good(double *quantile, double outlook) {
    if (*quantile == 0)
        *quantile = outlook;
    bool good = outlook <= *quantile;
    *quantile = good ? *quantile - (*quantile - outlook) / 2 - GOOD_DRIFT * *quantile
                     : *quantile * (1 + GOOD_DRIFT * GOOD_SHARE);
    return good;
}

static void after_leaders(hc_coset_searcher *searcher) {
    hc_episode *episode = &searcher->episode;
    hc_coset_walk *walk = &episode->walk;
    hc_dish *dish = episode->dish;
    double outlook = hc_menu_outlook(&walk->design), record = hc_menu_record(dish);
    episode->stage = HC_EPISODE_OVER;
    bool good = is_good(&dish->good_outlook[episode->start], outlook) || outlook < record;
    if (!good || outlook > (double)searcher->goal * 1.3) {
        hc_menu_offer(dish, &walk->design);
        return;
    }
    if (walk->design.cosets == 1) {
        enter(episode, HC_EPISODE_EXCHANGE, 0);
        return;
    }
    if (episode->start != HC_START_GREEDY) {
        enter_exchange(searcher);
        return;
    }
    walk->design.leaders = walk->design.cosets = 0;
    enter_greedy(searcher, episode->draft.cosets);
}

/* Offers the best design, and goes on with it if it is as good as any of its type. */
static void after_exchange(hc_coset_searcher *searcher) {
    hc_episode *episode = &searcher->episode;
    const hc_dish *dish = episode->dish;
    episode->stage = HC_EPISODE_OVER;
    double outlook = hc_menu_outlook(&episode->best), record = hc_menu_record(dish);
    hc_menu_offer(episode->dish, &episode->best);
    episode->walk.design = episode->best;
    int cosets = episode->best.cosets;
    if (outlook < record && cosets < most_cosets(searcher, &dish->type) &&
        outlook > (cosets + 0.5) * (double)dish->type.size)
        enter_greedy(searcher, cosets + 1);
    else if (outlook <= record * (1 + PROMISING_GAP) && outlook <= (double)searcher->goal * 1.1)
        enter(episode, HC_EPISODE_BOTH, code_patience(searcher));
}

/* After a cover, the search goes on with an orbit fewer. */
static hc_status after_cover(hc_coset_searcher *searcher, hc_error *error) {
    hc_episode *episode = &searcher->episode;
    hc_design *design = &episode->walk.design;
    episode->stage = HC_EPISODE_OVER;
    HC_TRY(hc_coset_searcher_found(searcher, design, NULL, error));
    if (design->cosets == 1)
        return HC_OK;
    hc_design_untwist(design, &searcher->shop.code);
    hc_coset_walk_drop(&episode->walk);
    enter_exchange(searcher);
    return HC_OK;
}

static void after_stage(hc_coset_searcher *searcher) {
    hc_episode *episode = &searcher->episode;
    hc_episode_stage stage = episode->stage;
    episode->stage = HC_EPISODE_OVER;
    if (most_cosets(searcher, &episode->dish->type) < HC_MAX(1, episode->walk.design.cosets))
        return;
    if (stage == HC_EPISODE_CODE)
        place_leaders(searcher);
    else if (stage == HC_EPISODE_LEADERS)
        after_leaders(searcher);
    else if (stage == HC_EPISODE_EXCHANGE)
        after_exchange(searcher);
    else if (stage == HC_EPISODE_GREEDY)
        enter_exchange(searcher);
    else if (episode->gained && episode->walk.design.cosets > 1)
        enter_exchange(searcher);
    else if (episode->gained)
        enter(episode, HC_EPISODE_EXCHANGE, 0);
}

static void step_walk(hc_episode *episode) {
    const hc_design *design = &episode->walk.design;
    uint32_t holes = design->holes;
    if (episode->stage == HC_EPISODE_LEADERS || episode->stage == HC_EPISODE_EXCHANGE)
        hc_coset_walk_leader(&episode->walk);
    else
        hc_coset_walk_code(&episode->walk, episode->stage == HC_EPISODE_BOTH);
    bool gained = episode->stage == HC_EPISODE_CODE ? design->holes < holes
                                                    : design->left < episode->best.left;
    if (gained || (episode->stage == HC_EPISODE_BOTH && design->left == episode->best.left))
        episode->best = *design;
    episode->gained |= gained;
    episode->failures = gained ? 0 : episode->failures + 1;
}

hc_status hc_episode_step(hc_coset_searcher *searcher, hc_error *error) {
    hc_episode *episode = &searcher->episode;
    const hc_design *design = &episode->walk.design;
    if (episode->stage == HC_EPISODE_DRAFT)
        step_draft(searcher);
    else if (design->cosets > 0 && design->left == 0)
        return after_cover(searcher, error);
    else if (episode->stage == HC_EPISODE_GREEDY && design->cosets < episode->wanted)
        hc_coset_walk_add(&episode->walk);
    else if (episode->failures >= episode->patience || design->holes == 0)
        after_stage(searcher);
    else
        step_walk(episode);
    return HC_OK;
}

hc_status hc_episode_open(hc_coset_searcher *searcher, hc_error *error) {
    /* Should its codes keep failing, larger ones take over. */
    enum { TRIES_OF_A_TYPE = 2 };
    const hc_menu *menu = &searcher->menu;
    const hc_linear_type *type = &menu->dish[0].type;
    for (size_t j = 1, skips = (size_t)(searcher->openings++ / TRIES_OF_A_TYPE);
         j < menu->dishes && skips; j++)
        if (menu->dish[j].type.size > type->size && menu->dish[j].type.frame == type->frame)
            type = &menu->dish[j].type, skips--;
    hc_coset_walk *walk = &searcher->episode.walk;
    HC_TRY(hc_coset_shop_use(&searcher->shop, type, searcher->task.run.memory / 2, error));
    hc_draft *draft = &searcher->episode.draft;
    hc_draft_init(draft, &searcher->shop, 1, false, false);
    while (draft->overlap == INFINITY)
        hc_draft_enter(draft, &searcher->shop);
    walk->design = (hc_design){.type = type, .twist = draft->twist};
    hc_coset_walk_load(walk);
    hc_design_untwist(&walk->design, &searcher->shop.code);
    while (walk->design.left > 0 && walk->design.cosets < most_cosets(searcher, type) &&
           !hc_run_stopped(searcher->shop.run))
        hc_coset_walk_add(walk);
    return walk->design.left == 0 ? hc_coset_searcher_found(searcher, &walk->design, NULL, error)
                                  : HC_OK;
}
