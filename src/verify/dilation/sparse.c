/* The sparse coordinates (see parts.h), and the threads. A task is a choice of the first symbols;
 * each thread takes its tasks in rising order, so the first holes are among each thread's first. */
#include "verify/dilation/parts.h"

#include "base/memory.h"
#include "verify/coverage.h"

#include <stdatomic.h>
#include <string.h>

enum { LEAST_TASKS = 100 };
/* In cycles: work that is worth a second thread, and work between two looks at the clock. */
static const double THREAD_COST = 4e6, POLL_COST = 2e5;

typedef struct schedule {
    const hc_dilation *job;
    const hc_run *run;
    int task_depth;
    uint64_t tasks, poll_interval;
    atomic_uint_fast64_t next_task;
} schedule;

typedef struct traversal {
    hc_dilation_worker worker;
    const schedule *schedule;
    const hc_dense_kernels *kernels;
    hc_near_group *lists; /* one for each depth */
    uint8_t *arrays, *shared;
    uint64_t visits;
} traversal;

void hc_dilation_note_holes(hc_dilation_worker *worker, hc_word word, uint64_t count) {
    worker->uncovered += count;
    for (; count > 0 && worker->holes.size < worker->job->most_holes && worker->status == HC_OK;
         count--)
        worker->status = hc_code_add(&worker->holes, word++, &worker->error);
}

static uint64_t words_below(const hc_space *space, int depth) {
    return depth == 0 ? space->volume : space->stride[depth - 1];
}

static size_t state_bytes(const hc_dilation_plan *plan, int to_go) {
    return (1 + (size_t)plan->layers[to_go] * plan->places[to_go]) * plan->block_bytes;
}

static void enter(const traversal *self, const hc_near_group *list, size_t count, uint8_t *state) {
    const hc_dilation *job = self->worker.job;
    memcpy(state, job->padding, job->plan.block_bytes);
    memset(state + job->plan.block_bytes, 0,
           state_bytes(&job->plan, job->plan.dense) - job->plan.block_bytes);
    self->kernels->scatter(&self->worker, list, count, state);
}

/* The last sparse coordinate. `kept` is room for another list. */
static void finish_prefix(traversal *self, const hc_near_group *list, size_t count,
                          hc_near_group *kept, hc_word base) {
    const hc_dilation *job = self->worker.job;
    const int depth = job->plan.sparse - 1, dense = job->plan.dense;
    const uint8_t *symbols = job->symbols + (size_t)depth * job->plan.most_groups;
    size_t with_spare = 0;
    for (size_t i = 0; i < count; i++) {
        kept[with_spare] = (hc_near_group){list[i].group, list[i].spare - 1};
        with_spare += list[i].spare > 0;
    }
    enter(self, kept, with_spare, self->shared);
    for (unsigned a = 0; a < job->space->q[depth]; a++, base += job->space->stride[depth]) {
        size_t matches = 0;
        for (size_t i = 0; i < count; i++) {
            kept[matches] = list[i];
            matches += symbols[list[i].group] == a;
        }
        if (with_spare + matches == 0) {
            hc_dilation_note_holes(&self->worker, base, job->space->stride[depth]);
            continue;
        }
        memcpy(self->worker.states[dense], self->shared, state_bytes(&job->plan, dense));
        self->kernels->scatter(&self->worker, kept, matches, self->worker.states[dense]);
        self->kernels->descend(&self->worker, dense, base);
    }
}

