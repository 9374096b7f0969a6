/* Unions of cosets of an additive code, patched. docs/cosets.md gives the plan. */
#include "search/cosets/searcher.h"

#include "base/memory.h"

#include <math.h>

enum { STEP_WORK = 200, WORD_WORK = 200, SYMBOL_WORK = 12, LISTING_SHARE = 4 };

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
    uint64_t size = hc_design_size(design) + (patch ? patch->centres * patch->step : 0);
    if (size >= searcher->goal || hc_run_stopped(&searcher->task.run))
        return HC_OK;
    lower_goal(searcher, size);
    return hc_assembly_set(&searcher->cover, design, patch, error);
}

void hc_coset_searcher_missed(hc_coset_searcher *searcher, const hc_design *design) {
    if (hc_run_stopped(&searcher->task.run))
        return;
    hc_menu_offer(searcher->episode.dish, design);
    if (hc_design_size(design) <= searcher->task.target &&
        design->type->frame != &searcher->menu.frame[HC_FRAME_ENLARGED] &&
        (searcher->nearest.cosets == 0 ||
         hc_design_words_left(design) < hc_design_words_left(&searcher->nearest)))
        searcher->nearest = *design;
}

/* Goes on with a mending while it is within its share, and otherwise begins something. Names the
 * account that the work goes to. */
static hc_status step_between_episodes(hc_coset_searcher *searcher, uint64_t **account,
                                       bool *exhausted, hc_error *error) {
    const hc_mending *mending = &searcher->mending;
    bool was_active = mending->active;
    *account = &searcher->mending_work;
    if (was_active && (double)searcher->mending_work <= mending->share * (double)searcher->work)
        return hc_mending_step(searcher, error);
    HC_TRY(hc_mending_begin(searcher, error));
    if (mending->active && !was_active)
        return HC_OK;
    hc_dish *dish = hc_menu_next(&searcher->menu, searcher->goal);
    *exhausted = !dish;
    if (!dish)
        return HC_OK;
    *account = &dish->spent;
    return hc_episode_begin(searcher, dish, error);
}

static hc_status step(hc_coset_searcher *searcher, bool *exhausted, hc_error *error) {
    uint64_t *account = NULL;
    if (searcher->goal > HC_MAX_CODE_SIZE) {
        HC_TRY(hc_episode_open(searcher, error));
    } else if (searcher->episode.stage != HC_EPISODE_OVER) {
        hc_episode_stage stage = searcher->episode.stage;
        HC_TRY(hc_episode_step(searcher, error));
        if (stage == HC_EPISODE_GREEDY || stage == HC_EPISODE_EXCHANGE)
            searcher->episode.dish->exchanging += searcher->shop.work - searcher->work;
        account = &searcher->episode.dish->spent;
    } else {
        HC_TRY(step_between_episodes(searcher, &account, exhausted, error));
    }
    searcher->shop.work += STEP_WORK;
    if (account)
        *account += searcher->shop.work - searcher->work;
    searcher->work = searcher->shop.work;
    return HC_OK;
}

static uint64_t listing_work(const hc_coset_searcher *searcher) {
    return searcher->cover.size * (uint64_t)(WORD_WORK + SYMBOL_WORK * searcher->task.cell.space.n);
}

/* Before a long list is written out, it pays to spend a part of that work on shortening it. */
static bool is_over(const hc_coset_searcher *searcher, const hc_turn *turn, uint64_t spent) {
    uint64_t size = searcher->cover.size;
    return spent >= HC_MAX(turn->work_allowed, listing_work(searcher) / LISTING_SHARE) ||
           turn->iterations >= turn->iterations_allowed || turn->exhausted ||
           (size > 0 && size <= searcher->task.target) || hc_run_stopped(&searcher->task.run);
}

static hc_status advance(void *handle, hc_turn *turn, hc_error *error) {
    hc_coset_searcher *searcher = handle;
    const hc_task *task = &searcher->task;
    hc_assembly *cover = &searcher->cover;
    uint64_t start = searcher->work;
    if (turn->best)
        lower_goal(searcher, (uint64_t)((double)turn->best->size * (1 + WELCOME_EXCESS)) + 1);
    for (; !is_over(searcher, turn, searcher->work - start); turn->iterations++)
        HC_TRY(step(searcher, &turn->exhausted, error));
    /* A step that was cut short has left nonsense in the workshop. */
    if (hc_run_stopped(&task->run))
        searcher->episode.stage = HC_EPISODE_OVER;
    turn->work = searcher->work - start + listing_work(searcher);
    hc_status status =
        cover->size > 0 ? hc_assembly_report(cover, &task->cell, &turn->cover, error) : HC_OK;
    cover->size = 0;
    return status;
}

static hc_status nearest(void *handle, hc_find *partial, hc_error *error) {
    hc_coset_searcher *searcher = handle;
    if (searcher->nearest.cosets == 0)
        return HC_OK;
    HC_TRY(hc_assembly_set(&searcher->cover, &searcher->nearest, NULL, error));
    hc_status status = hc_assembly_report(&searcher->cover, &searcher->task.cell, partial, error);
    searcher->cover.size = 0;
    partial->uncovered = hc_design_words_left(&searcher->nearest);
    return status;
}

const hc_method hc_cosets_method = {.name = "cosets",
                                    .starts = true,
                                    .assess = assess,
                                    .open = open_searcher,
                                    .advance = advance,
                                    .nearest = nearest,
                                    .close = close_searcher};
