/* The kernels in plain doubles, as a part of kernels_body.h. */
#include "solver/kernels.h"

/* Two sums, so that each FMA need not wait for the one before. */
static inline lanes double_sum(const hc_dd_tile *rows, size_t lane, const hc_dd *factors,
                               size_t count) {
    lanes even = SPREAD(0), odd = even;
    size_t r = 0;
    for (; r + 1 < count; r += 2) {
        even = FMA(LOAD(rows[r].high + lane), SPREAD(factors[r].high), even);
        odd = FMA(LOAD(rows[r + 1].high + lane), SPREAD(factors[r + 1].high), odd);
    }
    if (r < count)
        even = FMA(LOAD(rows[r].high + lane), SPREAD(factors[r].high), even);
    return even + odd;
}

static void double_combine(hc_dd_tile *sum, const hc_dd_tile *rows, const hc_dd *factors,
                           size_t count) {
    for (size_t lane = 0; lane < HC_SOLVER_LANES; lane += WIDTH)
        STORE(sum->high + lane, LOAD(sum->high + lane) + double_sum(rows, lane, factors, count));
}

static void double_multiply(hc_dd_tile *sums, const hc_dd_tile *rows, const hc_dd_tile *factor,
                            size_t count) {
    for (size_t r = 0; r < count; r++)
        for (size_t lane = 0; lane < HC_SOLVER_LANES; lane += WIDTH)
            STORE(sums[r].high + lane, FMA(LOAD(rows[r].high + lane), LOAD(factor->high + lane),
                                           LOAD(sums[r].high + lane)));
}

static void double_transform(hc_dd_tile *to, const hc_dd_tile *from, const hc_dd *G,
                             const hc_dd *off, int order) {
    hc_dd_tile half[HC_MAX_ORDER]; /* row i of G from */
    for (size_t lane = 0; lane < HC_SOLVER_LANES; lane += WIDTH)
        for (int i = 0; i < order; i++) {
            const hc_dd *row = G + i * order;
            const hc_dd_tile *entry = from;
            for (int j = 0; j < order; j++, entry++) {
                lanes sum = SPREAD(0), factor = SPREAD(row[j].high);
                for (int k = 0; k < j; k++, entry++) {
                    lanes value = LOAD(entry->high + lane);
                    sum = FMA(value, SPREAD(row[k].high), sum);
                    STORE(half[k].high + lane, FMA(value, factor, LOAD(half[k].high + lane)));
                }
                STORE(half[j].high + lane, FMA(LOAD(entry->high + lane), factor, sum));
            }
            for (int j = 0; j <= i; j++)
                STORE(to[hc_packed(i, j)].high + lane,
                      double_sum(half, lane, j < i ? off + j * order : row, (size_t)order));
        }
}

/* Each pass over the rows keeps eight vectors of sums in registers, from as few loads as it can. */
static void double_gram(hc_dd_tile *sums, const hc_panel *left, const hc_panel *right,
                        size_t count) {
    enum { VECTORS = WIDTH < HC_SOLVER_LANES ? 2 : 1, ROWS = HC_SOLVER_LANES / VECTORS };
    for (size_t lane = 0; lane < HC_SOLVER_LANES; lane += VECTORS * WIDTH)
        for (size_t first = 0; first < HC_SOLVER_LANES; first += ROWS) {
            lanes high[HC_SOLVER_LANES];
            for (size_t i = 0; i < HC_SOLVER_LANES; i++)
                high[i] = LOAD(sums[first + i % ROWS].high + lane + i / ROWS * WIDTH);
            for (size_t r = 0; r < count; r++)
#pragma GCC unroll 8
                for (size_t i = 0; i < HC_SOLVER_LANES; i++)
                    high[i] = FMA(SPREAD(left->rows[r].high[first + i % ROWS]),
                                  LOAD(right->rows[r].high + lane + i / ROWS * WIDTH), high[i]);
            for (size_t i = 0; i < HC_SOLVER_LANES; i++)
                STORE(sums[first + i % ROWS].high + lane + i / ROWS * WIDTH, high[i]);
        }
}
