/* The large neighbourhood search of Marosi (arXiv:2608.19872, section 5.2), from cover to cover.
 *
 * A round removes words of small loss and some at random, lets other words move towards the
 * holes, grows the code back to a cover, and prunes it. If the cover has grown, it is undone. */
#include "search/rebuild/builder.h"

#include "base/memory.h"
#include "search/rebuild/maps.h"

#include <math.h>
#include <string.h>

enum { PLACE_BITS = 29 }; /* a key holds a loss above a place in the code */

#define WALKS_PER_REMOVAL 20.0 /* about what a round costs */

static int compare_keys(const void *left, const void *right) {
    size_t a = *(const size_t *)left, b = *(const size_t *)right;
    return (a > b) - (a < b);
}

/* Queues the words of least loss. They are taken from the end of the code, so that removing one
 * leaves the places of the others as they are. */
static hc_status queue_weakest(hc_builder *builder, size_t count, bool noisy, hc_error *error) {
    hc_rebuild_state *state = &builder->state;
    size_t size = state->code.size;
    if (!hc_reserve(&builder->queue, &builder->queue_capacity, size, sizeof(size_t)))
        return HC_FAIL_MEMORY(error);
    for (size_t i = 0; i < size; i++) {
        double loss = state->losses[i];
        if (noisy && hc_random_unit(&state->random) * (double)size <
                         state->tuning->rebuild_random_share * (double)count)
            loss = 0;
        else if (noisy)
            loss *= 1 + state->tuning->rebuild_loss_noise * hc_random_unit(&state->random);
        builder->queue[i] = (size_t)loss << PLACE_BITS | i;
    }
    qsort(builder->queue, size, sizeof(size_t), compare_keys);
    builder->queued = HC_MIN(count, size);
    for (size_t i = 0; i < builder->queued; i++)
        builder->queue[i] &= ((size_t)1 << PLACE_BITS) - 1;
    qsort(builder->queue, builder->queued, sizeof(size_t), compare_keys);
    state->work += HC_SORT_WORK * (double)size;
    return HC_OK;
}

/* The size of a round has density 1/k^2, so that each order of magnitude gets the same time. It is
 * large enough to be worth the sorting, and the first rounds are short. */
hc_status hc_stage_choose(hc_builder *builder, hc_error *error) {
    hc_rebuild_state *state = &builder->state;
    double size = (double)state->code.size, walk = hc_counts_walk_work(&state->plan.ball, 0);
    double least = fmax(state->tuning->rebuild_smallest_round,
                        HC_SORT_WORK * size / (WALKS_PER_REMOVAL * walk));
    double most = fmax(2 * least, fmin(state->tuning->rebuild_largest_round * size,
                                       least * (double)builder->rounds));
    double draw = hc_random_unit(&state->random);
    builder->removed = (size_t)(1 / (draw / most + (1 - draw) / least));
    builder->stage = HC_STAGE_REMOVE;
    return queue_weakest(builder, builder->removed, true, error);
}

hc_status hc_stage_remove(hc_builder *builder, hc_error *error) {
    hc_rebuild_state *state = &builder->state;
    if (builder->queued > 0)
        return hc_rebuild_remove(state, builder->queue[--builder->queued], error);
    builder->expected_gain = 1 + (double)state->uncovered / (double)builder->removed;
    double share = (double)builder->removed /
                   (state->tuning->rebuild_largest_round * (double)(state->code.size + 1));
    builder->moves_left = (size_t)(state->tuning->rebuild_moves_per_removal *
                                   (double)builder->removed * fmin(share, 1));
    builder->stage = HC_STAGE_MOVE;
    return HC_OK;
}

hc_status hc_stage_losses(hc_builder *builder, hc_error *error) {
    hc_rebuild_state *state = &builder->state;
    size_t checks = (size_t)(state->tuning->rebuild_pruning_share * (double)builder->removed);
    double work = hc_map_work(&state->plan, (double)state->code.size);
    if (state->under_way ||
        state->work - builder->losses_at > state->tuning->rebuild_loss_interval * work) {
        HC_TRY(hc_map_losses(state, error));
        if (state->under_way)
            return HC_OK;
        builder->losses_at = state->work;
        checks = 0;
        for (size_t i = 0; i < state->code.size; i++)
            checks += state->losses[i] == 0;
    }
    builder->stage = HC_STAGE_PRUNE;
    return queue_weakest(builder, checks, false, error);
}

static hc_status keep_cover(hc_builder *builder, hc_error *error) {
    const hc_task *task = &builder->task;
    hc_rebuild_state *state = &builder->state;
    size_t size = state->code.size;
    if (!hc_reserve(&builder->cover_losses, &builder->cover_loss_capacity, size, sizeof(uint32_t)))
        return HC_FAIL_MEMORY(error);
    memcpy(builder->cover_losses, state->losses, size * sizeof(uint32_t));
    if (size != builder->cover.size)
        HC_TRY(hc_code_copy_words(&builder->improvement, &state->code, error));
    bool enough = size <= HC_MAX(task->target, hc_cell_sphere_bound(&task->cell));
    builder->stage = enough || !builder->descends ? HC_STAGE_DONE : HC_STAGE_CHOOSE;
    return hc_code_copy_words(&builder->cover, &state->code, error);
}

hc_status hc_stage_prune(hc_builder *builder, hc_error *error) {
    hc_rebuild_state *state = &builder->state;
    if (builder->queued > 0) {
        size_t place = builder->queue[--builder->queued];
        HC_TRY(hc_rebuild_measure(state, place, error));
        return state->losses[place] == 0 ? hc_rebuild_remove(state, place, error) : HC_OK;
    }
    builder->rounds++;
    HC_TRY(hc_rebuild_sort(state, error));
    if (builder->cover.size == 0 || state->code.size <= builder->cover.size)
        return keep_cover(builder, error);
    builder->undone = builder->redone = 0;
    builder->stage = HC_STAGE_UNDO;
    return HC_OK;
}

/* Merges the two sorted lists, and walks the ball of each word that only one of them has. */
hc_status hc_stage_undo(hc_builder *builder, hc_error *error) {
    hc_rebuild_state *state = &builder->state;
    const hc_code *code = &state->code, *cover = &builder->cover;
    for (; builder->undone < code->size || builder->redone < cover->size;
         builder->undone++, builder->redone++) {
        hc_word extra = builder->undone < code->size ? code->words[builder->undone] : UINT64_MAX;
        hc_word missing =
            builder->redone < cover->size ? cover->words[builder->redone] : UINT64_MAX;
        if (extra != missing) {
            ++*(extra < missing ? &builder->undone : &builder->redone);
            return hc_rebuild_walk(state, HC_MIN(extra, missing), extra < missing ? -1 : 1, error);
        }
    }
    memcpy(state->losses, builder->cover_losses, cover->size * sizeof(uint32_t));
    state->listed = state->uncovered == 0;
    builder->stage = HC_STAGE_CHOOSE;
    return hc_code_copy_words(&state->code, cover, error);
}
