/* The sparse coordinates (see parts.h), and the threads. A task is a choice of the first symbols;
 * each thread takes its tasks in rising order, so the first holes are among each thread's first. */
#include "verify/dilation/parts.h"

#include "base/memory.h"
#include "verify/coverage.h"

#include <stdatomic.h>

enum { LEAST_TASKS = 100 };
/* In cycles: work that is worth a second thread, and work between two looks at the clock. */
static const double THREAD_COST = 4e6, POLL_COST = 2e5;

typedef struct team {
    const hc_dilation *job;
    const hc_run *run;
    int task_depth;
    uint64_t tasks, poll_interval;
    atomic_uint_fast64_t next_task;
} team;

typedef struct walker {
    hc_dilation_worker worker;
    const team *team;
    hc_dense_kernel *kernel;
    hc_survivor *lists; /* one for each depth */
    uint8_t *arrays;
    uint64_t visits;
} walker;

void hc_dilation_note_holes(hc_dilation_worker *worker, hc_word word, uint64_t count) {
    worker->uncovered += count;
    for (; count > 0 && worker->holes.size < worker->job->most_holes && worker->status == HC_OK;
         count--)
        worker->status = hc_code_add(&worker->holes, word++, &worker->error);
}

static uint64_t words_below(const hc_space *space, int depth) {
    return depth == 0 ? space->volume : space->stride[depth - 1];
}

/* Visits the words that share the first max(depth, task_depth) symbols with `base`. */
static void walk(walker *self, int depth, size_t count, hc_word base) {
    const hc_dilation *job = self->worker.job;
    const hc_space *space = job->space;
    hc_survivor *list = self->lists + (size_t)depth * job->groups, *kept = list + job->groups;
    if (self->visits++ % self->team->poll_interval == 0 && hc_run_stopped(self->team->run))
        self->worker.status = HC_FAIL(&self->worker.error, HC_STOPPED, "stopped while verifying");
    if (count == 0) {
        hc_dilation_note_holes(&self->worker, base,
                               words_below(space, HC_MAX(depth, self->team->task_depth)));
        return;
    }
    if (depth == job->plan.sparse) {
        self->kernel(&self->worker, list, count, base);
        return;
    }
    bool fixed = depth < self->team->task_depth;
    unsigned first = fixed ? (unsigned)(base / space->stride[depth] % space->q[depth]) : 0;
    unsigned end = fixed ? first + 1 : space->q[depth];
    const uint8_t *symbols = job->symbols + (size_t)depth * job->plan.most_groups;
    for (unsigned a = first; a < end && self->worker.status == HC_OK; a++) {
        size_t left = 0;
        int32_t most_spare = 0;
        for (size_t i = 0; i < count; i++) {
            int32_t spare = list[i].spare - (symbols[list[i].group] != a);
            kept[left] = (hc_survivor){list[i].group, spare};
            left += spare >= 0;
            most_spare = HC_MAX(most_spare, spare);
        }
        if (most_spare < space->n - depth - 1)
            walk(self, depth + 1, left, base + (a - first) * space->stride[depth]);
    }
}

/* Lays out the worker's arrays from `memory`, if that is not NULL. Returns their size. */
static size_t lay_out(hc_dilation_worker *worker, uint8_t *memory) {
    const hc_dilation_plan *plan = &worker->job->plan;
    size_t used = 0;
    for (int j = 0; j <= plan->dense; j++) {
        size_t bytes_a_place = (size_t)plan->layers[j] * plan->block_bytes;
        size_t layers = used + plan->block_bytes, unions = layers + bytes_a_place * plan->places[j];
        if (memory) {
            worker->floor[j] = memory + used;
            worker->layers[j] = memory + layers;
            worker->unions[j] = memory + unions;
        }
        used = unions + (j > 0 ? bytes_a_place * plan->places[j - 1] : 0);
    }
    return used;
}

