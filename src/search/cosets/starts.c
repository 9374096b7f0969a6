/* How an episode starts: with a new screening, with one of the best candidates of its type, or with
 * one of the next larger type, as more cosets of a subcode. */
#include "base/real.h"
#include "search/cosets/ball.h"
#include "search/cosets/searcher.h"

#include <math.h>

enum {
    LEAST_SCREENING_WORK = 50000,
    FILL_WORK = 600, /* for each place */
    FIRST_TRIES = 2  /* of one type, and then a larger one takes over */
};

static bool chance(hc_coset_searcher *searcher, double share) {
    return hc_random_unit(&searcher->tables.random) < share;
}

static int below(hc_coset_searcher *searcher, int bound) {
    return (int)hc_random_below(&searcher->tables.random, (uint64_t)bound);
}

/* Even random cosets cover once the density reaches ln(syndromes). */
static int draw_coset_count(hc_coset_searcher *searcher, hc_type_history *history) {
    const hc_linear_type *type = &history->type;
    double enough =
        (double)hc_cell_sphere_bound(&type->module->cell) * (1 + hc_log(type->group.order));
    double aim = fmin((double)(searcher->goal - 1), enough);
    if (searcher->task.target > 0 && chance(searcher, 0.5))
        aim = fmin(aim, (double)searcher->task.target);
    int most = (int)fmax(1, fmin(aim / (double)type->size, HC_MAX_COSETS));
    int fewest = (int)fmin(ceil(searcher->tuning->cosets_fewest * aim / (double)type->size), most);
    if (history->elites.count > 0 && hc_type_elite(history, 0)->cosets <= most &&
        chance(searcher, 0.5))
        return hc_type_elite(history, 0)->cosets;
    /* Of two draws the larger, since whole cosets are better value than a patch. */
    int one = below(searcher, most - fewest + 1), other = below(searcher, most - fewest + 1);
    return fewest + HC_MAX(one, other);
}

static void begin_screening(hc_coset_searcher *searcher) {
    hc_episode *episode = &searcher->episode;
    hc_coset_tables *tables = &searcher->tables;
    episode->start = HC_START_SUPERCODE;
    if (!chance(searcher, searcher->tuning->cosets_supercode_share))
        episode->start = chance(searcher, searcher->tuning->cosets_orbit_share) ? HC_START_ORBITS
                                                                                : HC_START_GREEDY;
    hc_screening_init(&episode->screening, tables, draw_coset_count(searcher, episode->history),
                      episode->start == HC_START_SUPERCODE,
                      episode->start == HC_START_ORBITS && chance(searcher, 0.5));
    uint64_t dilation = (uint64_t)hc_ball_passes(tables->type) * hc_coset_tables_pass(tables->type);
    uint64_t work =
        (LEAST_SCREENING_WORK + dilation) *
        (uint64_t)(hc_episode_stretch(searcher) * searcher->tuning->cosets_screening_length);
    episode->screening_end = tables->work + (hc_screening_is_guided(tables) ? work : 0);
    episode->stage = HC_EPISODE_SCREENING;
}

/* False if no larger type has a candidate to offer. */
static bool begin_descent(hc_coset_searcher *searcher) {
    hc_episode *episode = &searcher->episode;
    hc_coset_tables *tables = &searcher->tables;
    const hc_linear_type *type = &episode->history->type;
    int part = below(searcher, type->module->parts);
    hc_type_history *above = hc_types_above(&searcher->types, episode->history, part);
    int choices = above ? above->elites.count + (above->cover.cosets > 0) : 0,
        chosen = below(searcher, choices);
    if (choices == 0)
        return false;
    const hc_union *candidate =
        chosen < above->elites.count ? hc_type_elite(above, chosen) : &above->cover;
    int cosets = candidate->cosets * type->module->part[part].ring.q;
    int most = hc_coset_searcher_room(searcher, type);
    if (cosets > HC_MAX_COSETS || most < searcher->tuning->cosets_fewest * cosets)
        return false;
    hc_union_descend(&episode->walk.candidate, candidate, type, part, &tables->random);
    while (episode->walk.candidate.cosets > most)
        hc_union_drop(&episode->walk.candidate, episode->walk.candidate.leaders - 1);
    hc_coset_walk_load(&episode->walk);
    hc_episode_exchange(searcher, 1);
    return true;
}

