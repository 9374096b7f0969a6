/* The kernels, written once. The file that includes this defines the type `lanes`; WIDTH, LOAD,
 * STORE, SPREAD and FMA for it, GRAM_ROWS (as many sums as fit its registers), and the table's
 * name. */
#include "solver/kernels.h"
#include "solver/kernels_double.h"

/* Double-double, with `low` left to grow until the sum is stored. */
typedef struct pair {
    lanes high, low;
} pair;

static inline pair load(const hc_dd_tile *tile, size_t lane) {
    return (pair){LOAD(tile->high + lane), LOAD(tile->low + lane)};
}

static inline pair spread(hc_dd value) {
    return (pair){SPREAD(value.high), SPREAD(value.low)};
}

static inline pair add(pair sum, lanes high, lanes low) {
    lanes total = sum.high + high, part = total - sum.high;
    return (pair){total, sum.low + (((sum.high - (total - part)) + (high - part)) + low)};
}

static inline pair add_product(pair sum, pair a, pair b) {
    lanes product = a.high * b.high;
    return add(sum, product, FMA(a.low, b.high, FMA(a.high, b.low, FMA(a.high, b.high, -product))));
}

static inline void store(hc_dd_tile *tile, size_t lane, pair sum) {
    lanes high = sum.high + sum.low, part = high - sum.high;
    STORE(tile->high + lane, high);
    STORE(tile->low + lane, (sum.high - (high - part)) + (sum.low - part));
}

static inline pair add_rows(pair sum, const hc_dd_tile *rows, size_t lane, const hc_dd *factors,
                            size_t count) {
    for (size_t r = 0; r < count; r++)
        sum = add_product(sum, load(&rows[r], lane), spread(factors[r]));
    return sum;
}

static void combine(hc_dd_tile *sum, const hc_dd_tile *rows, const hc_dd *factors, size_t count) {
    for (size_t lane = 0; lane < HC_SOLVER_LANES; lane += WIDTH)
        store(sum, lane, add_rows(load(sum, lane), rows, lane, factors, count));
}

static void multiply(hc_dd_tile *sums, const hc_dd_tile *rows, const hc_dd_tile *factor,
                     size_t count) {
    for (size_t r = 0; r < count; r++)
        for (size_t lane = 0; lane < HC_SOLVER_LANES; lane += WIDTH) {
            pair sum = add_product(load(&sums[r], lane), load(&rows[r], lane), load(factor, lane));
            STORE(sums[r].high + lane, sum.high);
            STORE(sums[r].low + lane, sum.low);
        }
}

static void transform(hc_dd_tile *to, const hc_dd_tile *from, const hc_dd *G, const hc_dd *off,
                      int order) {
    const pair zero = spread(hc_dd_from(0));
    hc_dd_tile half[HC_MAX_ORDER]; /* row i of G from */
    for (size_t lane = 0; lane < HC_SOLVER_LANES; lane += WIDTH)
        for (int i = 0; i < order; i++) {
            const hc_dd *row = G + i * order;
            for (int j = 0; j < order; j++) {
                pair sum = add_rows(zero, from + hc_packed(j, 0), lane, row, (size_t)j + 1);
                for (int k = j + 1; k < order; k++)
                    sum = add_product(sum, load(&from[hc_packed(k, j)], lane), spread(row[k]));
                store(&half[j], lane, sum);
            }
            for (int j = 0; j <= i; j++)
                store(&to[hc_packed(i, j)], lane,
                      add_rows(zero, half, lane, j < i ? off + j * order : row, (size_t)order));
        }
}

static void measure(hc_panel *panel, size_t count) {
    for (size_t lane = 0; lane < HC_SOLVER_LANES; lane += WIDTH) {
        lanes sum = SPREAD(0);
        for (size_t r = 0; r < count; r++) {
            lanes high = LOAD(panel->rows[r].high + lane);
            sum = FMA(high, high, sum);
        }
        STORE(panel->norm + lane, sum);
    }
    panel->zero = true;
    for (size_t lane = 0; lane < HC_SOLVER_LANES; lane++) {
        panel->norm[lane] = sqrt(panel->norm[lane]);
        panel->zero = panel->zero && panel->norm[lane] == 0;
    }
}

