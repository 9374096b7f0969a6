/* The dense and inner coordinates (see parts.h), compiled once for each vector path. The including
 * file defines LANE_BYTES and the kernel's name, DENSE_KERNEL. */
#include "verify/dilation/parts.h"

#include <string.h>

typedef uint64_t lane __attribute__((vector_size(LANE_BYTES), may_alias));

static inline bool lane_full(lane bits) {
    uint64_t all = UINT64_MAX;
    for (size_t i = 0; i < LANE_BYTES / sizeof all; i++)
        all &= bits[i];
    return all == UINT64_MAX;
}

static inline void or_into(lane *to, const lane *from, size_t lanes) {
    for (size_t i = 0; i < lanes; i++)
        to[i] |= from[i];
}

static void scatter(hc_dilation_worker *worker, const hc_survivor *list, size_t count) {
    const hc_dilation *job = worker->job;
    const int dense = job->plan.dense, inner = job->plan.inner;
    const size_t width = job->plan.block_bytes / LANE_BYTES, bits = job->plan.bits;
    const size_t layer_lanes = job->plan.places[dense] * width;
    const lane *balls = (const lane *)job->balls;
    const uint32_t *first = job->first, *tails = job->tails;
    lane *layers = (lane *)worker->layers[dense], *floor = (lane *)worker->floor[dense];
    for (const hc_survivor *next = list; next < list + count; next++) {
        const int spare = next->spare, last = HC_MIN(spare, dense);
        for (uint32_t i = first[next->group], end = first[next->group + 1]; i < end; i++) {
            size_t bit = tails[i] & ((1U << HC_BLOCK_BITS_LOG) - 1);
            lane *block = layers + (tails[i] >> HC_BLOCK_BITS_LOG) * width;
            for (int t = 0; t <= last; t++, block += layer_lanes)
                or_into(t == dense ? floor : block,
                        balls + ((size_t)HC_MIN(spare - t, inner) * bits + bit) * width, width);
        }
    }
}

static void count_block(hc_dilation_worker *worker, const uint8_t *block, hc_word base) {
    for (size_t at = 0; at < worker->job->plan.bits; at += 64) {
        uint64_t missing;
        memcpy(&missing, block + at / 8, sizeof missing);
        missing = ~missing;
        for (; missing && worker->holes.size < worker->job->most_holes; missing &= missing - 1)
            hc_dilation_note_holes(worker, base + at + (size_t)__builtin_ctzll(missing), 1);
        worker->uncovered += (uint64_t)__builtin_popcountll(missing);
    }
}

/* to = start | all of `count` rows. Returns whether that is full. */
static inline bool fold(lane *to, const lane *start, const lane *rows, size_t count, size_t width) {
    lane all = ~(lane){0};
    for (size_t i = 0; i < width; i++) {
        lane sum = start[i];
        for (size_t row = 0; row < count; row++)
            sum |= rows[row * width + i];
        to[i] = sum;
        all &= sum;
    }
    return lane_full(all);
}

/* With two coordinates to go, whether the line of blocks `own` | `shared` | `floor` is full. */
static inline bool line_full(const lane *own, const lane *shared, const lane *floor, size_t blocks,
                             size_t width) {
    lane all = ~(lane){0};
    for (size_t i = 0; i < width; i++) {
        lane common = ~(lane){0};
        for (size_t at = i; at < blocks * width; at += width)
            common &= own[at] | shared[at];
        all &= common | floor[i];
    }
    return lane_full(all);
}

static void descend(hc_dilation_worker *worker, int to_go, hc_word base) {
    const hc_dilation_plan *plan = &worker->job->plan;
    if (to_go == 0) {
        count_block(worker, worker->floor[0], base);
        return;
    }
    const size_t width = plan->block_bytes / LANE_BYTES, places = plan->places[to_go - 1];
    const size_t q = worker->job->space->q[plan->sparse + plan->dense - to_go];
    const size_t slice = places * width, count = (size_t)plan->layers[to_go];
    const lane *layers = (lane *)worker->layers[to_go], *floor = (lane *)worker->floor[to_go];
    lane *unions = (lane *)worker->unions[to_go], *child = (lane *)worker->layers[to_go - 1];
    lane *child_floor = (lane *)worker->floor[to_go - 1];
    for (size_t t = 1; t < count; t++) {
        const lane *layer = layers + t * q * slice;
        fold(unions + (t - 1) * slice, layer, layer + slice, q - 1, slice);
    }
    for (size_t a = 0; a < q; a++) {
        const lane *last = layers + ((count - 1) * q + a) * slice;
        if (fold(child_floor, floor, last, count == (size_t)to_go ? places : 0, width))
            continue;
        if (to_go == 2 && line_full(layers + a * slice, unions, child_floor, places, width))
            continue;
        for (size_t t = 0; t < (size_t)plan->layers[to_go - 1]; t++) {
            const lane *own = layers + (t * q + a) * slice;
            for (size_t i = 0; i < slice; i++)
                child[t * slice + i] = own[i] | unions[t * slice + i];
        }
        descend(worker, to_go - 1, base + a * places * plan->bits);
    }
}

void DENSE_KERNEL(hc_dilation_worker *worker, const hc_survivor *list, size_t count, hc_word base) {
    const hc_dilation_plan *plan = &worker->job->plan;
    memset(worker->layers[plan->dense], 0,
           (size_t)plan->layers[plan->dense] * plan->places[plan->dense] * plan->block_bytes);
    memcpy(worker->floor[plan->dense], worker->job->padding, plan->block_bytes);
    scatter(worker, list, count);
    descend(worker, plan->dense, base);
}
