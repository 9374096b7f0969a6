/* The transform of Marosi (arXiv:2608.19872, section 5), depth first and by marginal sums.
 *
 * Let J_i sum an array along axis i; we say that it puts a star there. Marking a changed symbol
 * by z, an axis acts as (1 - z) + z J_i. Multiplying out, the count within distance R is
 *
 *     g = sum over the sets T of at most R axes of c_|T| J_T f,   c_t = (-1)^(R-t) C(n-t-1, R-t),
 *
 * where f marks the set. J_T f has only q^(n-|T|) distinct entries. So let G_t be what the later
 * axes do to an array that has t stars so far (its grade). Then for each symbol a
 *
 *     G_t(f)[a] = G_t(f[a]) + G_(t+1)(f[*]),
 *
 * and the second term is computed once, in place, and kept as an addend for all q branches. That
 * is (1 + 1/q)^n arrays' worth of additions in all, which is too much for q = 2 or 3. There a
 * level instead merges: it carries one array P_t per grade, and P_t[a] + P_(t-1)[*] goes on.
 *
 * Everything is linear, so counters may wrap modulo 2^32 on the way: a result is at most the size
 * of a ball, which is below 2^32.
 *
 * To pause, the upper levels are cut into numbered steps. Resuming runs through the recursion
 * again, and skips the steps that are done. */
#include "transform/transform.h"

#include "base/memory.h"
#include "transform/tile.h"

#include <omp.h>
#include <string.h>

enum {
    PIECE = 1 << 14,     /* counters that one task sums */
    SUM_STEP = 1 << 21,  /* and one step */
    SLAB_STEP = 1 << 26, /* words of the set that one step reads for a slab */
    SMALLEST_TASK = 1 << 13
};

typedef struct worker {
    uint32_t *level[HC_MAX_LENGTH];
    uint32_t *scratch, *in, *out;
} worker;

struct hc_transform {
    hc_plan plan;
    hc_tile tile;
    hc_run run;
    hc_device *device;
    int device_axis; /* where the device takes over, or -1 */
    uint32_t *device_slab;
    uint32_t *slab;  /* the grades at plan.slab_axis */
    worker *workers; /* the first also has the levels before plan.step_axis */

    hc_word_set set;
    hc_transform_sink *sink;
    void *sink_data;
    uint64_t steps_done, steps_seen, work, allowed;
    bool paused;
    hc_status status;
    hc_error *error;
};

/* A subtree: the arrays over one axis and the later ones. */
typedef struct branch {
    int axis, lowest, highest;
    const uint32_t *grade[HC_GRADES]; /* grade 0 may be NULL, for the set itself */
    hc_word first;                    /* its place in the space, if it has no star */
    uint32_t *out;                    /* NULL for the sink */
    hc_addends addends;
} branch;

hc_status hc_transform_plan(hc_plan *plan, const hc_cell *cell, uint64_t memory, hc_error *error) {
    if (hc_space_ball(&cell->space, cell->R) > UINT32_MAX)
        return HC_FAIL(error, HC_LIMIT, "the transform takes balls of fewer than 2^32 words");
    return hc_plan_init(plan, cell, memory, error);
}

static bool allocate_worker(worker *own, const hc_plan *plan, int first_axis) {
    own->scratch = hc_allocate(hc_plan_tile_counters(plan), sizeof(uint32_t));
    own->in = hc_allocate(plan->size[plan->tile_axis], sizeof(uint32_t));
    own->out = hc_allocate(plan->size[plan->tile_axis], sizeof(uint32_t));
    bool allocated = own->scratch && own->in && own->out;
    for (int axis = first_axis; allocated && axis < plan->tile_axis; axis++) {
        own->level[axis] = hc_allocate_raw(hc_plan_level_counters(plan, axis), sizeof(uint32_t));
        allocated = own->level[axis] != NULL;
    }
    return allocated;
}

