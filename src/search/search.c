/* The workers of a search. Each runs a portfolio of its own on its own thread; they meet only at
 * the exchange and at the gate. */
#include "search/search.h"

#include "base/memory.h"
#include "search/gate.h"
#include "search/portfolio.h"
#include "verify/covers.h"

#include <math.h>
#include <stdatomic.h>

/* Seconds that verifying the start gets even if the time is up. */
static const double START_GRACE = 1;

typedef struct team team;

typedef struct worker {
    team *team;
    int index;
    pthread_t thread;
    hc_portfolio portfolio;
    hc_status status;
    hc_error error;
} worker;

struct team {
    const hc_search_plan *plan;
    hc_lineup lineup;
    hc_exchange *exchange;
    hc_gate gate;
    worker *workers;
    atomic_bool over;
};

static int team_stopped(void *data) {
    team *all = data;
    const hc_run *run = &all->plan->task.run;
    return atomic_load(&all->over) || (run->stop && run->stop(run->stop_data));
}

/* Under a target that is out of reach, the search goes on for the nearest attempt. */
static size_t enough(const hc_search_plan *plan) {
    size_t floor = HC_MAX(plan->floor, hc_cell_sphere_bound(&plan->task.cell));
    return plan->task.target > 0 ? plan->task.target : floor;
}

static uint64_t iterations_left(const worker *self) {
    uint64_t limit = self->team->plan->iterations, workers = (uint64_t)self->team->lineup.workers;
    if (limit == 0)
        return UINT64_MAX / 2;
    uint64_t share = limit / workers + ((uint64_t)self->index < limit % workers);
    return share - HC_MIN(share, self->portfolio.iterations);
}

static void show_progress(const worker *self, const hc_arm *arm, size_t smallest) {
    const hc_task *task = &self->team->plan->task;
    char name[HC_NAME_SIZE];
    hc_cell_name(&task->cell, name);
    if (smallest == SIZE_MAX)
        hc_run_progress(&task->run, "%s: no cover yet, running %s", name, arm->role.method->name);
    else
        hc_run_progress(&task->run, "%s: %zu words, running %s", name, smallest,
                        arm->role.method->name);
}

static hc_status take_turn(worker *self, hc_arm *arm) {
    team *all = self->team;
    hc_outcome better = {0};
    hc_status status =
        hc_portfolio_play(&self->portfolio, arm, iterations_left(self), &better, &self->error);
    if (status == HC_OK)
        status =
            hc_exchange_post(all->exchange, self->index, better.method ? &better.find.code : NULL,
                             (size_t)(arm - self->portfolio.arms), &self->error);
    if (all->lineup.credited)
        better.method = all->lineup.credited;
    size_t smallest = hc_gate_submit(&all->gate, &better);
    hc_find_clear(&better.find);
    if (status != HC_OK)
        return status;
    if (smallest <= enough(all->plan)) {
        atomic_store(&all->over, true);
        return HC_OK;
    }
    show_progress(self, arm, smallest);
    HC_TRY(hc_gate_work(&all->gate, all->lineup.task.run.threads, &self->error));
    const hc_post *post = hc_exchange_read(all->exchange, self->index);
    return post ? hc_portfolio_adopt(&self->portfolio, post, &self->error) : HC_OK;
}

static bool may_go_on(const worker *self) {
    uint64_t turns = self->team->plan->turns;
    return self->status == HC_OK && (turns == 0 || self->portfolio.turns < turns) &&
           iterations_left(self) > 0 && !hc_run_stopped(&self->team->lineup.task.run);
}

static void *work(void *data) {
    worker *self = data;
    hc_arm *arm;
    while (may_go_on(self) && (arm = hc_portfolio_next(&self->portfolio)))
        self->status = take_turn(self, arm);
    if (self->status != HC_OK)
        atomic_store(&self->team->over, true);
    hc_exchange_leave(self->team->exchange, self->index);
    return NULL;
}

/* The calling thread is worker 0. */
static hc_status run_workers(team *all, hc_error *error) {
    int count = all->lineup.workers, started = 1;
    while (started < count &&
           pthread_create(&all->workers[started].thread, NULL, work, &all->workers[started]) == 0)
        started++;
    if (started < count)
        atomic_store(&all->over, true);
    for (int i = started; i < count; i++)
        hc_exchange_leave(all->exchange, i);
    work(&all->workers[0]);
    for (int i = 1; i < started; i++)
        pthread_join(all->workers[i].thread, NULL);
    if (started < count)
        return HC_FAIL(error, HC_NO_MEMORY, "cannot start %d threads", count);
    for (int i = 0; i < count; i++) {
        if (all->workers[i].status != HC_OK) {
            *error = all->workers[i].error;
            return all->workers[i].status;
        }
    }
    return HC_OK;
}