static void work(walker *self, team *all) {
    const hc_dilation *job = all->job;
    *self = (walker){.worker = {.job = job}, .team = all};
    self->kernel =
        HC_VECTOR_PICK(all->run->vector, hc_dense_portable, hc_dense_avx2, hc_dense_avx512);
    self->lists =
        hc_allocate_raw(job->groups * ((size_t)job->plan.sparse + 1), sizeof(hc_survivor));
    self->arrays = hc_allocate(lay_out(&self->worker, NULL), 1);
    if (self->lists && self->arrays) {
        lay_out(&self->worker, self->arrays);
        for (size_t i = 0; i < job->groups; i++)
            self->lists[i] = (hc_survivor){(uint32_t)i, job->R};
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

static hc_status gather(const hc_dilation_worker *worker, uint64_t *uncovered, hc_code *holes,
                        hc_error *error) {
    if (worker->status != HC_OK) {
        *error = worker->error;
        return worker->status;
    }
    *uncovered += worker->uncovered;
    for (size_t i = 0; i < worker->holes.size; i++)
        HC_TRY(hc_code_add(holes, worker->holes.words[i], error));
    return HC_OK;
}

static hc_status share_out(const hc_dilation *job, const hc_run *run, uint64_t *uncovered,
                           hc_code *holes, hc_error *error) {
    const hc_dilation_plan *plan = &job->plan;
    uint64_t prefixes = job->space->volume / words_below(job->space, plan->sparse);
    team all = {.job = job, .run = run, .tasks = 1};
    all.poll_interval = 1 + (uint64_t)HC_MIN(POLL_COST * (double)prefixes / plan->cost, POLL_COST);
    while (plan->cost > THREAD_COST && all.task_depth < plan->sparse &&
           all.tasks < (uint64_t)LEAST_TASKS * (uint64_t)run->threads)
        all.tasks *= job->space->q[all.task_depth++];
    int threads = (int)HC_MIN((uint64_t)run->threads, all.tasks);
    walker *walkers = hc_allocate_raw((size_t)threads, sizeof *walkers);
    if (!walkers)
        return HC_FAIL_MEMORY(error);
#pragma omp parallel for num_threads(threads) if (threads > 1)
    for (int i = 0; i < threads; i++)
        work(&walkers[i], &all);
    hc_status status = HC_OK;
    for (int i = 0; i < threads; i++) {
        if (status == HC_OK)
            status = gather(&walkers[i].worker, uncovered, holes, error);
        hc_code_clear(&walkers[i].worker.holes);
    }
    free(walkers);
    return status;
}

hc_status hc_dilate(const hc_code *code, int R, size_t most_holes, const hc_run *run,
                    uint64_t *uncovered, hc_code *holes, hc_error *error) {
    *uncovered = 0;
    R = HC_MIN(R, code->space.n);
    hc_dilation job = {.space = &code->space,
                       .plan = hc_dilation_choose(code, R, run),
                       .R = R,
                       .most_holes = holes ? most_holes : 0};
    HC_TRY(hc_run_require_memory(run, job.plan.shared_bytes + job.plan.worker_bytes * run->threads,
                                 "verifying by dilation", error));
    hc_status status = hc_dilation_prepare(&job, code, error);
    if (status == HC_OK)
        status = share_out(&job, run, uncovered, holes, error);
    hc_dilation_clear(&job);
    if (holes) {
        hc_code_sort(holes);
        holes->size = HC_MIN(holes->size, most_holes);
    }
    return status;
}

hc_status hc_verify_by_dilation(const hc_code *code, const hc_question *question, const hc_run *run,
                                hc_coverage *coverage, hc_error *error) {
    uint64_t left = code->space.volume;
    for (int r = 0; left > 0 && r <= code->space.n; r++) {
        uint64_t before = left;
        bool listing = r == question->R && question->most_holes > 0;
        if (r == 0 && !listing)
            left -= code->size;
        else
            HC_TRY(hc_dilate(code, r, question->most_holes, run, &left,
                             listing ? &coverage->holes : NULL, error));
        coverage->counts[r] = before - left;
    }
    coverage->counted = true;
    return HC_OK;
}
