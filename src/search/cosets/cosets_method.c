/* Unions of cosets of an additive code, patched. docs/cosets.md gives the plan. */
#include "search/cosets/searcher.h"

#include "base/memory.h"

#include <math.h>

enum { STEP_WORK = 200, LISTING_WORK = 30 /* for each symbol */ };

/* A cover this far above another searcher's best is still worth handing over. */
static const double WELCOME_EXCESS = 0.02;

/* The promise rises from the least to 1 between these volumes. */
static const double SMALL_VOLUME = 1e5, LARGE_VOLUME = 2e7, LEAST_PROMISE = 0.15;

static hc_status assess(const hc_task *task, double *promise, hc_error *error) {
    hc_frame frame;
    hc_linear_type opening;
    hc_frame_init(&frame, &task->cell, HC_FRAME_FIELDS);
    HC_TRY(hc_menu_opening(&opening, &frame, &task->run, error));
    double rise =
        log((double)task->cell.space.volume / SMALL_VOLUME) / log(LARGE_VOLUME / SMALL_VOLUME);
    *promise = fmin(1, fmax(LEAST_PROMISE, rise));
    return HC_OK;
}

static void close_searcher(void *handle) {
    hc_coset_searcher *searcher = handle;
    hc_patch_clear(&searcher->mending.patch);
    hc_assembly_clear(&searcher->cover);
    hc_coset_shop_clear(&searcher->shop);
    hc_menu_clear(&searcher->menu);
    free(searcher);
}

static hc_status open_searcher(const hc_task *task, void **handle, hc_error *error) {
    hc_coset_searcher *searcher = hc_allocate(1, sizeof *searcher);
    if (!searcher)
        return HC_FAIL_MEMORY(error);
    searcher->task = *task;
    searcher->shop.run = &searcher->task.run;
    searcher->shop.random = hc_random_from(task->seed);
    searcher->episode.walk.shop = &searcher->shop;
    searcher->goal = HC_MAX_CODE_SIZE + 1;
    hc_status status = hc_menu_init(&searcher->menu, &task->cell, &task->run, error);
    if (status == HC_OK)
        *handle = searcher;
    else
        close_searcher(searcher);
    return status;
}

static void lower_goal(hc_coset_searcher *searcher, uint64_t goal) {
    if (goal < searcher->goal) {
        searcher->goal = goal;
        hc_menu_prune(&searcher->menu, goal);
    }
}

hc_status hc_coset_searcher_found(hc_coset_searcher *searcher, const hc_design *design,
                                  const hc_patch *patch, hc_error *error) {
    uint64_t size =
        (uint64_t)design->cosets * design->type->size + (patch ? patch->centres * patch->step : 0);
    if (size >= searcher->goal || hc_run_stopped(&searcher->task.run))
        return HC_OK;
    lower_goal(searcher, size);
    return hc_assembly_set(&searcher->cover, design, patch, error);
}

static hc_status step(hc_coset_searcher *searcher, bool *exhausted, hc_error *error) {
    hc_episode *episode = &searcher->episode;
    uint64_t *account = &searcher->mending_work, before = searcher->shop.work;
    if (searcher->goal > HC_MAX_CODE_SIZE) {
        HC_TRY(hc_episode_open(searcher, error));
        account = NULL;
    } else if (episode->stage != HC_EPISODE_OVER) {
        HC_TRY(hc_episode_step(searcher, error));
        account = &episode->dish->spent;
    } else if (searcher->mending.active) {
        HC_TRY(hc_mending_step(searcher, error));
    } else {
        HC_TRY(hc_mending_begin(searcher, error));
        hc_dish *dish =
            searcher->mending.active ? NULL : hc_menu_next(&searcher->menu, searcher->goal);
        *exhausted = !dish && !searcher->mending.active;
        if (dish) {
            HC_TRY(hc_episode_begin(searcher, dish, error));
            account = &dish->spent;
        }
    }
    searcher->work = searcher->shop.work += STEP_WORK;
    if (account)
        *account += searcher->work - before;
    return HC_OK;
}

static hc_status advance(void *handle, hc_turn *turn, hc_error *error) {
    hc_coset_searcher *searcher = handle;
    const hc_task *task = &searcher->task;
    hc_assembly *cover = &searcher->cover;
    uint64_t start = searcher->work;
    if (turn->best)
        lower_goal(searcher, (uint64_t)((double)turn->best->size * (1 + WELCOME_EXCESS)) + 1);
    while (searcher->work - start < turn->work_allowed &&
           turn->iterations < turn->iterations_allowed && !turn->exhausted &&
           !(cover->size > 0 && cover->size <= task->target) && !hc_run_stopped(&task->run)) {
        HC_TRY(step(searcher, &turn->exhausted, error));
        turn->iterations++;
    }
    /* A step that was cut short has left nonsense in the workshop. */
    if (hc_run_stopped(&task->run))
        searcher->episode.stage = HC_EPISODE_OVER;
    turn->work = searcher->work - start + cover->size * (uint64_t)task->cell.space.n * LISTING_WORK;
    hc_status status =
        cover->size > 0 ? hc_assembly_report(cover, &task->cell, &turn->cover, error) : HC_OK;
    cover->size = 0;
    return status;
}

const hc_method hc_cosets_method = {.name = "cosets",
                                    .starts = true,
                                    .assess = assess,
                                    .open = open_searcher,
                                    .advance = advance,
                                    .close = close_searcher};
