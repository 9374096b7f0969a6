/* A code under construction: its words, what they cover, and its holes. */
#pragma once

#include "search/method.h"
#include "search/rebuild/candidates.h"
#include "transform/counts.h"
#include "transform/transform.h"

#define HC_SORT_WORK 100.0 /* per item */

/* How a task's memory is shared out. It depends on neither threads nor device. */
typedef struct hc_rebuild_plan {
    hc_plan transform;
    hc_ball ball;
    bool packed; /* whether the counts are */
    size_t report_capacity, hole_capacity, candidate_capacity;
    size_t block, blocks_per_tile, blocks; /* the gain map keeps the best word of each block */
    double bytes;                          /* of all but the transform */
} hc_rebuild_plan;

typedef struct hc_rebuild_state {
    const hc_task *task;
    const hc_tuning *tuning;
    hc_rebuild_plan plan;
    hc_device *device;
    hc_transform *transform;
    hc_counts counts;
    hc_random random;
    double work;

    hc_code code;
    uint32_t *losses; /* of each codeword when last measured: the words that it alone covers */
    size_t loss_capacity;

    uint64_t uncovered;
    hc_word_list holes;
    bool listed; /* whether `holes` has them all */
    hc_candidate_list candidates;
    hc_scored_word *maxima; /* of each block */
    uint64_t gain_bound;    /* no word gains more */
    uint32_t top_gain;      /* one of the highest in the gain map, so far */

    /* The state of the one long job that may be under way. */
    uint64_t cursor, salt;
    bool under_way;
    hc_code sorted;

    int removals; /* since the counts were last mapped, if some were saturated then */
} hc_rebuild_state;

hc_status hc_rebuild_plan_init(hc_rebuild_plan *plan, const hc_task *task, hc_error *error);

/* Takes the task's start, which is yet to be counted. Clear the state even on failure. */
hc_status hc_rebuild_state_init(hc_rebuild_state *state, const hc_task *task, hc_error *error);
void hc_rebuild_state_clear(hc_rebuild_state *state);

hc_status hc_rebuild_add(hc_rebuild_state *state, hc_word word, hc_error *error);

/* The last codeword takes its place. */
hc_status hc_rebuild_remove(hc_rebuild_state *state, size_t place, hc_error *error);

/* Sorts the codewords with their losses. */
hc_status hc_rebuild_sort(hc_rebuild_state *state, hc_error *error);

/* Whether so many words have been removed that a saturated count could pass for 0 or 1, or
 * packed counts that are too low have cost more than mapping them anew. */
bool hc_rebuild_needs_recount(const hc_rebuild_state *state);

/* Changes the counts and the number of holes, but no list. */
hc_status hc_rebuild_walk(hc_rebuild_state *state, hc_word centre, int change, hc_error *error);

/* Sets a codeword's loss, and leaves those words in the report of the counts. */
hc_status hc_rebuild_measure(hc_rebuild_state *state, size_t place, hc_error *error);

/* Appends the report of the last walk to the holes, if all of it is there and fits. */
bool hc_rebuild_list_report(hc_rebuild_state *state);