/* Visits the words that share the first max(depth, task_depth) symbols with `base`. */
static void walk(traversal *self, int depth, size_t count, hc_word base) {
    const hc_dilation *job = self->worker.job;
    const hc_space *space = job->space;
    hc_near_group *list = self->lists + (size_t)depth * job->groups, *kept = list + job->groups;
    if (self->visits++ % self->schedule->poll_interval == 0 && hc_run_stopped(self->schedule->run))
        self->worker.status = HC_FAIL(&self->worker.error, HC_STOPPED, "stopped while verifying");
    if (count == 0) {
        hc_dilation_note_holes(&self->worker, base,
                               words_below(space, HC_MAX(depth, self->schedule->task_depth)));
        return;
    }
    if (job->plan.sparse == 0) {
        enter(self, list, count, self->worker.states[job->plan.dense]);
        self->kernels->descend(&self->worker, job->plan.dense, base);
        return;
    }
    if (depth == job->plan.sparse - 1) {
        finish_prefix(self, list, count, kept, base);
        return;
    }
    bool fixed = depth < self->schedule->task_depth;
    unsigned first = fixed ? (unsigned)(base / space->stride[depth] % space->q[depth]) : 0;
    unsigned end = fixed ? first + 1 : space->q[depth];
    const uint8_t *symbols = job->symbols + (size_t)depth * job->plan.most_groups;
    for (unsigned a = first; a < end && self->worker.status == HC_OK; a++) {
        size_t left = 0;
        int32_t most_spare = 0;
        for (size_t i = 0; i < count; i++) {
            int32_t spare = list[i].spare - (symbols[list[i].group] != a);
            kept[left] = (hc_near_group){list[i].group, spare};
            left += spare >= 0;
            most_spare = HC_MAX(most_spare, spare);
        }
        if (job->plan.all_radii || most_spare < space->n - depth - 1)
            walk(self, depth + 1, left, base + (a - first) * space->stride[depth]);
    }
}

/* Lays out the arrays, if there is memory for them yet. Returns their size. */
static size_t lay_out(traversal *self) {
    const hc_dilation_plan *plan = &self->worker.job->plan;
    size_t used = plan->sparse > 0 ? state_bytes(plan, plan->dense) : 0;
    self->shared = self->arrays;
    for (int j = 0; j <= plan->dense; j++) {
        if (self->arrays) {
            self->worker.states[j] = self->arrays + used;
            self->worker.unions[j] = self->arrays + used + state_bytes(plan, j);
        }
        used += state_bytes(plan, j) + state_bytes(plan, HC_MAX(j - 1, 0));
    }
    return used;
}

static void work(traversal *self, schedule *all) {
    const hc_dilation *job = all->job;
    *self = (traversal){.worker = {.job = job}, .schedule = all};
    self->kernels =
        HC_VECTOR_PICK(all->run->vector, &hc_dense_portable, &hc_dense_avx2, &hc_dense_avx512);
    self->lists =
        hc_allocate_raw(job->groups * ((size_t)job->plan.sparse + 1), sizeof(hc_near_group));
    self->arrays = hc_allocate(lay_out(self), 1);
    if (self->lists && self->arrays) {
        lay_out(self);
        for (size_t i = 0; i < job->groups; i++)
            self->lists[i] = (hc_near_group){(uint32_t)i, job->R};
    } else {
        self->worker.status = HC_FAIL_MEMORY(&self->worker.error);
    }
    uint64_t task;
    while (self->worker.status == HC_OK && (task = all->next_task++) < all->tasks) {
        if (all->tasks > 1)
            hc_run_progress(all->run, "verifying radius %d by dilation: %.0f%%", job->R,
                            100.0 * (double)task / (double)all->tasks);
        walk(self, 0, job->groups, task * words_below(job->space, all->task_depth));
    }
    if (self->worker.status != HC_OK)
        all->next_task = all->tasks;
    free(self->lists);
    free(self->arrays);
}

static hc_status gather(const hc_dilation_worker *worker, uint64_t *uncovered, uint64_t *within,
                        hc_code *holes, hc_error *error) {
    if (worker->status != HC_OK) {
        *error = worker->error;
        return worker->status;
    }
    *uncovered += worker->uncovered;
    for (int r = 1; within && r < worker->job->R; r++)
        within[r] += worker->within[r];
    for (size_t i = 0; i < worker->holes.size; i++)
        HC_TRY(hc_code_add(holes, worker->holes.words[i], error));
    return HC_OK;
}