hc_status hc_transform_open(hc_transform **transform, const hc_plan *plan, const hc_run *run,
                            hc_device *device, hc_error *error) {
    HC_TRY(hc_run_require_memory(run, (double)(plan->shared_bytes + plan->worker_bytes),
                                 "the transform", error));
    hc_transform *self = hc_allocate(1, sizeof *self);
    if (!self)
        return HC_FAIL_MEMORY(error);
    *self = (hc_transform){.plan = *plan, .run = *run, .device = device, .device_axis = -1};
    uint64_t room = (run->memory - plan->shared_bytes) / plan->worker_bytes;
    bool alone = device || plan->tile_axis == 0;
    self->run.threads = alone ? 1 : (int)HC_MIN((uint64_t)run->threads, room);
    hc_tile_init(&self->tile, &self->plan, hc_transform_kernels_for(run->vector));
    size_t grades = plan->slab_axis > 0 ? (size_t)hc_plan_grades(plan, plan->slab_axis) : 0;
    self->slab = hc_allocate_raw(grades * hc_padded(plan->size[plan->slab_axis]), sizeof(uint32_t));
    self->workers = hc_allocate((size_t)self->run.threads, sizeof(worker));
    bool allocated = self->slab && self->workers;
    for (int i = 0; allocated && i < self->run.threads; i++)
        allocated = allocate_worker(&self->workers[i], plan, i ? plan->step_axis : plan->slab_axis);
    hc_status status = allocated ? HC_OK : HC_FAIL_MEMORY(error);
    if (status == HC_OK && device)
        status = hc_device_plan(device, plan, &self->device_axis, &self->device_slab, error);
    if (status == HC_OK)
        *transform = self;
    else
        hc_transform_close(self);
    return status;
}

void hc_transform_close(hc_transform *transform) {
    if (!transform)
        return;
    for (int i = 0; transform->workers && i < transform->run.threads; i++) {
        worker *own = &transform->workers[i];
        for (int axis = 0; axis < transform->plan.tile_axis; axis++)
            free(own->level[axis]);
        free(own->scratch);
        free(own->in);
        free(own->out);
    }
    free(transform->workers);
    free(transform->slab);
    free(transform);
}

void hc_transform_begin(hc_transform *transform, hc_word_set set, hc_transform_sink *sink,
                        void *data) {
    transform->set = set;
    transform->sink = sink;
    transform->sink_data = data;
    transform->steps_done = 0;
}

/* Whether the next step is to be done now. */
static bool take_step(hc_transform *self, double work) {
    if (self->paused || self->steps_seen++ < self->steps_done)
        return false;
    self->paused = self->work >= self->allowed || hc_run_stopped(&self->run);
    if (self->paused)
        return false;
    self->steps_done++;
    self->work += (uint64_t)work + 1;
    return true;
}

/* A sum of arrays; if the first is NULL, of slices of the set that start at `first`. */
typedef struct summation {
    const uint32_t *terms[HC_MAX_ALPHABET];
    int count;
    hc_word first;
    uint32_t *out;
} summation;

static void sum_piece(const hc_transform *self, const summation *sum, uint64_t stride, size_t at,
                      size_t length) {
    if (!sum->terms[0]) {
        hc_word_set_tally(&self->set, self->tile.kernels, sum->first + at, stride, sum->count,
                          sum->out + at, false, length);
        return;
    }
    const uint32_t *terms[HC_MAX_ALPHABET];
    for (int k = 0; k < sum->count; k++)
        terms[k] = sum->terms[k] + at;
    self->tile.kernels->sum(sum->out + at, terms, sum->count, length);
}

static void sum_level(hc_transform *self, int axis, const summation *sum) {
    size_t length = self->plan.size[axis + 1];
    for (size_t first = 0; first < length; first += SUM_STEP) {
        size_t end = HC_MIN(length, first + SUM_STEP);
        if (axis < self->plan.step_axis &&
            !take_step(self, 2 * HC_SUM_WORK * sum->count * (double)(end - first)))
            continue;
        if (self->run.threads == 1 || length <= PIECE) {
            sum_piece(self, sum, length, first, end - first);
            continue;
        }
#pragma omp taskloop
        for (size_t at = first; at < end; at += PIECE)
            sum_piece(self, sum, length, at, HC_MIN(end - at, (size_t)PIECE));
    }
}

/* A task that waits runs only its own descendants meanwhile, so a buffer for each thread and
 * level is enough. */
