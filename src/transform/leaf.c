/* Where the recursion ends: in a tile, or in a subtree that the device transforms. */
#include "transform/state.h"

#include <omp.h>

static size_t gap_of(const hc_branch *branch, int grade) {
    return grade == branch->lowest ? branch->pairing.gap : 0;
}

void hc_transform_sum(const hc_transform *self, const hc_branch *branch, int grade, int count,
                      uint32_t *out, size_t at, size_t length) {
    size_t stride = self->plan.size[branch->axis + 1], gap = gap_of(branch, grade);
    if (!branch->grade[grade]) {
        hc_word_set_tally(&branch->set, self->kernels,
                          (hc_runs){branch->first + at, stride, gap, count}, out + at, false,
                          length);
        return;
    }
    const uint32_t *terms[HC_MAX_ALPHABET] = {0};
    for (int a = 0; a < count; a++)
        terms[a] = branch->grade[grade] + (size_t)a * stride + at;
    if (gap)
        self->kernels->sum_pairs(out + at, terms, count, gap, length);
    else
        self->kernels->sum(out + at, terms, count, length);
}

/* Makes the lowest grade a plain array, if need be in `room`. */
static void gather(const hc_transform *self, hc_branch *branch, uint32_t *room) {
    if (branch->grade[branch->lowest] && !branch->pairing.gap)
        return;
    hc_transform_sum(self, branch, branch->lowest, 1, room, 0, self->plan.size[branch->axis]);
    branch->grade[branch->lowest] = room;
}

static void take_addends(hc_addends *to, const hc_addends *from, int first, int end, size_t at) {
    to->count = end - first;
    for (int k = first; k < end; k++)
        to->terms[k - first] = from->terms[k] + at;
}

/* Hands on the result of the tile that starts `at` words into a branch. */
static void deliver(const hc_transform *self, const hc_branch *branch, size_t at,
                    const uint32_t *result, uint32_t *spare) {
    const hc_pairing *pairing = &branch->pairing;
    size_t length = self->plan.size[self->plan.tile_axis];
    if (!pairing->gap && !branch->out)
        self->sink(self->sink_data, branch->first + at, result, length);
    for (int half = 0; pairing->gap && half < 2; half++) {
        size_t gap = (size_t)half * pairing->gap;
        hc_addends outer;
        take_addends(&outer, &branch->addends, 0, pairing->outer, at);
        for (int k = 0; k < pairing->shifted; k++)
            outer.terms[k] += gap;
        uint32_t *out = branch->out ? branch->out + at + gap : spare;
        self->kernels->unpack(out, result, half, pairing->bias, &outer, length);
        if (!branch->out)
            self->sink(self->sink_data, branch->first + at + gap, out, length);
    }
}

void hc_transform_leaf(hc_transform *self, hc_branch *branch) {
    const hc_transform_worker *own = &self->workers[omp_get_thread_num()];
    const hc_plan *plan = &self->plan;
    uint32_t *room = self->device ? self->device_slab : own->out;
    uint32_t *out = branch->out && !branch->pairing.gap ? branch->out : room;
    gather(self, branch, room);
    hc_addends inner;
    take_addends(&inner, &branch->addends, branch->pairing.outer, branch->addends.count, 0);
    if (self->device) {
        self->status = hc_device_transform(self->device, plan, branch->grade, branch->lowest,
                                           branch->highest, self->error);
        self->paused = self->status != HC_OK;
        if (self->paused)
            return;
        inner.terms[inner.count++] = room;
        self->kernels->sum(out, inner.terms, inner.count, plan->size[branch->axis]);
    } else {
        self->kernels->tile(&self->tile, branch->grade, branch->lowest, branch->highest, &inner,
                            out, own->scratch);
    }
    for (size_t at = 0; at < plan->size[branch->axis]; at += plan->size[plan->tile_axis])
        deliver(self, branch, at, out + at, own->spare);
}
