/* An episode improves one candidate until it stalls. Its stages cost more and more, and only the
 * better candidates go on to the next. */
#include "search/cosets/searcher.h"

#include "base/real.h"

#include <math.h>

enum {
    LONGEST_STRETCH = 64,
    EXCHANGE_WORK = 12 /* for each syndrome and coset */
};

int hc_episode_stretch(hc_coset_searcher *searcher) {
    uint64_t stretch =
        UINT64_C(1) << __builtin_ctzll(hc_random_next(&searcher->tables.random) | LONGEST_STRETCH);
    return (int)HC_MIN(stretch, 1 + searcher->episode.history->episodes / 2);
}

static void enter(hc_episode *episode, hc_episode_stage stage, int patience) {
    episode->stage = stage;
    episode->patience = patience;
    episode->failures = 0;
    episode->gained = false;
    episode->best = episode->walk.candidate;
    if (stage != HC_EPISODE_LEADERS)
        episode->walk.pooled = 0;
}

/* One coset has no choice, and of two only the difference matters. */
void hc_episode_exchange(hc_coset_searcher *searcher, int stretch) {
    hc_union *candidate = &searcher->episode.walk.candidate;
    if (candidate->cosets > 1 || stretch > 1)
        hc_union_drop_group(candidate, &searcher->tables.code);
    enter(&searcher->episode, HC_EPISODE_EXCHANGE,
          candidate->cosets > 2 ? stretch * candidate->cosets : candidate->cosets - 1);
}

static void enter_greedy(hc_coset_searcher *searcher, int wanted) {
    hc_union_drop_group(&searcher->episode.walk.candidate, &searcher->tables.code);
    hc_coset_walk_measure(&searcher->episode.walk);
    searcher->episode.wanted = wanted;
    enter(&searcher->episode, HC_EPISODE_GREEDY, 0);
}

static int code_patience(hc_coset_searcher *searcher) {
    return searcher->episode.walk.candidate.qt.constituents > 0
               ? searcher->tuning->cosets_code_patience * hc_episode_stretch(searcher)
               : 0;
}

static void step_screening(hc_coset_searcher *searcher) {
    hc_episode *episode = &searcher->episode;
    hc_union *candidate = &episode->walk.candidate;
    hc_screening_try(&episode->screening, &searcher->tables);
    if (searcher->tables.work < episode->screening_end || episode->screening.overlap == INFINITY)
        return;
    candidate->type = &episode->history->type;
    candidate->leaders = candidate->cosets = 0;
    candidate->qt = episode->screening.qt;
    hc_coset_walk_load(&episode->walk);
    enter(episode, HC_EPISODE_CODE,
          hc_screening_is_guided(&searcher->tables) ? 0 : code_patience(searcher));
}

/* Tracks a low quantile, and says whether the estimate is within it. */
static bool is_good(const hc_coset_searcher *searcher, double *quantile, double estimate) {
    if (*quantile == 0)
        *quantile = estimate;
    bool good = estimate <= *quantile;
    *quantile = good ? (*quantile + estimate) / 2 * (1 - searcher->tuning->cosets_good_drift)
                     : *quantile * (1 + searcher->tuning->cosets_good_drift *
                                            searcher->tuning->cosets_good_share);
    return good;
}

/* The further a candidate is from the goal, the less of the work so far its exchange may take. */
static bool is_affordable(const hc_coset_searcher *searcher, double estimate) {
    const hc_union *candidate = &searcher->episode.walk.candidate;
    if (!hc_type_may_exchange(searcher->episode.history) && candidate->cosets > 1)
        return false;
    double gap = estimate / (double)searcher->goal - 1 - searcher->tuning->cosets_exchange_gain;
    double work = EXCHANGE_WORK * (candidate->cosets - 1.0) * candidate->type->group.order;
    return gap < 0 || work < searcher->tuning->cosets_exchange_share *
                                 hc_exp(-gap / searcher->tuning->cosets_exchange_gain) *
                                 (double)searcher->work;
}

