/* One transform gives three maps: of the code, the counts; of the words counted once, the losses;
 * of the holes, the gains. The first two come from a walk per codeword where that is quicker. */
#include "search/rebuild/maps.h"

#include <math.h>
#include <string.h>
#include <wchar.h>

enum { SCAN_STEP = 1 << 24, SCAN_CHUNK = 4096, FEWEST_CANDIDATES = 256, TRANSFORM_STEP = 50000000 };

#define ZERO_WORK 0.5 /* per byte, with the page faults */
#define SCAN_WORK 0.15
#define MAXIMUM_WORK 0.4

static double walks_work(const hc_rebuild_plan *plan, double codewords) {
    return codewords * hc_counts_walk_work(&plan->ball, 0);
}

double hc_map_work(const hc_rebuild_plan *plan, double codewords) {
    return fmin(plan->transform.work, walks_work(plan, codewords));
}

static bool walks_are_quicker(const hc_rebuild_state *state) {
    return walks_work(&state->plan, (double)state->code.size) <= state->plan.transform.work;
}

/* Whether this call begins the job. */
static bool begins(hc_rebuild_state *state) {
    if (state->under_way)
        return false;
    state->under_way = true;
    state->cursor = 0;
    return true;
}

static hc_status go_on(hc_rebuild_state *state, hc_error *error) {
    uint64_t work = 0;
    bool finished = false;
    HC_TRY(hc_transform_advance(state->transform, &work, TRANSFORM_STEP, &finished, error));
    state->work += (double)work;
    state->cursor += work;
    state->under_way = !finished;
    return HC_OK;
}

static void store_counts(void *data, hc_word first, const uint32_t *counts, size_t length) {
    hc_rebuild_state *state = data;
    __atomic_fetch_add(&state->uncovered, hc_counts_store(&state->counts, first, counts, length),
                       __ATOMIC_RELAXED);
}

hc_status hc_map_counts(hc_rebuild_state *state, hc_error *error) {
    hc_code *code = &state->sorted;
    uint64_t volume = state->code.space.volume;
    if (begins(state)) {
        HC_TRY(hc_counts_restart(&state->counts, state->code.words,
                                 walks_are_quicker(state) ? 0 : state->code.size, error));
        HC_TRY(hc_code_copy_words(code, &state->code, error));
        hc_code_sort(code);
        hc_candidate_list_reset(&state->candidates, 0);
        state->listed = false;
        state->removals = 0;
        state->gain_bound = volume;
        state->uncovered = 0;
        hc_transform_begin(state->transform,
                           (hc_word_set){.words = code->words,
                                         .size = code->size,
                                         .small_counts = code->size <= HC_HALF_MAX},
                           store_counts, state);
    }
    if (!walks_are_quicker(state))
        return go_on(state, error);
    if (state->cursor < volume) {
        size_t length = HC_MIN(volume - state->cursor, (uint64_t)SCAN_STEP);
        size_t words = state->plan.packed ? HC_PACKED : 1;
        memset(state->counts.bytes + state->cursor / words, 0, (length + words - 1) / words);
        state->cursor += length;
        state->uncovered += length;
        state->work += ZERO_WORK * (double)length;
    } else {
        HC_TRY(hc_rebuild_walk(state, code->words[state->cursor++ - volume], 1, error));
    }
    state->under_way = state->cursor < volume + code->size;
    return HC_OK;
}

static void store_losses(void *data, hc_word first, const uint32_t *counts, size_t length) {
    hc_rebuild_state *state = data;
    const hc_code *code = &state->code;
    for (size_t i = hc_words_rank(code->words, code->size, first);
         i < code->size && code->words[i] - first < length; i++)
        state->losses[i] = counts[code->words[i] - first];
}

hc_status hc_map_losses(hc_rebuild_state *state, hc_error *error) {
    if (begins(state)) {
        HC_TRY(hc_rebuild_sort(state, error));
        HC_TRY(hc_counts_fetch(&state->counts, error));
        hc_transform_begin(state->transform, hc_counts_set(&state->counts, 1), store_losses, state);
    }
    if (!walks_are_quicker(state))
        return go_on(state, error);
    HC_TRY(hc_rebuild_measure(state, state->cursor++, error));
    state->under_way = state->cursor < state->code.size;
    return HC_OK;
}

static uint32_t least_gain_for(const hc_rebuild_state *state, uint32_t top) {
    return (uint32_t)ceil((1 - state->tuning->rebuild_gain_slack) * top);
}

/* The first place with the gain, going round from `start`. The C library searches by vectors. */
static size_t find_gain(const uint32_t *counts, size_t size, uint32_t gain, size_t start) {
    _Static_assert(sizeof(wchar_t) == sizeof gain, "a wide character serves as a counter");
    const wchar_t *all = (const wchar_t *)counts;
    const wchar_t *found = wmemchr(all + start, (wchar_t)gain, size - start);
    return (size_t)((found ? found : wmemchr(all, (wchar_t)gain, start)) - all);
}

