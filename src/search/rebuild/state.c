#include "search/rebuild/state.h"

#include "base/memory.h"

#include <math.h>

enum {
    LIST_SHARE = 24,         /* each long list takes at most 1/24 of the memory of the counts */
    SHORTEST_LIST = 1 << 18, /* but has room for this many words */
    MOST_CANDIDATES = 1 << 15,
    WANTED_BLOCKS = 1 << 16,
    SMALLEST_BLOCK = 64,
    SMALL_TRANSFORM = 48 << 20, /* bytes that a transform may always take */
    CODEWORD_BYTES = 64,        /* in the code, its copies and the order by loss */
    SAFE_REMOVALS = 250,        /* leave a count of 255 above 1 */
    USUAL_DENSITY = 8           /* of a greedy code, over the sphere bound */
};

static size_t list_capacity(double count_bytes, size_t word_bytes, uint64_t most) {
    uint64_t share = (uint64_t)count_bytes / LIST_SHARE / word_bytes;
    return HC_MIN(most, HC_MAX(share, (uint64_t)SHORTEST_LIST));
}

static hc_status lay_out(hc_rebuild_plan *plan, const hc_task *task, bool packed, hc_error *error) {
    const hc_space *space = &task->cell.space;
    const char *what = "a search by the distance transform";
    double volume = (double)space->volume, count_bytes = volume / (packed ? HC_PACKED : 1);
    plan->packed = packed;
    HC_TRY(hc_run_require_memory(&task->run, count_bytes, what, error));
    hc_ball_plan(&plan->ball, &task->cell);
    plan->report_capacity = list_capacity(count_bytes, sizeof(hc_word), plan->ball.size);
    plan->hole_capacity = list_capacity(count_bytes, (size_t)space->n, space->volume);
    plan->candidate_capacity = HC_MIN(space->volume, (uint64_t)MOST_CANDIDATES);
    double codewords = fmax(task->start ? (double)task->start->size : 0,
                            fmin(volume, USUAL_DENSITY * volume / (double)plan->ball.size));
    plan->bytes = hc_counts_memory(&plan->ball, packed, plan->report_capacity) +
                  hc_word_list_bytes(space, plan->hole_capacity) +
                  hc_candidate_list_bytes(space, plan->candidate_capacity);
    double usual =
        fmax(task->run.tuning->rebuild_bytes_per_word * volume - plan->bytes, SMALL_TRANSFORM);
    plan->bytes += (CODEWORD_BYTES + (packed ? 3 * space->n : 0)) * codewords;
    HC_TRY(hc_run_require_memory(&task->run, plan->bytes, what, error));
    double left = (double)task->run.memory - plan->bytes;
    HC_TRY(hc_transform_plan(&plan->transform, &task->cell, (uint64_t)fmin(usual, left), error));
    size_t tile = plan->transform.size[plan->transform.tile_axis];
    plan->block = HC_MAX(space->volume / WANTED_BLOCKS, (uint64_t)SMALLEST_BLOCK);
    plan->blocks_per_tile = (tile + plan->block - 1) / plan->block;
    plan->blocks = space->volume / tile * plan->blocks_per_tile;
    plan->bytes += (double)plan->blocks * sizeof(hc_scored_word);
    return hc_run_require_memory(
        &task->run,
        plan->bytes + (double)(plan->transform.shared_bytes + plan->transform.worker_bytes), what,
        error);
}

/* Packed counts are slower to keep, so they are for when bytes would leave the transform too
 * little. */
hc_status hc_rebuild_plan_init(hc_rebuild_plan *plan, const hc_task *task, hc_error *error) {
    hc_status status = lay_out(plan, task, false, error);
    if (status == HC_OK && plan->transform.slab_axis == 0)
        return HC_OK;
    hc_rebuild_plan packed;
    hc_status second = lay_out(&packed, task, true, error);
    if (second == HC_OK &&
        (status != HC_OK ||
         task->run.tuning->rebuild_packed_gain * packed.transform.work < plan->transform.work))
        *plan = packed;
    return status == HC_OK ? HC_OK : second;
}

hc_status hc_rebuild_state_init(hc_rebuild_state *state, const hc_task *task, hc_error *error) {
    const hc_space *space = &task->cell.space;
    *state = (hc_rebuild_state){
        .task = task, .tuning = task->run.tuning, .random = hc_random_from(task->seed)};
    hc_code_init(&state->code, space);
    const hc_rebuild_plan *plan = &state->plan;
    HC_TRY(hc_rebuild_plan_init(&state->plan, task, error));
    hc_run share = task->run;
    share.memory -= (uint64_t)plan->bytes;
    if (task->device) {
        uint64_t taken = plan->transform.shared_bytes + plan->transform.worker_bytes;
        HC_TRY(hc_device_open(&state->device, task->device, share.memory - taken, error));
    }
    HC_TRY(hc_transform_open(&state->transform, &plan->transform, &share, state->device, error));
    HC_TRY(hc_counts_init(&state->counts, &task->cell, plan->packed, plan->report_capacity,
                          &task->run, state->device, error));
    if (task->start)
        HC_TRY(hc_code_copy_words(&state->code, task->start, error));
    state->maxima = hc_allocate_raw(plan->blocks, sizeof *state->maxima);
    state->losses = hc_allocate(state->code.size, sizeof *state->losses);
    state->loss_capacity = state->code.size;
    if (!state->maxima || !state->losses ||
        !hc_word_list_init(&state->holes, space, plan->hole_capacity, task->run.vector) ||
        !hc_candidate_list_init(&state->candidates, space, plan->candidate_capacity,
                                task->run.vector))
        return HC_FAIL_MEMORY(error);
    return HC_OK;
}

