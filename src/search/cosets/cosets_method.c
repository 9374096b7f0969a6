/* Unions of cosets of an additive code, patched. docs/methods.md gives the plan. */
#include "search/cosets/searcher.h"

#include "base/memory.h"
#include "base/real.h"

#include <math.h>

enum { STEP_WORK = 200, WORD_WORK = 200, SYMBOL_WORK = 12, LISTING_SHARE = 4 };

static hc_status assess(const hc_task *task, double *promise, hc_error *error) {
    hc_module module;
    hc_linear_type first;
    hc_module_init(&module, &task->cell, HC_MODULE_FIELDS);
    HC_TRY(hc_first_type(&first, &module, &task->run, error));
    double rise =
        hc_log((double)task->cell.space.volume / task->run.tuning->cosets_small_volume) /
        hc_log(task->run.tuning->cosets_large_volume / task->run.tuning->cosets_small_volume);
    *promise = fmin(1, fmax(task->run.tuning->cosets_least_promise, rise));
    return HC_OK;
}

static void close_searcher(void *handle) {
    hc_coset_searcher *searcher = handle;
    hc_patch_clear(&searcher->patching.patch);
    hc_code_clear(&searcher->cover);
    hc_coset_tables_clear(&searcher->tables);
    hc_types_clear(&searcher->types);
    free(searcher);
}

static hc_status open_searcher(const hc_task *task, void **handle, hc_error *error) {
    hc_coset_searcher *searcher = hc_allocate(1, sizeof *searcher);
    if (!searcher)
        return HC_FAIL_MEMORY(error);
    searcher->task = *task;
    searcher->tuning = task->run.tuning;
    searcher->tables.run = &searcher->task.run;
    searcher->tables.random = hc_random_from(task->seed);
    searcher->episode.walk.tables = &searcher->tables;
    searcher->goal = HC_MAX_CODE_SIZE + 1;
    hc_status status = hc_types_init(&searcher->types, &task->cell, &task->run, error);
    if (status == HC_OK)
        *handle = searcher;
    else
        close_searcher(searcher);
    return status;
}

static void lower_goal(hc_coset_searcher *searcher, uint64_t goal) {
    if (goal < searcher->goal) {
        searcher->goal = goal;
        hc_types_prune(&searcher->types, goal);
    }
}

hc_status hc_coset_searcher_found(hc_coset_searcher *searcher, const hc_union *candidate,
                                  const hc_patch *patch, hc_error *error) {
    uint64_t size = hc_union_size(candidate) + (patch ? patch->centres * patch->step : 0);
    if (size >= searcher->goal || hc_run_stopped(&searcher->task.run))
        return HC_OK;
    lower_goal(searcher, size);
    searcher->cover_size = size;
    return hc_union_describe(candidate, patch, &searcher->cover, error);
}

void hc_coset_searcher_missed(hc_coset_searcher *searcher, const hc_union *candidate) {
    if (hc_run_stopped(&searcher->task.run))
        return;
    hc_type_offer(searcher->episode.history, candidate);
    if (hc_union_size(candidate) <= searcher->task.target &&
        candidate->type->module != &searcher->types.module[HC_MODULE_ENLARGED] &&
        (searcher->nearest.cosets == 0 ||
         hc_union_words_left(candidate) < hc_union_words_left(&searcher->nearest)))
        searcher->nearest = *candidate;
}

/* Goes on with a patching while it is within its share, and otherwise begins something. Names the
 * account that the work goes to. */
static hc_status step_between_episodes(hc_coset_searcher *searcher, uint64_t **account,
                                       bool *exhausted, hc_error *error) {
    const hc_patching *patching = &searcher->patching;
    bool was_active = patching->active;
    *account = &searcher->patching_work;
    if (was_active && (double)searcher->patching_work <= patching->share * (double)searcher->work)
        return hc_patching_step(searcher, error);
    HC_TRY(hc_patching_begin(searcher, error));
    if (patching->active && !was_active)
        return HC_OK;
    hc_type_history *history = hc_types_next(&searcher->types, searcher->goal);
    *exhausted = !history;
    if (!history)
        return HC_OK;
    *account = &history->spent;
    return hc_episode_begin(searcher, history, error);
}

static hc_status step(hc_coset_searcher *searcher, bool *exhausted, hc_error *error) {
    uint64_t *account = NULL;
    if (searcher->goal > HC_MAX_CODE_SIZE) {
        HC_TRY(hc_try_first_cover(searcher, error));
    } else if (searcher->episode.stage != HC_EPISODE_OVER) {
        hc_episode_stage stage = searcher->episode.stage;
        HC_TRY(hc_episode_step(searcher, error));
        if (stage == HC_EPISODE_GREEDY || stage == HC_EPISODE_EXCHANGE)
            searcher->episode.history->exchanging += searcher->tables.work - searcher->work;
        account = &searcher->episode.history->spent;
    } else {
        HC_TRY(step_between_episodes(searcher, &account, exhausted, error));
    }
    searcher->tables.work += STEP_WORK;
    if (account)
        *account += searcher->tables.work - searcher->work;
    searcher->work = searcher->tables.work;
    return HC_OK;
}

static uint64_t listing_work(const hc_coset_searcher *searcher) {
    return searcher->cover_size * (uint64_t)(WORD_WORK + SYMBOL_WORK * searcher->task.cell.space.n);
}

/* Before a long list is written out, it pays to spend a part of that work on shortening it. */
static bool is_over(const hc_coset_searcher *searcher, const hc_turn *turn, uint64_t spent) {
    uint64_t size = searcher->cover_size;
    return spent >= HC_MAX(turn->work_allowed, listing_work(searcher) / LISTING_SHARE) ||
           turn->iterations >= turn->iterations_allowed || turn->exhausted ||
           (size > 0 && size <= searcher->task.target) || hc_run_stopped(&searcher->task.run);
}

static hc_status advance(void *handle, hc_turn *turn, hc_error *error) {
    hc_coset_searcher *searcher = handle;
    const hc_task *task = &searcher->task;

    uint64_t start = searcher->work;
    if (turn->best)
        lower_goal(searcher, (uint64_t)((double)turn->best->size *
                                        (1 + task->run.tuning->cosets_welcome_excess)) +
                                 1);
    for (; !is_over(searcher, turn, searcher->work - start); turn->iterations++)
        HC_TRY(step(searcher, &turn->exhausted, error));
    /* A step that was cut short has left nonsense in the tables. */
    if (hc_run_stopped(&task->run))
        searcher->episode.stage = HC_EPISODE_OVER;
    turn->work = searcher->work - start + listing_work(searcher);
    searcher->cover_size = 0;
    return searcher->cover.structure ? hc_union_list(&searcher->cover, task, &turn->cover, error)
                                     : HC_OK;
}

static hc_status nearest(void *handle, hc_find *partial, hc_error *error) {
    hc_coset_searcher *searcher = handle;
    HC_SCOPED(hc_code) described = {0};
    if (searcher->nearest.cosets == 0)
        return HC_OK;
    partial->uncovered = hc_union_words_left(&searcher->nearest);
    HC_TRY(hc_union_describe(&searcher->nearest, NULL, &described, error));
    return hc_union_list(&described, &searcher->task, &partial->code, error);
}

const hc_method hc_cosets_method = {.name = "cosets",
                                    .starts = true,
                                    .restarts = true,
                                    .assess = assess,
                                    .open = open_searcher,
                                    .advance = advance,
                                    .nearest = nearest,
                                    .close = close_searcher};
