/* A plain cover of all outcomes is a cell: it starts from the best construction, and the portfolio
 * improves it. For any other target that construction is one of the search's starts. */
#include "pool/tickets.h"

#include "bounds/build.h"
#include "bounds/known.h"
#include "search/portfolio/search.h"
#include "search/target/bound.h"

#include <math.h>
#include <string.h>

/* The matches with several picks, those with most first. Without enough to miss, n is 0. */
typedef struct pool_cell {
    hc_cell cell;
    int matches[HC_POOL_MOST_MATCHES];
} pool_cell;

static hc_status find_cell(const hc_cell *picked, pool_cell *found, hc_error *error) {
    uint8_t q[HC_POOL_MOST_MATCHES];
    int n = 0;
    *found = (pool_cell){.cell.R = picked->R};
    for (uint8_t count = HC_POOL_MOST_SIGNS; count > 1; count--)
        for (int i = 0; i < picked->space.n; i++)
            if (picked->space.q[i] == count) {
                q[n] = count;
                found->matches[n++] = i;
            }
    return n > picked->R ? hc_space_init(&found->cell.space, n, q, error) : HC_OK;
}

static bool is_plain(const hc_target *target) {
    return target->times == 1 && !target->demands;
}

/* Then the structured covers of the whole space are hard to beat, and are worth a search. */
static bool is_nearly_plain(const hc_target *target, const hc_run *run) {
    double demanded = 0, volume = (double)target->cell.space.volume;
    for (hc_word x = 0; x < target->cell.space.volume; x++)
        demanded += hc_target_demand(target, x) > 0;
    return target->times == 1 && volume >= run->tuning->pool_plain_outcomes &&
           demanded >= run->tuning->pool_plain_density * volume;
}

static hc_status look_up(const hc_target *target, hc_pool_system *system, hc_error *error) {
    pool_cell sorted;
    hc_known known = {.best.value = {1, 1}};
    HC_TRY(find_cell(&target->cell, &sorted, error));
    if (sorted.cell.space.n > 0 && !target->demands)
        HC_TRY(hc_known_bounds(&known, &sorted.cell, error));
    system->least = known.best.value[HC_LOWER];
    system->best_known = is_plain(target) ? known.best.value[HC_UPPER] : 0;
    return HC_OK;
}

hc_status hc_pool_bound(const hc_target *target, const hc_run *run, hc_pool_system *system,
                        hc_error *error) {
    uint64_t bound;
    HC_TRY(look_up(target, system, error));
    HC_TRY(hc_target_lower_bound(target, run, &bound, error));
    system->least = HC_MAX(system->least, bound);
    return HC_OK;
}

/* Replaces the code by a smaller one, if a search can run and finds one. */
static hc_status shrink(hc_code *code, const hc_cell *cell, const hc_target_task *order,
                        size_t least, const hc_run *run, hc_error *error) {
    hc_search_plan plan = {.task = {.cell = *cell,
                                    .start = code,
                                    .target = order->enough < least ? 0 : order->enough,
                                    .seed = order->seed,
                                    .run = *run},
                           .method = order->method,
                           .floor = least};
    plan.task.run.deadline = fmin(run->deadline, hc_clock() + order->seconds);
    if (code->size <= HC_MAX(least, order->enough) || hc_search_assess(&plan, error) != HC_OK)
        return HC_OK;
    hc_search_report report;
    hc_status status = hc_search_run(&plan, &report, error);
    const hc_code *found = &report.cover.code;
    if (status == HC_OK && found->size > 0 && found->size < code->size)
        status = hc_code_copy(code, found, error);
    hc_search_report_clear(&report);
    return status;
}