static uint32_t *level_array(const hc_transform *self, int axis, int place) {
    const worker *own = &self->workers[axis < self->plan.step_axis ? 0 : omp_get_thread_num()];
    return own->level[axis] + (size_t)place * hc_padded(self->plan.size[axis + 1]);
}

static void find_stars(hc_transform *self, const branch *node, branch *stars) {
    int axis = node->axis;
    stars->axis = axis + 1;
    stars->lowest = node->lowest + 1;
    stars->highest = HC_MIN(node->highest + 1, self->plan.R);
    stars->first = 0;
    stars->out = level_array(self, axis, 0);
    stars->addends.count = 0;
    for (int t = stars->lowest; t <= stars->highest; t++) {
        summation sum = {.count = self->plan.q[axis], .first = node->first};
        for (int a = 0; node->grade[t - 1] && a < sum.count; a++)
            sum.terms[a] = node->grade[t - 1] + (size_t)a * self->plan.size[axis + 1];
        stars->grade[t] = sum.out = level_array(self, axis, t - stars->lowest);
        sum_level(self, axis, &sum);
    }
}

/* The part of a branch that starts `at` words in. */
static void narrow_branch(const branch *node, size_t at, branch *part) {
    part->lowest = node->lowest;
    part->highest = node->highest;
    for (int t = node->lowest; t <= node->highest; t++)
        part->grade[t] = node->grade[t] ? node->grade[t] + at : NULL;
    part->first = node->first + at;
    part->out = node->out ? node->out + at : NULL;
    part->addends.count = node->addends.count;
    for (int k = 0; k < node->addends.count; k++)
        part->addends.terms[k] = node->addends.terms[k] + at;
}

static void descend(hc_transform *self, branch *node);

static void follow_symbol(hc_transform *self, const branch *node, const branch *stars, int a) {
    int axis = node->axis;
    branch next;
    next.axis = axis + 1;
    narrow_branch(node, (size_t)a * self->plan.size[axis + 1], &next);
    if (hc_plan_merges(&self->plan, axis)) {
        for (int t = stars->lowest; t <= node->highest; t++) {
            int place = hc_plan_grades(&self->plan, axis) + t - stars->lowest;
            summation sum = {
                {next.grade[t], stars->grade[t]}, 2, 0, level_array(self, axis, place)};
            sum_level(self, axis, &sum);
            next.grade[t] = sum.out;
        }
        if (stars->highest > node->highest)
            next.grade[++next.highest] = stars->grade[stars->highest];
    } else if (stars->lowest <= stars->highest) {
        next.addends.terms[next.addends.count++] = stars->out;
    }
    descend(self, &next);
}

static void transform_tile(const hc_transform *self, branch *node) {
    const worker *own = &self->workers[omp_get_thread_num()];
    size_t length = self->plan.size[node->axis];
    uint32_t *out = node->out ? node->out : own->out;
    for (int t = node->lowest; t <= node->highest; t++) {
        const uint32_t *in = node->grade[t] ? node->grade[t] : own->in;
        if (!node->grade[t])
            hc_word_set_tally(&self->set, self->tile.kernels, node->first, 0, 1, own->in, false,
                              length);
        hc_tile_transform(&self->tile, in, t, &node->addends, out, own->scratch);
        node->addends.terms[0] = out;
        node->addends.count = 1;
    }
    if (!node->out)
        self->sink(self->sink_data, node->first, out, length);
}

static void transform_on_device(hc_transform *self, branch *node) {
    size_t length = self->plan.size[node->axis], tile = self->plan.size[self->plan.tile_axis];
    uint32_t *slab = self->device_slab, *out = node->out ? node->out : slab;
    if (!node->grade[node->lowest]) {
        hc_word_set_tally(&self->set, self->tile.kernels, node->first, 0, 1, slab, false, length);
        node->grade[0] = slab;
    }
    self->status = hc_device_transform(self->device, &self->plan, node->grade, node->lowest,
                                       node->highest, self->error);
    self->paused = self->status != HC_OK;
    if (self->paused)
        return;
    node->addends.terms[node->addends.count++] = slab;
    self->tile.kernels->sum(out, node->addends.terms, node->addends.count, length);
    for (size_t at = 0; !node->out && at < length; at += tile)
        self->sink(self->sink_data, node->first + at, out + at, tile);
}

