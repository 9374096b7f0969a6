/* What the greedy and rebuild methods share: a state, and the stages of the work on it. */
#pragma once

#include "search/rebuild/state.h"

/* The first cover takes the stages COUNT to PRUNE. A round begins at CHOOSE and ends there. */
typedef enum hc_stage {
    HC_STAGE_COUNT,  /* count the start */
    HC_STAGE_GROW,   /* place words until they cover */
    HC_STAGE_LOSSES, /* map the losses, if that is due */
    HC_STAGE_PRUNE,  /* drop redundant words */
    HC_STAGE_UNDO,   /* go back to the last cover, if this one is larger */
    HC_STAGE_CHOOSE, /* pick the words to remove */
    HC_STAGE_REMOVE,
    HC_STAGE_MOVE, /* move other words towards the holes */
    HC_STAGE_DONE
} hc_stage;

typedef struct hc_builder {
    hc_task task;
    bool descends;
    hc_rebuild_state state;
    hc_stage stage;
    hc_status (*map)(hc_rebuild_state *state,
                     hc_error *error); /* one under way that its stage leaves to run */

    uint64_t rounds, placements;
    double expected_gain; /* of the next placement */
    double climbed;       /* the work spent on candidates for it */
    double losses_at;     /* the work when the losses were last mapped */
    size_t removed;       /* by this round */
    size_t moves_left;

    size_t *queue; /* places in the code for a stage to go through, last first */
    size_t queued, queue_capacity;

    hc_code cover; /* sorted; the latest of the smallest */
    uint32_t *cover_losses;
    size_t cover_loss_capacity;
    size_t undone, redone; /* how far undoing has come in the code and in the cover */
    hc_code improvement;   /* the first of the smallest, until a turn returns it */
    hc_find nearest;
} hc_builder;

hc_status hc_builder_open(const hc_task *task, bool descends, void **builder, hc_error *error);
hc_status hc_builder_advance(void *builder, hc_turn *turn, hc_error *error);
hc_status hc_builder_nearest(void *builder, hc_find *partial, hc_error *error);
void hc_builder_close(void *builder);

/* Notes the code if it is the nearest yet to a cover of the target size. */
hc_status hc_builder_note_nearest(hc_builder *builder, hc_error *error);

/* Each does a short part of its stage, and moves on to the next when that is over. */
hc_status hc_stage_grow(hc_builder *builder, hc_error *error);
hc_status hc_stage_move(hc_builder *builder, hc_error *error);
hc_status hc_stage_losses(hc_builder *builder, hc_error *error);
hc_status hc_stage_prune(hc_builder *builder, hc_error *error);
hc_status hc_stage_undo(hc_builder *builder, hc_error *error);
hc_status hc_stage_choose(hc_builder *builder, hc_error *error);
hc_status hc_stage_remove(hc_builder *builder, hc_error *error);