/* By Cauchy and Schwarz no partial sum passes the product of the norms. A sum that starts at four
 * times that stays within a factor of two of itself, so each step's difference is exact and one
 * more FMA recovers what was rounded off: six operations a product, where add_product has 12. */
static void gram(hc_dd_tile *sums, const hc_panel *left, const hc_panel *right, size_t count) {
    for (size_t lane = 0; lane < HC_SOLVER_LANES; lane += WIDTH)
        for (size_t first = 0; first < HC_SOLVER_LANES; first += GRAM_ROWS) {
            lanes bound = SPREAD(4) * LOAD(right->norm + lane), high[GRAM_ROWS], low[GRAM_ROWS];
            for (size_t i = 0; i < GRAM_ROWS; i++) {
                high[i] = bound * SPREAD(left->norm[first + i]);
                low[i] = SPREAD(0);
            }
            for (size_t r = 0; r < count; r++) {
                pair b = load(&right->rows[r], lane);
#pragma GCC unroll 8
                for (size_t i = 0; i < GRAM_ROWS; i++) {
                    pair a = spread(hc_tile_get(&left->rows[r], first + i));
                    lanes next = FMA(a.high, b.high, high[i]);
                    lanes lost = FMA(a.high, b.high, high[i] - next);
                    low[i] = low[i] + FMA(a.low, b.high, FMA(a.high, b.low, lost));
                    high[i] = next;
                }
            }
            for (size_t i = 0; i < GRAM_ROWS; i++) {
                lanes sum = high[i] - bound * SPREAD(left->norm[first + i]);
                store(&sums[first + i], lane, add(load(&sums[first + i], lane), sum, low[i]));
            }
        }
}

/* Each limb keeps what its offset leaves room for, and passes the rest down without error. */
static inline void accumulate(lanes *limbs, int first, lanes value) {
    for (int limb = first; limb < HC_LIMBS - 1; limb++) {
        lanes next = limbs[limb] + value;
        value = value - (next - limbs[limb]);
        limbs[limb] = next;
    }
    limbs[HC_LIMBS - 1] = limbs[HC_LIMBS - 1] + value;
}

static inline void accumulate_product(lanes *limbs, int first, lanes a, lanes b) {
    lanes product = a * b;
    accumulate(limbs, first, product);
    accumulate(limbs, first + 1, FMA(a, b, -product));
}

static void wide_gram(hc_wide_tile *sums, const hc_panel *left, const hc_panel *right,
                      size_t count) {
    for (size_t lane = 0; lane < HC_SOLVER_LANES; lane += WIDTH)
        for (size_t i = 0; i < HC_SOLVER_LANES; i++) {
            lanes limbs[HC_LIMBS];
            for (int limb = 0; limb < HC_LIMBS; limb++)
                limbs[limb] = LOAD(sums[i].limb[limb] + lane);
            for (size_t r = 0; r < count; r++) {
                pair a = spread(hc_tile_get(&left->rows[r], i)), b = load(&right->rows[r], lane);
                accumulate_product(limbs, 0, a.high, b.high);
                accumulate_product(limbs, 1, a.high, b.low);
                accumulate_product(limbs, 1, a.low, b.high);
                accumulate_product(limbs, 2, a.low, b.low);
            }
            for (int limb = 0; limb < HC_LIMBS; limb++)
                STORE(sums[i].limb[limb] + lane, limbs[limb]);
        }
}

const hc_kernels KERNELS[2] = {
    [HC_KERNELS_DD] = {combine, multiply, transform, measure, gram, wide_gram},
    [HC_KERNELS_DOUBLE] = {double_combine, double_multiply, double_transform, measure, double_gram,
                           wide_gram}};
