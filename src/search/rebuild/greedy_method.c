/* Greedy construction: place words at maxima of the gain until they cover, then prune. */
#include "search/rebuild/builder.h"

/* It is a fallback, which ends by itself. Its promise halves where a transform takes this long. */
#define HALF_PROMISE_WORK 2e8

static hc_status assess(const hc_task *task, double *promise, hc_error *error) {
    hc_rebuild_plan plan;
    HC_TRY(hc_rebuild_plan_init(&plan, task, error));
    *promise = task->device ? 0
                            : task->run.tuning->greedy_promise /
                                  (1 + plan.transform.work / HALF_PROMISE_WORK);
    return HC_OK;
}

static hc_status open_searcher(const hc_task *task, void **searcher, hc_error *error) {
    return hc_builder_open(task, false, searcher, error);
}

const hc_method hc_greedy_method = {.name = "greedy",
                                    .starts = true,
                                    .threaded = true,
                                    .takes_device = true,
                                    .assess = assess,
                                    .open = open_searcher,
                                    .advance = hc_builder_advance,
                                    .nearest = hc_builder_nearest,
                                    .close = hc_builder_close};
