/* An episode draws a design, or takes up one of the best, and improves it until it stalls.
 *
 * What the cosets leave depends most on the linear code, and the best codes are often symmetric.
 * So many twists are drawn, each is improved by its holes alone, and only the better codes are
 * given cosets. The best designs then have their code changed under the cosets. */
#include "search/cosets/searcher.h"

#include <math.h>

enum {
    TWIST_TRIES = 24,
    DRAW_WORK = 600, /* for each place */
    SHORT_PATIENCE = 4,
    PATIENCE_DOUBLINGS = 4,
    LEADER_PATIENCE = 2 /* beyond one step for each leader */
};

static const double REVISIT_SHARE = 0.08, PLAIN_SHARE = 0.1;
static const double FEWEST_COSETS = 0.65; /* of those that would reach the goal */
static const double GOOD_SHARE = 0.2, GOOD_DRIFT = 0.04, BAD_CODE_SHARE = 0.05;
static const double PROMISING_GAP = 0.01;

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

/* A design without leaders. A plain one is drawn until it has full rank. */
static bool draw_code(hc_coset_searcher *searcher, const hc_linear_type *type, int period,
                      bool scaled) {
    hc_coset_shop *shop = &searcher->shop;
    hc_design *design = &searcher->episode.walk.design;
    design->type = type;
    design->leaders = design->cosets = 0;
    shop->work += DRAW_WORK * (uint64_t)type->frame->places;
    return hc_twist_draw(&design->twist, type, period, scaled, &shop->random) &&
           hc_twist_span(&design->twist, type, &shop->code);
}

static void draw_design(hc_coset_searcher *searcher, const hc_dish *dish) {
    hc_design *design = &searcher->episode.walk.design;
    for (int try = chance(searcher, PLAIN_SHARE) ? TWIST_TRIES : 0; try < TWIST_TRIES; try++)
        if (draw_code(searcher, &dish->type, 1 + below(searcher, dish->type.frame->cell.space.n),
                      chance(searcher, 0.5)))
            return;
    while (!draw_code(searcher, &dish->type, 1, false))
        continue;
    (void)design;
}

/* New random leaders: whole orbits if they come to the number wanted, else single cosets. */
static void draw_leaders(hc_coset_searcher *searcher) {
    hc_coset_shop *shop = &searcher->shop;
    hc_design *design = &searcher->episode.walk.design;
    int wanted = draw_coset_count(searcher, searcher->episode.dish);
    design->leaders = design->cosets = 0;
    if (chance(searcher, 0.7))
        hc_design_fill(design, &shop->code, wanted, &shop->random);
    if (design->cosets < wanted) {
        design->leaders = design->cosets = 0;
        hc_twist_plain(&design->twist, &shop->code);
        hc_design_fill(design, &shop->code, wanted, &shop->random);
    }
    shop->work += DRAW_WORK * (uint64_t)design->type->frame->places;
    hc_coset_walk_measure(&searcher->episode.walk);
    searcher->episode.best = *design;
}

static void enter(hc_episode *episode, hc_episode_stage stage, int patience) {
    episode->stage = stage;
    episode->patience = patience;
    episode->failures = 0;
    episode->gained = false;
}

static void enter_leaders(hc_episode *episode) {
    const hc_design *design = &episode->walk.design;
    enter(episode, HC_EPISODE_LEADERS, design->cosets > 1 ? design->leaders + LEADER_PATIENCE : 0);
}

static int code_patience(hc_coset_searcher *searcher) {
    int patience = SHORT_PATIENCE << below(searcher, PATIENCE_DOUBLINGS);
    return searcher->episode.walk.design.twist.strands > 0 ? patience : 0;
}

hc_status hc_episode_begin(hc_coset_searcher *searcher, hc_dish *dish, hc_error *error) {
    hc_episode *episode = &searcher->episode;
    HC_TRY(hc_coset_shop_use(&searcher->shop, &dish->type, searcher->task.run.memory / 2, error));
    episode->dish = dish;
    dish->episodes++;
    bool revisit = dish->elites > 0 && chance(searcher, REVISIT_SHARE);
    if (revisit)
        episode->walk.design = dish->elite[below(searcher, dish->elites)].design;
    else
        draw_design(searcher, dish);
    hc_coset_walk_load(&episode->walk);
    if (!revisit) {
        enter(episode, HC_EPISODE_CODE, code_patience(searcher));
        return HC_OK;
    }
    if (chance(searcher, 0.5))
        draw_leaders(searcher);
    else
        hc_design_untwist(&episode->walk.design, &searcher->shop.code);
    episode->best = episode->walk.design;
    enter_leaders(episode);
    return HC_OK;
}

