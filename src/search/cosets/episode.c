/* An episode improves one design until it stalls. Its stages cost more and more, and only the
 * better designs go on to the next. */
#include "search/cosets/searcher.h"

#include <math.h>

enum {
    LONGEST_STRETCH = 64,
    CODE_PATIENCE = 8,
    EXCHANGE_WORK = 12 /* for each syndrome and coset */
};

/* About one design in 1 / GOOD_SHARE has its cosets exchanged. */
static const double GOOD_SHARE = 0.1, GOOD_DRIFT = 0.01;
/* What an exchange may gain on the outlook, and its usual share of the work. */
static const double EXCHANGE_GAIN = 0.1, EXCHANGE_SHARE = 0.25;
static const double BOTH_HOPE = 1.1; /* the outlook over the goal, up to which the code changes */
static const double PROMISING_GAP = 0.005; /* above the record of the type */

int hc_episode_stretch(hc_coset_searcher *searcher) {
    uint64_t stretch = UINT64_C(1)
                       << __builtin_ctzll(hc_random_next(&searcher->shop.random) | LONGEST_STRETCH);
    return (int)HC_MIN(stretch, 1 + searcher->episode.dish->episodes / 2);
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

/* One coset has no choice, and of two only the difference matters. */
void hc_episode_exchange(hc_coset_searcher *searcher, int stretch) {
    hc_design *design = &searcher->episode.walk.design;
    if (design->cosets > 1 || stretch > 1)
        hc_design_untwist(design, &searcher->shop.code);
    enter(&searcher->episode, HC_EPISODE_EXCHANGE,
          design->cosets > 2 ? stretch * design->cosets : design->cosets - 1);
}

static void enter_greedy(hc_coset_searcher *searcher, int wanted) {
    hc_design_untwist(&searcher->episode.walk.design, &searcher->shop.code);
    hc_coset_walk_measure(&searcher->episode.walk);
    searcher->episode.wanted = wanted;
    enter(&searcher->episode, HC_EPISODE_GREEDY, 0);
}

static int code_patience(hc_coset_searcher *searcher) {
    return searcher->episode.walk.design.twist.strands > 0
               ? CODE_PATIENCE * hc_episode_stretch(searcher)
               : 0;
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

/* Tracks a low quantile, and says whether the outlook is within it. */
static bool is_good(double *quantile, double outlook) {
    if (*quantile == 0)
        *quantile = outlook;
    bool good = outlook <= *quantile;
    *quantile = good ? (*quantile + outlook) / 2 * (1 - GOOD_DRIFT)
                     : *quantile * (1 + GOOD_DRIFT * GOOD_SHARE);
    return good;
}

/* The further a design is from the goal, the less of the work so far its exchange may take. */
static bool is_affordable(const hc_coset_searcher *searcher, double outlook) {
    const hc_design *design = &searcher->episode.walk.design;
    if (!hc_menu_may_exchange(searcher->episode.dish) && design->cosets > 1)
        return false;
    double gap = outlook / (double)searcher->goal - 1 - EXCHANGE_GAIN;
    double work = EXCHANGE_WORK * (design->cosets - 1.0) * design->type->group.order;
    return gap < 0 || work < EXCHANGE_SHARE * exp(-gap / EXCHANGE_GAIN) * (double)searcher->work;
}

static void after_leaders(hc_coset_searcher *searcher) {
    hc_episode *episode = &searcher->episode;
    hc_design *design = &episode->walk.design;
    hc_dish *dish = episode->dish;
    double outlook = hc_menu_outlook(design), record = hc_menu_record(dish);
    bool good = is_good(&dish->good_outlook[episode->start], outlook) || outlook < record;
    /* Random cosets say little of what greedy ones will do, so each better code gets its try. */
    bool greedy = episode->start == HC_START_GREEDY && design->cosets > 2;
    uint32_t *tried = &dish->greedy_holes[design->cosets];
    good |= greedy && (*tried == 0 || design->holes < *tried);
    if (!good || !is_affordable(searcher, greedy ? outlook / (1 + EXCHANGE_GAIN) : outlook)) {
        hc_coset_searcher_missed(searcher, design);
    } else if (greedy) {
        *tried = *tried ? HC_MIN(*tried, design->holes) : design->holes;
        design->leaders = design->cosets = 0;
        enter_greedy(searcher, episode->draft.cosets);
    } else {
        hc_episode_exchange(searcher, 1);
    }
}

/* Offers the best design. A record whose patch would be large gets another coset instead. */
static void after_exchange(hc_coset_searcher *searcher) {
    hc_episode *episode = &searcher->episode;
    hc_dish *dish = episode->dish;
    double outlook = hc_menu_outlook(&episode->best), record = hc_menu_record(dish);
    hc_coset_searcher_missed(searcher, &episode->best);
    episode->walk.design = episode->best;
    int cosets = episode->best.cosets;
    if (outlook < record && cosets < hc_coset_searcher_room(searcher, &dish->type) &&
        outlook > (cosets + 0.5) * (double)dish->type.size)
        enter_greedy(searcher, cosets + 1);
    else if (outlook <= fmin(record * (1 + PROMISING_GAP), (double)searcher->goal * BOTH_HOPE))
        enter(episode, HC_EPISODE_BOTH, code_patience(searcher));
}

/* After a cover, the search goes on with a coset fewer. */
static hc_status after_cover(hc_coset_searcher *searcher, hc_error *error) {
    hc_episode *episode = &searcher->episode;
    hc_design *design = &episode->walk.design;
    episode->stage = HC_EPISODE_OVER;
    episode->dish->cover = *design;
    HC_TRY(hc_coset_searcher_found(searcher, design, NULL, error));
    if (design->cosets == 1)
        return HC_OK;
    hc_design_untwist(design, &searcher->shop.code);
    hc_coset_walk_drop(&episode->walk);
    hc_episode_exchange(searcher, 1);
    return HC_OK;
}

static void after_stage(hc_coset_searcher *searcher) {
    hc_episode *episode = &searcher->episode;
    hc_episode_stage stage = episode->stage;
    episode->stage = HC_EPISODE_OVER;
    if (hc_coset_searcher_room(searcher, &episode->dish->type) <
        HC_MAX(1, episode->walk.design.cosets))
        return;
    if (stage == HC_EPISODE_CODE)
        enter(episode, HC_EPISODE_LEADERS, hc_episode_place_leaders(searcher));
    else if (stage == HC_EPISODE_LEADERS)
        after_leaders(searcher);
    else if (stage == HC_EPISODE_EXCHANGE)
        after_exchange(searcher);
    else if (stage == HC_EPISODE_GREEDY || episode->gained)
        hc_episode_exchange(searcher, 1);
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
    if (gained)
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