/* Outcomes that cover all the others; searched for if there is a `least` size to aim at. */
static hc_status cover_all(const hc_target_task *task, hc_store *store, size_t least,
                           const hc_run *run, hc_code *outcomes, hc_error *error) {
    const hc_space *picked = &task->target->cell.space;
    pool_cell sorted;
    HC_SCOPED(hc_construction) built = {0};
    hc_code_init(outcomes, picked);
    HC_TRY(find_cell(&task->target->cell, &sorted, error));
    if (sorted.cell.space.n == 0)
        return hc_code_add(outcomes, 0, error);
    HC_TRY(hc_construct(&sorted.cell, store, run, &built, error));
    if (least > 0)
        HC_TRY(shrink(&built.code, &sorted.cell, task, least, run, error));
    for (size_t k = 0; k < built.code.size; k++) {
        uint8_t symbols[HC_MAX_LENGTH];
        hc_word outcome = 0;
        hc_word_unpack(&built.code.space, built.code.words[k], symbols);
        for (int i = 0; i < built.code.space.n; i++)
            outcome += symbols[i] * picked->stride[sorted.matches[i]];
        HC_TRY(hc_code_add(outcomes, outcome, error));
    }
    hc_code_sort(outcomes);
    return HC_OK;
}

static hc_status find_outcomes(const hc_target_task *task, hc_store *store, const hc_run *run,
                               hc_pool_system *system, hc_code *outcomes, hc_error *error) {
    bool greedy = task->method && strcmp(task->method, "greedy") == 0;
    HC_TRY(look_up(task->target, system, error));
    if (is_plain(task->target) && task->budget == 0 && !greedy)
        return cover_all(task, store, system->least, run, outcomes, error);
    HC_TRY(hc_target_assess(&task->target->cell.space, 0, run, error));
    HC_SCOPED(hc_code) start = {0};
    hc_target_task started = *task, first = *task;
    first.seconds *=
        task->budget == 0 && is_nearly_plain(task->target, run) ? run->tuning->pool_plain_share : 0;
    if (!greedy)
        HC_TRY(cover_all(&first, store, first.seconds > 0, run, &start, error));
    started.seconds -= first.seconds;
    started.start = greedy ? NULL : &start;
    hc_target_find find = {.lower_bound = system->least};
    hc_status status = hc_target_search(&started, run, &find, error);
    hc_code_move(outcomes, &find.code);
    system->least = find.lower_bound;
    return status;
}

hc_status hc_pool_make(const hc_pool *pool, const hc_target_task *task, hc_store *store,
                       const hc_run *run, hc_pool_system *system, hc_error *error) {
    HC_SCOPED(hc_code) outcomes = {0};
    HC_TRY(hc_run_require_memory(run, (double)pool->picked.volume, "making the tickets", error));
    HC_TRY(find_outcomes(task, store, run, system, &outcomes, error));
    hc_code_init(&system->tickets, &pool->signs);
    for (size_t k = 0; k < outcomes.size; k++)
        HC_TRY(hc_code_add(&system->tickets, hc_pool_ticket(pool, outcomes.words[k]), error));
    hc_code_sort(&system->tickets);
    hc_run to_the_end = hc_run_stopped(run) ? hc_run_unstoppable(run) : *run;
    HC_TRY(hc_pool_check(pool, task->target, &to_the_end, system, error));
    if (system->guarantee.unmet == 0)
        return HC_OK;
    if (task->budget == 0)
        return HC_FAIL(error, HC_INTERNAL, "a fault in hamcover: its tickets can miss %d matches",
                       system->guarantee.radius);
    system->best_known = 0;
    return hc_target_lower_bound_for(task->target, system->guarantee.weight_met, &system->least,
                                     error);
}

hc_status hc_pool_check(const hc_pool *pool, const hc_target *target, const hc_run *run,
                        hc_pool_system *system, hc_error *error) {
    size_t n = (size_t)pool->signs.n, size = system->tickets.size;
    HC_FREED uint8_t *places = hc_allocate_raw(size, n);
    if (!places)
        return HC_FAIL_MEMORY(error);
    system->strays = 0;
    for (size_t k = 0; k < size; k++)
        system->strays += !hc_pool_places(pool, system->tickets.words[k], places + k * n);
    return hc_verify_target(target, &(hc_target_question){.symbols = places, .size = size}, run,
                            &system->guarantee, error);
}