static void after_leaders(hc_coset_searcher *searcher) {
    hc_episode *episode = &searcher->episode;
    hc_union *candidate = &episode->walk.candidate;
    hc_type_history *history = episode->history;
    double estimate = hc_union_estimate(candidate), record = hc_archive_best(&history->elites);
    bool good =
        is_good(searcher, &history->good_estimate[episode->start], estimate) || estimate < record;
    /* Random cosets say little of what greedy ones will do, so each better code gets its try. */
    bool greedy = episode->start == HC_START_GREEDY && candidate->cosets > 2;
    uint32_t *tried = &history->greedy_holes[candidate->cosets];
    good |= greedy && (*tried == 0 || candidate->holes < *tried);
    if (!good ||
        !is_affordable(searcher, greedy ? estimate / (1 + searcher->tuning->cosets_exchange_gain)
                                        : estimate)) {
        hc_coset_searcher_missed(searcher, candidate);
    } else if (greedy) {
        *tried = *tried ? HC_MIN(*tried, candidate->holes) : candidate->holes;
        candidate->leaders = candidate->cosets = 0;
        enter_greedy(searcher, episode->screening.cosets);
    } else {
        hc_episode_exchange(searcher, 1);
    }
}

/* Offers the best candidate. A record whose patch would be large gets another coset instead. */
static void after_exchange(hc_coset_searcher *searcher) {
    hc_episode *episode = &searcher->episode;
    hc_type_history *history = episode->history;
    double estimate = hc_union_estimate(&episode->best), record = hc_archive_best(&history->elites);
    hc_coset_searcher_missed(searcher, &episode->best);
    episode->walk.candidate = episode->best;
    int cosets = episode->best.cosets;
    if (estimate < record && cosets < hc_coset_searcher_room(searcher, &history->type) &&
        estimate > (cosets + 0.5) * (double)history->type.size)
        enter_greedy(searcher, cosets + 1);
    else if (estimate <= fmin(record * (1 + searcher->tuning->cosets_promising_gap),
                              (double)searcher->goal * searcher->tuning->cosets_both_hope))
        enter(episode, HC_EPISODE_BOTH, code_patience(searcher));
}

/* After a cover, the search goes on with a coset fewer. */
static hc_status after_cover(hc_coset_searcher *searcher, hc_error *error) {
    hc_episode *episode = &searcher->episode;
    hc_union *candidate = &episode->walk.candidate;
    episode->stage = HC_EPISODE_OVER;
    episode->history->cover = *candidate;
    HC_TRY(hc_coset_searcher_found(searcher, candidate, NULL, error));
    if (candidate->cosets == 1)
        return HC_OK;
    hc_union_drop_group(candidate, &searcher->tables.code);
    hc_coset_walk_drop(&episode->walk);
    hc_episode_exchange(searcher, 1);
    return HC_OK;
}

static void after_stage(hc_coset_searcher *searcher) {
    hc_episode *episode = &searcher->episode;
    hc_episode_stage stage = episode->stage;
    episode->stage = HC_EPISODE_OVER;
    if (hc_coset_searcher_room(searcher, &episode->history->type) <
        HC_MAX(1, episode->walk.candidate.cosets))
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
    const hc_union *candidate = &episode->walk.candidate;
    uint32_t holes = candidate->holes;
    if (episode->stage == HC_EPISODE_LEADERS || episode->stage == HC_EPISODE_EXCHANGE)
        hc_coset_walk_leader(&episode->walk);
    else
        hc_coset_walk_code(&episode->walk, episode->stage == HC_EPISODE_BOTH);
    bool gained = episode->stage == HC_EPISODE_CODE ? candidate->holes < holes
                                                    : candidate->left < episode->best.left;
    if (gained)
        episode->best = *candidate;
    episode->gained |= gained;
    episode->failures = gained ? 0 : episode->failures + 1;
}

hc_status hc_episode_step(hc_coset_searcher *searcher, hc_error *error) {
    hc_episode *episode = &searcher->episode;
    const hc_union *candidate = &episode->walk.candidate;
    if (episode->stage == HC_EPISODE_SCREENING)
        step_screening(searcher);
    else if (candidate->cosets > 0 && candidate->left == 0)
        return after_cover(searcher, error);
    else if (episode->stage == HC_EPISODE_GREEDY && candidate->cosets < episode->wanted)
        hc_coset_walk_add(&episode->walk);
    else if (episode->failures >= episode->patience || candidate->holes == 0)
        after_stage(searcher);
    else
        step_walk(episode);
    return HC_OK;
}