hc_status hc_episode_begin(hc_coset_searcher *searcher, hc_type_history *history, hc_error *error) {
    hc_episode *episode = &searcher->episode;
    HC_TRY(hc_coset_tables_use(&searcher->tables, &history->type, searcher->task.run.memory / 2,
                               error));
    episode->history = history;
    history->episodes++;
    bool must_screen = history->episodes <= (uint64_t)searcher->tuning->cosets_first_screenings ||
                       !hc_type_may_exchange(history);
    if (!must_screen && chance(searcher, searcher->tuning->cosets_subcode_share) &&
        begin_descent(searcher))
        return HC_OK;
    if (must_screen || history->elites.count == 0 ||
        !chance(searcher, searcher->tuning->cosets_revisit_share)) {
        begin_screening(searcher);
        return HC_OK;
    }
    episode->walk.candidate = *hc_type_elite(history, below(searcher, history->elites.count));
    hc_coset_walk_load(&episode->walk);
    hc_episode_exchange(searcher, hc_episode_stretch(searcher));
    return HC_OK;
}

/* Those of a greedy start are random until the code proves good. */
int hc_episode_place_leaders(hc_coset_searcher *searcher) {
    hc_episode *episode = &searcher->episode;
    hc_coset_tables *tables = &searcher->tables;
    hc_union *candidate = &episode->walk.candidate;
    int wanted = episode->screening.cosets;
    bool placed = episode->screening.pool > 1 && hc_coset_walk_supercode(&episode->walk, wanted);
    if (episode->start == HC_START_ORBITS && hc_union_is_symmetric(candidate)) {
        hc_union_fill(candidate, &tables->code, wanted, &tables->random);
        placed = candidate->cosets == wanted;
    }
    if (!placed || wanted == 1) {
        episode->start = HC_START_GREEDY;
        candidate->leaders = candidate->cosets = episode->walk.pooled = 0;
        candidate->leader[candidate->leaders++] = (hc_leader){.cosets = 1}; /* the code itself */
        if (wanted > 1)
            hc_qt_plain(&candidate->qt, &tables->code);
        hc_union_fill(candidate, &tables->code, wanted, &tables->random);
    }
    tables->work += FILL_WORK * (uint64_t)candidate->type->module->places;
    hc_coset_walk_measure(&episode->walk);
    return episode->start == HC_START_GREEDY
               ? 0
               : HC_MIN(candidate->leaders, searcher->tuning->cosets_leader_patience);
}

static const hc_linear_type *first_cover_type(const hc_types *types, int failures) {
    const hc_linear_type *type = &types->history[0].type;
    for (size_t j = 1; j < types->count && failures >= FIRST_TRIES; j++) {
        const hc_linear_type *larger = &types->history[j].type;
        if (larger->module == type->module && larger->size > type->size &&
            larger->size <= HC_MAX_CODE_SIZE / HC_FIRST_COSETS) {
            type = larger;
            failures -= FIRST_TRIES;
        }
    }
    return type;
}

hc_status hc_try_first_cover(hc_coset_searcher *searcher, hc_error *error) {
    const hc_linear_type *type = first_cover_type(&searcher->types, searcher->first_tries++);
    hc_coset_tables *tables = &searcher->tables;
    hc_coset_walk *walk = &searcher->episode.walk;
    hc_screening *screening = &searcher->episode.screening;
    HC_TRY(hc_coset_tables_use(tables, type, searcher->task.run.memory / 2, error));
    hc_screening_init(screening, tables, 1, false, false);
    while (screening->overlap == INFINITY)
        hc_screening_try(screening, tables);
    walk->candidate = (hc_union){.type = type, .qt = screening->qt};
    hc_coset_walk_load(walk);
    hc_union_drop_group(&walk->candidate, &tables->code);
    while (walk->candidate.left > 0 &&
           walk->candidate.cosets < hc_coset_searcher_room(searcher, type) &&
           !hc_run_stopped(tables->run))
        hc_coset_walk_add(walk);
    return walk->candidate.left == 0
               ? hc_coset_searcher_found(searcher, &walk->candidate, NULL, error)
               : HC_OK;
}