static hc_status seat_workers(team *all, hc_outcome *start, hc_error *error) {
    const hc_task *task = &all->plan->task;
    bool has_start = task->start && task->start->size > 0;
    if (has_start) {
        HC_TRY(hc_code_copy(&start->find.code, task->start, error));
        hc_code_sort(&start->find.code);
        hc_run run = task->run;
        run.deadline = fmax(run.deadline, hc_clock() + START_GRACE);
        hc_status status = hc_count_uncovered(&start->find.code, task->cell.R, &run,
                                              &start->find.uncovered, error);
        if (status != HC_OK && status != HC_STOPPED &&
            !(status == HC_LIMIT && all->plan->start_is_hint))
            return status;
        has_start = status == HC_OK;
    }
    hc_random seeds = hc_random_from(task->seed);
    for (int i = 0; i < all->lineup.workers; i++) {
        worker *one = &all->workers[i];
        one->team = all;
        one->index = i;
        HC_TRY(hc_portfolio_init(&one->portfolio, &all->lineup, hc_random_next(&seeds),
                                 has_start ? &start->find : NULL, error));
    }
    if (has_start && start->find.uncovered == 0)
        HC_TRY(hc_gate_accept(&all->gate, start, error));
    atomic_store(&all->over, all->gate.smallest <= enough(all->plan));
    return HC_OK;
}

/* An attempt that turns out to cover goes to the gate like any other cover. */
static hc_status collect_nearest(team *all, hc_outcome *nearest, hc_error *error) {
    for (int i = 0; i < all->lineup.workers; i++)
        HC_TRY(hc_portfolio_nearest(&all->workers[i].portfolio, nearest, error));
    if (nearest->find.code.size == 0)
        return HC_OK;
    HC_TRY(hc_gate_count(&all->gate, &nearest->find, all->plan->task.run.threads, error));
    return nearest->find.uncovered == 0 ? hc_gate_accept(&all->gate, nearest, error) : HC_OK;
}

static hc_status search(team *all, hc_search_report *report, hc_error *error) {
    hc_outcome start = {0};
    hc_status status = seat_workers(all, &start, error);
    hc_find_clear(&start.find);
    if (status == HC_OK)
        status = run_workers(all, error);
    /* What was found before a failure is still saved. */
    hc_error later;
    hc_status finished = hc_gate_finish(&all->gate, status == HC_OK ? error : &later);
    HC_TRY(status);
    HC_TRY(finished);
    if (all->gate.smallest > all->plan->task.target)
        return collect_nearest(all, &report->nearest, error);
    return HC_OK;
}

hc_status hc_search_assess(const hc_search_plan *plan, hc_error *error) {
    hc_lineup lineup;
    return hc_lineup_choose(&lineup, plan, error);
}

hc_status hc_search_run(const hc_search_plan *plan, hc_search_report *report, hc_error *error) {
    *report = (hc_search_report){0};
    team all = {.plan = plan};
    HC_TRY(hc_lineup_choose(&all.lineup, plan, error));
    all.lineup.task.run.stop = team_stopped;
    all.lineup.task.run.stop_data = &all;
    all.exchange = hc_exchange_new(all.lineup.workers);
    all.workers = hc_allocate((size_t)all.lineup.workers, sizeof(worker));
    hc_gate_init(&all.gate, plan);
    hc_status status =
        all.exchange && all.workers ? search(&all, report, error) : HC_FAIL_MEMORY(error);
    report->smallest = all.gate.smallest == SIZE_MAX ? 0 : all.gate.smallest;
    hc_outcome_move(&report->cover, &all.gate.verified);
    for (int i = 0; all.workers && i < all.lineup.workers; i++) {
        report->iterations += all.workers[i].portfolio.iterations;
        hc_portfolio_clear(&all.workers[i].portfolio);
    }
    hc_gate_clear(&all.gate);
    hc_exchange_free(all.exchange);
    free(all.workers);
    return status;
}

void hc_search_report_clear(hc_search_report *report) {
    hc_find_clear(&report->cover.find);
    hc_find_clear(&report->nearest.find);
}
