/* A tall double-double matrix, stored tile by tile, whose products skip the panels of zeros.
 * Each thread owns its part of a result, so the number of threads never changes a bit. */
#pragma once

#include "base/run.h"
#include "solver/kernels.h"

enum { HC_PANEL_ROWS = 64 };

typedef struct hc_tall {
    size_t rows, tiles, panel_count;
    hc_dd_tile *data;
    hc_panel *panels;                   /* by tile, then by row */
    const hc_kernels *tables, *kernels; /* of the vector path, and the one in use */
    int threads;
} hc_tall;

/* All zeros. False if memory ran out; clear it in any case. */
bool hc_tall_init(hc_tall *matrix, size_t rows, size_t columns, const hc_run *run);
void hc_tall_clear(hc_tall *matrix);

/* Brings the panels of a tile up to date with its entries. The products need that. */
void hc_tall_measure(hc_tall *matrix, size_t tile);

/* The matrix times a vector of tiles, rounded to doubles. */
void hc_tall_apply(const hc_tall *matrix, const hc_dd_tile *vector, double *result);

/* The transpose times a vector. */
void hc_tall_apply_transpose(const hc_tall *matrix, const hc_dd *vector, hc_dd_tile *result);

static inline hc_dd_tile *hc_tall_tile(const hc_tall *matrix, size_t tile) {
    return matrix->data + tile * matrix->rows;
}

static inline const hc_panel *hc_tall_panel(const hc_tall *matrix, size_t tile, size_t panel) {
    return &matrix->panels[tile * matrix->panel_count + panel];
}

static inline size_t hc_tall_panel_rows(const hc_tall *matrix, size_t panel) {
    return HC_MIN((size_t)HC_PANEL_ROWS, matrix->rows - panel * HC_PANEL_ROWS);
}

static inline hc_dd hc_tall_get(const hc_tall *matrix, size_t row, size_t column) {
    return hc_tile_get(hc_tall_tile(matrix, column / HC_SOLVER_LANES) + row,
                       column % HC_SOLVER_LANES);
}

static inline void hc_tall_set(hc_tall *matrix, size_t row, size_t column, hc_dd value) {
    hc_tile_set(hc_tall_tile(matrix, column / HC_SOLVER_LANES) + row, column % HC_SOLVER_LANES,
                value);
}

/* A vector with one entry for each column is an array of tiles. */
static inline hc_dd hc_vector_get(const hc_dd_tile *vector, size_t index) {
    return hc_tile_get(&vector[index / HC_SOLVER_LANES], index % HC_SOLVER_LANES);
}

static inline void hc_vector_set(hc_dd_tile *vector, size_t index, hc_dd value) {
    hc_tile_set(&vector[index / HC_SOLVER_LANES], index % HC_SOLVER_LANES, value);
}