static hc_status run_threads(const hc_dilation *job, const hc_run *run, uint64_t *uncovered,
                             uint64_t *within, hc_code *holes, hc_error *error) {
    const hc_dilation_plan *plan = &job->plan;
    uint64_t prefixes = job->space->volume / words_below(job->space, HC_MAX(plan->sparse - 1, 0));
    schedule all = {.job = job, .run = run, .tasks = 1};
    all.poll_interval = 1 + (uint64_t)HC_MIN(POLL_COST * (double)prefixes / plan->cost, POLL_COST);
    while (plan->cost > THREAD_COST && all.task_depth + 1 < plan->sparse &&
           all.tasks < (uint64_t)LEAST_TASKS * (uint64_t)run->threads)
        all.tasks *= job->space->q[all.task_depth++];
    int threads = (int)HC_MIN((uint64_t)run->threads, all.tasks);
    traversal *traversals = hc_allocate_raw((size_t)threads, sizeof *traversals);
    if (!traversals)
        return HC_FAIL_MEMORY(error);
#pragma omp parallel for num_threads(threads) if (threads > 1)
    for (int i = 0; i < threads; i++)
        work(&traversals[i], &all);
    hc_status status = HC_OK;
    for (int i = 0; i < threads; i++) {
        if (status == HC_OK)
            status = gather(&traversals[i].worker, uncovered, within, holes, error);
        hc_code_clear(&traversals[i].worker.holes);
    }
    free(traversals);
    return status;
}

/* With `within`, and R >= 2, it also adds to within[r] the words within r, for 0 < r < R. */
static hc_status dilate(const hc_code *code, int R, size_t most_holes, const hc_run *run,
                        uint64_t *uncovered, uint64_t *within, hc_code *holes, hc_error *error) {
    *uncovered = 0;

    hc_dilation job = {.space = &code->space,
                       .plan = hc_dilation_choose(code, R, within != NULL, run),
                       .R = R,
                       .most_holes = holes ? most_holes : 0};
    HC_TRY(hc_run_require_memory(run, job.plan.shared_bytes + job.plan.worker_bytes * run->threads,
                                 "verifying by dilation", error));
    hc_status status = hc_dilation_prepare(&job, code, error);
    if (status == HC_OK)
        status = run_threads(&job, run, uncovered, within, holes, error);
    hc_dilation_clear(&job);
    if (holes) {
        hc_code_sort(holes);
        holes->size = HC_MIN(holes->size, most_holes);
    }
    return status;
}

hc_status hc_dilate(const hc_code *code, int R, size_t most_holes, const hc_run *run,
                    uint64_t *uncovered, hc_code *holes, hc_error *error) {
    return dilate(code, HC_MIN(R, code->space.n), most_holes, run, uncovered, NULL, holes, error);
}

/* One dilation counts for all the radii at which the code is too small to cover. */
hc_status hc_verify_by_dilation(const hc_code *code, const hc_question *question, const hc_run *run,
                                hc_coverage *coverage, hc_error *error) {
    const int least = hc_dilation_least_radius(code);
    uint64_t within[HC_MAX_LENGTH + 1] = {code->size}, left = code->space.volume - code->size;
    if (question->R < HC_MAX(least, 1) && question->most_holes > 0)
        HC_TRY(hc_dilate(code, question->R, question->most_holes, run, &(uint64_t){0},
                         &coverage->holes, error));
    int r = 0;
    while (left > 0 && r < code->space.n) {
        r = HC_MAX(r + 1, least);
        HC_TRY(dilate(code, r, question->most_holes, run, &left,
                      r == least && r > 1 ? within : NULL,
                      r == question->R ? &coverage->holes : NULL, error));
        within[r] = code->space.volume - left;
    }
    for (int d = 0; d <= r; d++)
        coverage->counts[d] = within[d] - (d > 0 ? within[d - 1] : 0);
    coverage->counted = true;
    return HC_OK;
}
