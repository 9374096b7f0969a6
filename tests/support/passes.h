/* The transform as Marosi (arXiv:2608.19872, section 5.1) states it: R + 1 arrays of 32-bit
 * counts, and one pass over them for each axis. It is the oracle of the tests and the baseline of
 * the benchmark, and so is made quick: threaded, vectorised, and with all grades of a piece done
 * while it is in the cache, so that an axis reads and writes memory once. */
#ifndef TESTS_SUPPORT_PASSES_H
#define TESTS_SUPPORT_PASSES_H

#include "space/space.h"

#include <stddef.h>

#ifndef PASSES_TARGET
#define PASSES_TARGET
#endif

enum { PASS_PIECE = 1024, PASS_SHORT_STRIDE = 16 };

/* Updates `width` neighbouring fibres of one grade from the grade below. */
static inline void pass_fibres(uint32_t *restrict grade, const uint32_t *restrict below, size_t q,
                               size_t stride, size_t width) {
    uint32_t sum[PASS_PIECE];
    for (size_t i = 0; i < width; i++)
        sum[i] = below[i];
    for (size_t a = 1; a < q; a++)
        for (size_t i = 0; i < width; i++)
            sum[i] += below[a * stride + i];
    for (size_t a = 0; a < q; a++)
        for (size_t i = 0; i < width; i++)
            grade[a * stride + i] += sum[i] - below[a * stride + i];
}

/* The same for a run of whole fibres that are too close together for that to fill a vector. */
static inline void pass_close_fibres(uint32_t *restrict grade, const uint32_t *restrict below,
                                     size_t q, size_t stride, size_t length) {
    uint32_t sums[PASS_PIECE + PASS_SHORT_STRIDE], window[PASS_PIECE + PASS_SHORT_STRIDE] = {0};
    for (size_t a = 0; a < q; a++)
        for (size_t i = 0; i < length - (q - 1) * stride; i++)
            window[i] += below[a * stride + i];
    for (size_t first = 0; first < length; first += q * stride)
        if (stride == 1)
            for (size_t a = 0; a < q; a += PASS_SHORT_STRIDE)
                for (size_t i = 0; i < PASS_SHORT_STRIDE; i++)
                    sums[first + a + i] = window[first];
        else
            for (size_t a = 0; a < q; a++)
                for (size_t i = 0; i < PASS_SHORT_STRIDE; i++)
                    sums[first + a * stride + i] = window[first + i];
    for (size_t i = 0; i < length; i++)
        grade[i] += sums[i] - below[i];
}

/* grades[0] marks the set and the others are zero. Leaves in grades[d] the counts at distance d. */
PASSES_TARGET static void paper_passes(const hc_cell *cell, uint32_t *const *grades, int threads) {
    size_t volume = cell->space.volume;
    for (int axis = 0; axis < cell->space.n; axis++) {
        size_t q = cell->space.q[axis], stride = cell->space.stride[axis], span = q * stride;
        bool close = stride < PASS_SHORT_STRIDE;
        size_t run = close ? PASS_PIECE / span * span : span;
        size_t pieces = (stride + PASS_PIECE - 1) / PASS_PIECE;
#pragma omp parallel for num_threads(threads)
        for (size_t job = 0; job < (volume + run - 1) / run * pieces; job++) {
            size_t offset = job % pieces * PASS_PIECE, first = job / pieces * run + offset;
            for (int d = cell->R; d > 0; d--)
                if (close)
                    pass_close_fibres(grades[d] + first, grades[d - 1] + first, q, stride,
                                      HC_MIN(run, volume - first));
                else
                    pass_fibres(grades[d] + first, grades[d - 1] + first, q, stride,
                                HC_MIN(stride - offset, (size_t)PASS_PIECE));
        }
    }
}

#endif