/* Ties fall at random. A maximum that is already too low to be a candidate is not looked for. */
static void store_maxima(void *data, hc_word first, const uint32_t *counts, size_t length) {
    hc_rebuild_state *state = data;
    hc_scored_word *maximum = state->maxima + first / length * state->plan.blocks_per_tile;
    uint32_t top = __atomic_load_n(&state->top_gain, __ATOMIC_RELAXED),
             least_gain = least_gain_for(state, top);
    for (size_t at = 0; at < length; at += state->plan.block) {
        size_t size = HC_MIN(state->plan.block, length - at), place = 0;
        uint32_t gain = state->counts.kernels->largest(counts + at, size);
        if (gain >= least_gain)
            place = find_gain(counts + at, size, gain, hc_mix(state->salt + first + at) % size);
        *maximum++ = (hc_scored_word){first + at + place, gain};
        top = HC_MAX(top, gain);
    }
    __atomic_store_n(&state->top_gain, top, __ATOMIC_RELAXED);
}

static int compare_maxima(const void *left, const void *right) {
    const hc_scored_word *a = left, *b = right;
    if (a->gain != b->gain)
        return a->gain > b->gain ? -1 : 1;
    return hc_mix(a->word) < hc_mix(b->word) ? -1 : a->word != b->word;
}

static void choose_candidates(hc_rebuild_state *state) {
    const hc_rebuild_plan *plan = &state->plan;
    uint32_t top = 0;
    for (size_t i = 0; i < plan->blocks; i++)
        top = HC_MAX(top, state->maxima[i].gain);
    state->gain_bound = top;
    hc_candidate_list_reset(&state->candidates, least_gain_for(state, top));
    size_t leading = 0;
    for (size_t i = 0; i < plan->blocks; i++)
        if (state->maxima[i].gain >= state->candidates.least_gain)
            state->maxima[leading++] = state->maxima[i];
    qsort(state->maxima, leading, sizeof *state->maxima, compare_maxima);
    double placements = 1 + state->tuning->rebuild_gain_slack * (double)state->uncovered / top;
    double work_each = placements * hc_candidate_list_candidate_work(&state->code.space, top);
    double wanted = fmax(state->tuning->rebuild_correction_share * plan->transform.work / work_each,
                         FEWEST_CANDIDATES);
    for (size_t i = 0; i < leading && (double)i < wanted; i++)
        hc_candidate_list_add(&state->candidates, state->maxima[i]);
    state->work += MAXIMUM_WORK * (double)state->code.space.volume + HC_SORT_WORK * (double)leading;
}

hc_status hc_map_gains(hc_rebuild_state *state, hc_error *error) {
    if (begins(state)) {
        HC_TRY(hc_counts_fetch(&state->counts, error));
        hc_word_set holes = hc_counts_set(&state->counts, 0);
        holes.small_counts = HC_MIN(state->gain_bound, state->uncovered) <= HC_HALF_MAX;
        state->top_gain = 0;
        state->salt = hc_random_next(&state->random);
        hc_transform_begin(state->transform, holes, store_maxima, state);
    }
    HC_TRY(go_on(state, error));
    if (!state->under_way)
        choose_candidates(state);
    return HC_OK;
}

hc_status hc_map_holes(hc_rebuild_state *state, hc_error *error) {
    if (begins(state))
        state->holes.size = 0;
    HC_TRY(hc_counts_fetch(&state->counts, error));
    hc_word_set holes = hc_counts_set(&state->counts, 0);
    uint64_t end = HC_MIN(state->code.space.volume, state->cursor + SCAN_STEP);
    size_t before = state->holes.size;
    for (hc_word first = state->cursor; first < end; first += SCAN_CHUNK) {
        uint8_t marks[SCAN_CHUNK];
        size_t length = HC_MIN(end - first, (uint64_t)SCAN_CHUNK);
        hc_word_set_tally_bytes(&holes, state->counts.kernels,
                                (hc_runs){.first = first, .count = 1}, marks, length);
        for (const uint8_t *next = marks; state->holes.size < state->holes.capacity &&
                                          (next = memchr(next, 1, (size_t)(marks + length - next)));
             next++)
            hc_word_list_append(&state->holes, &(hc_word){first + (hc_word)(next - marks)}, 1);
    }
    state->work += SCAN_WORK * (double)(end - state->cursor) +
                   2 * HC_LIST_STORE_WORK * (double)(state->holes.size - before);
    state->cursor = end;
    state->listed = end == state->code.space.volume;
    state->under_way = !state->listed;
    return HC_OK;
}
