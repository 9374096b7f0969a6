#include "search/rebuild/builder.h"

#include "base/memory.h"
#include "search/rebuild/maps.h"

#include <math.h>

#define POLL_WORK 1e6
#define PROGRESS_WORK 2.5e8

hc_status hc_builder_open(const hc_task *task, bool descends, void **builder, hc_error *error) {
    hc_builder *self = hc_allocate(1, sizeof *self);
    if (!self)
        return HC_FAIL_MEMORY(error);
    *self = (hc_builder){.task = *task,
                         .descends = descends,
                         .losses_at = -INFINITY,
                         .expected_gain = (double)hc_space_ball(&task->cell.space, task->cell.R)};
    hc_status status = hc_rebuild_state_init(&self->state, &self->task, error);
    if (status == HC_OK)
        *builder = self;
    else
        hc_builder_close(self);
    return status;
}

void hc_builder_close(void *builder) {
    hc_builder *self = builder;
    if (!self)
        return;
    hc_rebuild_state_clear(&self->state);
    hc_code_clear(&self->cover);
    hc_code_clear(&self->improvement);
    hc_code_clear(&self->nearest.code);
    free(self->cover_losses);
    free(self->queue);
    free(self);
}

hc_status hc_builder_note_nearest(hc_builder *builder, hc_error *error) {
    const hc_rebuild_state *state = &builder->state;
    hc_find *nearest = &builder->nearest;
    bool is_counted = builder->stage != HC_STAGE_COUNT && builder->stage != HC_STAGE_UNDO &&
                      builder->map != hc_map_counts;
    if (!is_counted || state->code.size > builder->task.target ||
        (nearest->code.size > 0 && nearest->uncovered <= state->uncovered))
        return HC_OK;
    nearest->uncovered = state->uncovered;
    HC_TRY(hc_code_copy_words(&nearest->code, &state->code, error));
    hc_code_sort(&nearest->code);
    return HC_OK;
}

hc_status hc_builder_nearest(void *builder, hc_find *partial, hc_error *error) {
    hc_builder *self = builder;
    HC_TRY(hc_builder_note_nearest(self, error));
    return hc_find_copy(partial, &self->nearest, error);
}

static hc_status count_code(hc_builder *builder, hc_error *error) {
    HC_TRY(hc_map_counts(&builder->state, error));
    if (!builder->state.under_way)
        builder->stage = HC_STAGE_GROW;
    return HC_OK;
}

static hc_status step(hc_builder *builder, hc_error *error) {
    static hc_status (*const stages[])(hc_builder *, hc_error *) = {
        count_code,    hc_stage_grow,   hc_stage_losses, hc_stage_prune,
        hc_stage_undo, hc_stage_choose, hc_stage_remove, hc_stage_move};
    hc_rebuild_state *state = &builder->state;
    /* While undoing, the counts are ahead of the code. */
    if (hc_rebuild_needs_recount(state) && builder->stage != HC_STAGE_UNDO)
        builder->map = hc_map_counts;
    if (!builder->map)
        return stages[builder->stage](builder, error);
    HC_TRY(builder->map(state, error));
    if (!state->under_way)
        builder->map = NULL;
    return HC_OK;
}

static void show_progress(const hc_builder *builder) {
    const hc_rebuild_state *state = &builder->state;
    const hc_run *run = &builder->task.run;
    const char *name = builder->descends ? "rebuild" : "greedy";
    if (builder->stage == HC_STAGE_COUNT)
        hc_run_progress(run, "%s: counting what %zu words cover", name, state->code.size);
    else
        hc_run_progress(run, "%s: round %llu, %zu words leave %llu uncovered", name,
                        (unsigned long long)builder->rounds + 1, state->code.size,
                        (unsigned long long)state->uncovered);
}

static uint64_t iterations(const hc_builder *builder) {
    return builder->descends ? builder->rounds : builder->placements;
}

hc_status hc_builder_advance(void *builder, hc_turn *turn, hc_error *error) {
    hc_builder *self = builder;
    hc_rebuild_state *state = &self->state;
    double started = state->work, polled = -INFINITY;
    uint64_t iterated = iterations(self);
    while (self->stage != HC_STAGE_DONE && turn->work < turn->work_allowed &&
           turn->iterations < turn->iterations_allowed) {
        /* A transform that is stopped does no work. */
        if (state->under_way || state->work >= polled + POLL_WORK) {
            if (hc_run_stopped(&self->task.run))
                break;
            if (floor(state->work / PROGRESS_WORK) > floor(fmax(polled, started) / PROGRESS_WORK))
                show_progress(self);
            polled = state->work;
        }
        HC_TRY(step(self, error));
        turn->work = (uint64_t)(state->work - started);
        turn->iterations = iterations(self) - iterated;
    }
    turn->exhausted = self->stage == HC_STAGE_DONE;
    if (self->improvement.size > 0) {
        hc_code_sort(&self->improvement);
        turn->cover = self->improvement;
        self->improvement = (hc_code){0};
    }
    return HC_OK;
}
