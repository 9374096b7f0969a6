/* The solver's inner loops, on tiles: eight neighbouring columns of a row, in double-double.
 * No lane ever meets another, so every vector path gives the same bits. */
#pragma once

#include "solver/double_double.h"

#include <stdbool.h>
#include <stddef.h>

enum { HC_SOLVER_LANES = 8, HC_MAX_ORDER = 35, HC_LIMBS = 4 };

/* Each limb of a wide sum but the last holds an offset, this much of the one before. */
#define HC_LIMB_RATIO 0x1p-40

typedef struct hc_dd_tile {
    double high[HC_SOLVER_LANES], low[HC_SOLVER_LANES];
} hc_dd_tile;

/* Eight sums in quad-double. */
typedef struct hc_wide_tile {
    double limb[HC_LIMBS][HC_SOLVER_LANES];
} hc_wide_tile;

/* Rows of one tile, with the Euclidean norm of each lane. */
typedef struct hc_panel {
    const hc_dd_tile *rows;
    double norm[HC_SOLVER_LANES];
    bool zero;
} hc_panel;

typedef struct hc_kernels {
    /* sum += the sum of factors[r] * rows[r] */
    void (*combine)(hc_dd_tile *sum, const hc_dd_tile *rows, const hc_dd *factors, size_t count);
    /* sums[r] += rows[r] * factor, lane by lane */
    void (*multiply)(hc_dd_tile *sums, const hc_dd_tile *rows, const hc_dd_tile *factor,
                     size_t count);
    /* to = G from G^T on packed lower triangles. Off the diagonal, the second G is `off`. */
    void (*transform)(hc_dd_tile *to, const hc_dd_tile *from, const hc_dd *G, const hc_dd *off,
                      int order);
    /* Fills in the norms of a panel. */
    void (*measure)(hc_panel *panel, size_t count);
    /* sums[i] += the sum over the rows of lane i of `left` times `right` */
    void (*gram)(hc_dd_tile *sums, const hc_panel *left, const hc_panel *right, size_t count);
    void (*wide_gram)(hc_wide_tile *sums, const hc_panel *left, const hc_panel *right,
                      size_t count);
} hc_kernels;

/* Each path has two tables. The second works in doubles, and leaves the low parts alone. */
enum { HC_KERNELS_DD, HC_KERNELS_DOUBLE };
extern const hc_kernels hc_kernels_portable[2], hc_kernels_avx2[2], hc_kernels_avx512[2];

static inline hc_dd hc_tile_get(const hc_dd_tile *tile, size_t lane) {
    return (hc_dd){tile->high[lane], tile->low[lane]};
}

static inline void hc_tile_set(hc_dd_tile *tile, size_t lane, hc_dd value) {
    tile->high[lane] = value.high;
    tile->low[lane] = value.low;
}

/* The sum of the lanes. */
static inline hc_dd hc_tile_total(const hc_dd_tile *tile) {
    hc_dd total = hc_tile_get(tile, 0);
    for (size_t lane = 1; lane < HC_SOLVER_LANES; lane++) {
        hc_dd sum = hc_dd_sum(total.high, tile->high[lane]);
        total = (hc_dd){sum.high, total.low + (sum.low + tile->low[lane])};
    }
    return hc_dd_sum(total.high, total.low);
}

/* Where entry (i, j), i >= j, stands in a packed lower triangle. */
static inline size_t hc_packed(int i, int j) {
    return (size_t)i * (size_t)(i + 1) / 2 + (size_t)j;
}
