/* The large neighbourhood search: complete the start as greedy would, then go on in rounds. */
#include "search/rebuild/builder.h"

#include "search/rebuild/maps.h"

#define HALF_PROMISE_WORK 1e10 /* of the set-up and a short round */

enum { SHORT_ROUND_WALKS = 50, USUAL_DENSITY = 6 };

static hc_status assess(const hc_task *task, double *promise, hc_error *error) {
    hc_rebuild_plan plan;
    HC_TRY(hc_rebuild_plan_init(&plan, task, error));
    double codewords = USUAL_DENSITY * (double)hc_cell_sphere_bound(&task->cell);
    double work =
        2 * hc_map_work(&plan, codewords) + SHORT_ROUND_WALKS * hc_counts_walk_work(&plan.ball, 0);
    *promise = task->run.tuning->rebuild_promise /
               (1 + task->run.tuning->rebuild_small_volume / (double)task->cell.space.volume) /
               (1 + work / HALF_PROMISE_WORK) *
               (task->start ? 1 : task->run.tuning->rebuild_unstarted_share);
    return HC_OK;
}

static hc_status open_searcher(const hc_task *task, void **searcher, hc_error *error) {
    return hc_builder_open(task, true, searcher, error);
}

const hc_method hc_rebuild_method = {.name = "rebuild",
                                     .finishes = true,
                                     .threaded = true,
                                     .takes_device = true,
                                     .assess = assess,
                                     .open = open_searcher,
                                     .advance = hc_builder_advance,
                                     .nearest = hc_builder_nearest,
                                     .close = hc_builder_close};
