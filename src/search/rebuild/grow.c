/* Placing and moving words at maxima of the gain.
 *
 * With many holes, a transform gives the candidates, which serve until their best gain has fallen
 * by a set share. With few, climbs on the list of holes give them instead. */
#include "search/rebuild/builder.h"

#include "search/rebuild/maps.h"

#include <math.h>

/* The work to spend on climbs for one placement: no less than the placement itself takes. */
static double climbing_work(const hc_builder *builder) {
    const hc_rebuild_state *state = &builder->state;
    return (builder->descends ? 1 : state->tuning->greedy_climbing) *
           fmax(state->tuning->rebuild_climbs *
                    hc_ascent_work(&state->task->cell, state->uncovered),
                hc_counts_walk_work(&state->plan.ball, 0));
}

static bool climbing_is_quicker(const hc_builder *builder) {
    const hc_rebuild_state *state = &builder->state;
    double placements =
        1 + state->tuning->rebuild_gain_slack * (double)state->uncovered / builder->expected_gain;
    return state->uncovered <= state->holes.capacity &&
           placements * climbing_work(builder) < state->plan.transform.work;
}

static hc_scored_word climb(hc_rebuild_state *state, uint8_t *symbols) {
    return hc_ascend(&state->holes, state->plan.ball.cell.R, symbols,
                     state->tuning->rebuild_patience, &state->random, &state->work);
}

static hc_status place(hc_builder *builder, hc_word word, hc_error *error) {
    hc_rebuild_state *state = &builder->state;
    if (state->code.size == builder->task.target)
        HC_TRY(hc_builder_note_nearest(builder, error));
    HC_TRY(hc_rebuild_add(state, word, error));
    builder->placements++;
    builder->expected_gain = state->losses[state->code.size - 1];
    builder->climbed = 0;
    if (!builder->descends && state->listed && state->candidates.least_gain == 0 &&
        state->uncovered > 0) {
        builder->moves_left = (size_t)state->tuning->greedy_moves;
        builder->stage = HC_STAGE_MOVE;
    }
    return HC_OK;
}

/* An estimated gain is counted exactly first, and a candidate that was overrated goes back. */
static hc_status place_best(hc_builder *builder, hc_error *error) {
    hc_rebuild_state *state = &builder->state;
    hc_scored_word best = hc_candidate_list_best(&state->candidates);
    if (state->candidates.estimated) {
        const hc_ball_report *holes = &state->counts.report;
        HC_TRY(hc_counts_walk(&state->counts, best.word, 0, 0, error));
        state->work += hc_counts_walk_work(&state->plan.ball, holes->count);
        if ((double)holes->count < (1 - state->tuning->rebuild_gain_tolerance) * best.gain) {
            hc_candidate_list_revise_best(&state->candidates, (uint32_t)holes->count);
            return HC_OK;
        }
    }
    return place(builder, best.word, error);
}

static hc_status climb_or_place(hc_builder *builder, hc_error *error) {
    hc_rebuild_state *state = &builder->state;
    uint8_t symbols[HC_MAX_LENGTH];
    state->candidates.least_gain = 0;
    if (builder->climbed >= climbing_work(builder) && state->candidates.words.size > 0) {
        hc_word_unpack(&state->code.space, hc_candidate_list_best(&state->candidates).word,
                       symbols);
        state->candidates.words.size =
            HC_MIN(state->candidates.words.size, (size_t)state->tuning->rebuild_kept_maxima);
        hc_scored_word maximum = climb(state, symbols);
        if (maximum.gain > 0)
            return place(builder, maximum.word, error);
        hc_candidate_list_reset(&state->candidates, 0);
    }
    double before = state->work;
    hc_word_list_get(&state->holes, hc_random_below(&state->random, state->holes.size), symbols);
    hc_scored_word maximum = climb(state, symbols);
    if (maximum.gain == state->uncovered)
        return place(builder, maximum.word, error);
    hc_candidate_list_add(&state->candidates, maximum);
    builder->climbed += state->work - before;
    return HC_OK;
}

hc_status hc_stage_grow(hc_builder *builder, hc_error *error) {
    hc_rebuild_state *state = &builder->state;
    if (state->uncovered == 0) {
        state->listed = true;
        state->holes.size = 0;
        builder->stage = HC_STAGE_LOSSES;
        return HC_OK;
    }
    if (state->code.size == 0)
        return place(builder, hc_random_below(&state->random, state->code.space.volume), error);
    if (state->candidates.least_gain > 0 && state->candidates.words.size > 0)
        return place_best(builder, error);
    bool climbs = climbing_is_quicker(builder);
    if (climbs && state->listed)
        return climb_or_place(builder, error);
    builder->map = climbs ? hc_map_holes : hc_map_gains;
    return HC_OK;
}

/* Takes a random codeword out, on the list alone, and climbs from where it stood. */
hc_status hc_stage_move(hc_builder *builder, hc_error *error) {
    hc_rebuild_state *state = &builder->state;
    if (builder->moves_left == 0 || !state->listed || state->code.size == 0) {
        builder->stage = HC_STAGE_GROW;
        return HC_OK;
    }
    builder->moves_left--;
    size_t part = (size_t)state->tuning->greedy_movable_part,
           first = builder->descends ? 0 : state->code.size / part * (part - 1);
    size_t chosen = first + hc_random_below(&state->random, state->code.size - first);
    size_t holes = state->holes.size;
    HC_TRY(hc_rebuild_measure(state, chosen, error));
    if (!hc_rebuild_list_report(state))
        return HC_OK;
    uint8_t symbols[HC_MAX_LENGTH];
    hc_word_unpack(&state->code.space, state->code.words[chosen], symbols);
    hc_word maximum = climb(state, symbols).word;
    state->holes.size = holes;
    if (maximum == state->code.words[chosen])
        return HC_OK;
    HC_TRY(hc_rebuild_remove(state, chosen, error));
    return hc_rebuild_add(state, maximum, error);
}