void hc_rebuild_state_clear(hc_rebuild_state *state) {
    hc_transform_close(state->transform);
    hc_counts_clear(&state->counts);
    hc_device_close(state->device);
    hc_code_clear(&state->code);
    hc_code_clear(&state->sorted);
    hc_word_list_clear(&state->holes);
    hc_candidate_list_clear(&state->candidates);
    free(state->losses);
    free(state->maxima);
}

static int compare_by_word(const void *left, const void *right) {
    hc_word a = ((const hc_scored_word *)left)->word, b = ((const hc_scored_word *)right)->word;
    return (a > b) - (a < b);
}

hc_status hc_rebuild_sort(hc_rebuild_state *state, hc_error *error) {
    size_t size = state->code.size;
    hc_scored_word *pairs = hc_allocate_raw(size, sizeof *pairs);
    if (!pairs)
        return HC_FAIL_MEMORY(error);
    for (size_t i = 0; i < size; i++)
        pairs[i] = (hc_scored_word){state->code.words[i], state->losses[i]};
    qsort(pairs, size, sizeof *pairs, compare_by_word);
    for (size_t i = 0; i < size; i++) {
        state->code.words[i] = pairs[i].word;
        state->losses[i] = pairs[i].gain;
    }
    free(pairs);
    state->work += HC_SORT_WORK * (double)size;
    return HC_OK;
}

bool hc_rebuild_needs_recount(const hc_rebuild_state *state) {
    return !state->under_way && (state->removals >= SAFE_REMOVALS ||
                                 state->counts.wasted_work > state->plan.transform.work);
}

hc_status hc_rebuild_walk(hc_rebuild_state *state, hc_word centre, int change, hc_error *error) {
    HC_TRY(hc_counts_walk(&state->counts, centre, change, change > 0 ? 0 : 1, error));
    uint64_t reported = state->counts.report.count;
    state->work += hc_counts_walk_work(&state->plan.ball, reported) + state->counts.recount_work;
    if (change != 0)
        state->uncovered = change > 0 ? state->uncovered - reported : state->uncovered + reported;
    if (change < 0)
        state->gain_bound += reported;
    state->removals += change < 0 && state->counts.saturated;
    return HC_OK;
}

hc_status hc_rebuild_add(hc_rebuild_state *state, hc_word word, hc_error *error) {
    hc_ball_report *filled = &state->counts.report;
    int R = state->plan.ball.cell.R;
    if (!hc_reserve(&state->losses, &state->loss_capacity, state->code.size + 1, sizeof(uint32_t)))
        return HC_FAIL_MEMORY(error);
    HC_TRY(hc_code_add(&state->code, word, error));
    uint64_t most = HC_MIN(state->plan.ball.size, HC_MIN(state->gain_bound, state->uncovered));
    filled->scale = most <= filled->capacity ? 1 : 1 + 2 * most / filled->capacity;
    HC_TRY(hc_rebuild_walk(state, word, 1, error));
    state->losses[state->code.size - 1] = (uint32_t)filled->count;
    uint8_t symbols[HC_MAX_LENGTH];
    hc_word_unpack(&state->code.space, word, symbols);
    if (state->listed) {
        state->work += HC_LIST_MEASURE_WORK * state->code.space.n * (double)state->holes.size +
                       HC_LIST_STORE_WORK * (double)filled->count;
        hc_word_list_remove_ball(&state->holes, symbols, R);
    }
    if (filled->sampled <= filled->capacity)
        state->work += hc_candidate_list_correct(&state->candidates, R, symbols, filled);
    else
        hc_candidate_list_reset(&state->candidates, 0);
    filled->scale = 1;
    return HC_OK;
}

bool hc_rebuild_list_report(hc_rebuild_state *state) {
    const hc_ball_report *report = &state->counts.report;
    if (report->count > HC_MIN(report->capacity, state->holes.capacity - state->holes.size))
        return false;
    hc_word_list_append(&state->holes, report->words, report->count);
    state->work += HC_LIST_STORE_WORK * (double)report->count;
    return true;
}

hc_status hc_rebuild_remove(hc_rebuild_state *state, size_t place, hc_error *error) {
    const hc_ball_report *exposed = &state->counts.report;
    HC_TRY(hc_rebuild_walk(state, state->code.words[place], -1, error));
    state->code.words[place] = state->code.words[--state->code.size];
    state->losses[place] = state->losses[state->code.size];
    /* The order of the holes steers the search, so it must not depend on who walked the ball. */
    if (state->listed && exposed->count <= exposed->capacity) {
        hc_code_sort(&(hc_code){.words = exposed->words, .size = exposed->count});
        state->work += HC_SORT_WORK * (double)exposed->count;
    }
    state->listed = state->listed && hc_rebuild_list_report(state);
    hc_candidate_list_reset(&state->candidates, 0);
    return HC_OK;
}

hc_status hc_rebuild_measure(hc_rebuild_state *state, size_t place, hc_error *error) {
    HC_TRY(hc_rebuild_walk(state, state->code.words[place], 0, error));
    state->losses[place] = (uint32_t)state->counts.report.count;
    return HC_OK;
}