/* Tracks a quantile of the holes, and says whether these are within it. */
static bool is_good_code(hc_dish *dish, uint32_t holes) {
    if (dish->elites == 0 && dish->good_holes == 0)
        dish->good_holes = holes;
    bool good = holes <= dish->good_holes;
    dish->good_holes *= 1 + GOOD_DRIFT * (GOOD_SHARE - good);
    return good || dish->elites == 0;
}

static void after_code(hc_coset_searcher *searcher) {
    hc_episode *episode = &searcher->episode;
    episode->stage = HC_EPISODE_OVER;
    if (is_good_code(episode->dish, episode->walk.design.holes) ||
        chance(searcher, BAD_CODE_SHARE)) {
        draw_leaders(searcher);
        enter_leaders(episode);
    }
}

/* Offers the best design, and goes on with it if it is as good as any of its type. */
static hc_status after_leaders(hc_coset_searcher *searcher, hc_error *error) {
    hc_episode *episode = &searcher->episode;
    const hc_dish *dish = episode->dish;
    episode->stage = HC_EPISODE_OVER;
    double outlook = hc_menu_outlook(&episode->best);
    double record = dish->elites > 0 ? dish->elite[0].outlook : INFINITY;
    hc_menu_offer(episode->dish, &episode->best);
    if (outlook > record * (1 + PROMISING_GAP) || outlook == record)
        return HC_OK;
    episode->walk.design = episode->best;
    if (outlook < record && episode->best.cosets < most_cosets(searcher, &dish->type)) {
        hc_coset_walk_complete(&episode->walk, most_cosets(searcher, &dish->type));
        if (episode->walk.design.left == 0)
            HC_TRY(hc_coset_searcher_found(searcher, &episode->walk.design, NULL, error));
        episode->walk.design = episode->best;
    }
    enter(episode, HC_EPISODE_BOTH, code_patience(searcher));
    return HC_OK;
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
    episode->best = *design;
    enter_leaders(episode);
    return HC_OK;
}

static hc_status after_stage(hc_coset_searcher *searcher, hc_error *error) {
    hc_episode *episode = &searcher->episode;
    if (most_cosets(searcher, &episode->dish->type) < HC_MAX(1, episode->walk.design.cosets))
        episode->stage = HC_EPISODE_OVER;
    else if (episode->stage == HC_EPISODE_CODE)
        after_code(searcher);
    else if (episode->stage == HC_EPISODE_LEADERS)
        return after_leaders(searcher, error);
    else if (episode->gained)
        enter_leaders(episode);
    else
        episode->stage = HC_EPISODE_OVER;
    return HC_OK;
}

hc_status hc_episode_step(hc_coset_searcher *searcher, hc_error *error) {
    hc_episode *episode = &searcher->episode;
    const hc_design *design = &episode->walk.design;
    if (design->cosets > 0 && design->left == 0)
        return after_cover(searcher, error);
    if (episode->failures >= episode->patience || (design->cosets == 0 && design->holes == 0))
        return after_stage(searcher, error);
    uint32_t holes = design->holes;
    if (episode->stage == HC_EPISODE_LEADERS)
        hc_coset_walk_leader(&episode->walk);
    else
        hc_coset_walk_code(&episode->walk, episode->stage == HC_EPISODE_BOTH);
    bool gained = episode->stage == HC_EPISODE_CODE ? design->holes < holes
                                                    : design->left < episode->best.left;
    if (gained || (episode->stage == HC_EPISODE_BOTH && design->left == episode->best.left))
        episode->best = *design;
    episode->gained |= gained;
    episode->failures = gained ? 0 : episode->failures + 1;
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
    while (!draw_code(searcher, type, 1, false))
        continue;
    hc_coset_walk_load(walk);
    hc_coset_walk_complete(walk, most_cosets(searcher, type));
    return walk->design.left == 0 ? hc_coset_searcher_found(searcher, &walk->design, NULL, error)
                                  : HC_OK;
}