static void descend(hc_transform *self, branch *node) {
    const hc_plan *plan = &self->plan;
    int axis = node->axis;
    if (axis == plan->step_axis &&
        !take_step(self, (double)plan->size[axis] *
                             hc_plan_work(plan, axis, node->lowest, node->highest)))
        return;
    if (axis == self->device_axis) {
        transform_on_device(self, node);
        return;
    }
    if (axis == plan->tile_axis) {
        transform_tile(self, node);
        return;
    }
    branch stars;
    find_stars(self, node, &stars);
    if (!hc_plan_merges(plan, axis) && stars.lowest <= stars.highest)
        descend(self, &stars);
    if (axis < plan->step_axis || self->run.threads == 1 || plan->size[axis + 1] < SMALLEST_TASK) {
        for (int a = 0; a < plan->q[axis] && !self->paused; a++)
            follow_symbol(self, node, &stars, a);
        return;
    }
#pragma omp taskloop grainsize(1) shared(stars)
    for (int a = 0; a < plan->q[axis]; a++)
        follow_symbol(self, node, &stars, a);
}

/* Counts the words of the set by their distance d from the slab on its axes. Each lies in
 * C(k-d, t-d) of the sums with t stars on those k axes, which Pascal's rule supplies. */
static void fill_slab(const hc_transform *self, hc_word slab, size_t at, size_t length) {
    const hc_plan *plan = &self->plan;
    int k = plan->slab_axis, highest = HC_MIN(k, plan->R);
    uint32_t *grade[HC_GRADES];
    for (int t = 0; t <= highest; t++) {
        grade[t] = self->slab + (size_t)t * hc_padded(plan->size[k]) + at;
        memset(grade[t], 0, length * sizeof(uint32_t));
    }
    for (hc_word other = 0; other < plan->size[0]; other += plan->size[k]) {
        int d = 0;
        for (int i = 1; i <= k; i++)
            d += other % plan->size[i - 1] / plan->size[i] !=
                 slab % plan->size[i - 1] / plan->size[i];
        if (d <= highest)
            hc_word_set_tally(&self->set, self->tile.kernels, other + at, 0, 1, grade[d], true,
                              length);
    }
    for (int i = 1; i <= k; i++)
        for (int t = HC_MIN(i, highest); t > 0; t--)
            self->tile.kernels->sum(grade[t], (const uint32_t *[]){grade[t], grade[t - 1]}, 2,
                                    length);
}

static void transform_slab(hc_transform *self, hc_word slab) {
    const hc_plan *plan = &self->plan;
    branch root = {.axis = plan->slab_axis, .first = slab};
    size_t length = plan->size[root.axis], slabs = plan->size[0] / length;
    for (size_t first = 0; slabs > 1 && first < length; first += SLAB_STEP / slabs) {
        size_t end = HC_MIN(length, first + SLAB_STEP / slabs);
        if (!take_step(self, HC_TALLY_WORK * (double)(slabs * (end - first))))
            continue;
#pragma omp taskloop
        for (size_t at = first; at < end; at += PIECE)
            fill_slab(self, slab, at, HC_MIN(end - at, (size_t)PIECE));
    }
    root.highest = HC_MIN(root.axis, plan->R);
    for (int t = 0; slabs > 1 && t <= root.highest; t++)
        root.grade[t] = self->slab + (size_t)t * hc_padded(length);
    descend(self, &root);
}

hc_status hc_transform_advance(hc_transform *transform, uint64_t *work, uint64_t allowed,
                               bool *finished, hc_error *error) {
    const hc_plan *plan = &transform->plan;
    transform->work = *work;
    transform->allowed = allowed;
    transform->steps_seen = 0;
    transform->paused = false;
    transform->status = HC_OK;
    transform->error = error;
#pragma omp parallel num_threads(transform->run.threads)
#pragma omp master
    for (hc_word slab = 0; slab < plan->size[0] && !transform->paused;
         slab += plan->size[plan->slab_axis])
        transform_slab(transform, slab);
    *work = transform->work;
    *finished = !transform->paused;
    return transform->status;
}
