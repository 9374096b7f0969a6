#include "solver/matrix.h"

#include "base/memory.h"

#include <string.h>

/* A thread is worth its start from this many tiles on. */
enum { TILES_PER_THREAD = 1 << 13 };

bool hc_tall_init(hc_tall *matrix, size_t rows, size_t columns, const hc_run *run) {
    size_t tiles = (columns + HC_SOLVER_LANES - 1) / HC_SOLVER_LANES;
    size_t useful = HC_MIN(tiles, 1 + rows * tiles / TILES_PER_THREAD);
    *matrix = (hc_tall){.rows = rows,
                        .tiles = tiles,
                        .panel_count = (rows + HC_PANEL_ROWS - 1) / HC_PANEL_ROWS,
                        .tables = HC_VECTOR_PICK(run->vector, hc_kernels_portable, hc_kernels_avx2,
                                                 hc_kernels_avx512),
                        .threads = HC_MAX(1, HC_MIN(run->threads, (int)useful))};
    matrix->kernels = &matrix->tables[HC_KERNELS_DD];
    matrix->data = hc_allocate(rows * tiles, sizeof *matrix->data);
    matrix->panels = hc_allocate(matrix->panel_count * tiles, sizeof *matrix->panels);
    return matrix->data && matrix->panels;
}

void hc_tall_clear(hc_tall *matrix) {
    free(matrix->data);
    free(matrix->panels);
    *matrix = (hc_tall){0};
}

void hc_tall_measure(hc_tall *matrix, size_t tile) {
    for (size_t index = 0; index < matrix->panel_count; index++) {
        hc_panel *panel = &matrix->panels[tile * matrix->panel_count + index];
        panel->rows = hc_tall_tile(matrix, tile) + index * HC_PANEL_ROWS;
        matrix->kernels->measure(panel, hc_tall_panel_rows(matrix, index));
    }
}

void hc_tall_apply(const hc_tall *matrix, const hc_dd_tile *vector, double *result) {
#pragma omp parallel for schedule(dynamic) num_threads(matrix->threads)
    for (size_t index = 0; index < matrix->panel_count; index++) {
        _Alignas(HC_ALIGNMENT) hc_dd_tile sums[HC_PANEL_ROWS];
        memset(sums, 0, sizeof sums);
        size_t count = hc_tall_panel_rows(matrix, index);
        for (size_t tile = 0; tile < matrix->tiles; tile++) {
            const hc_panel *panel = hc_tall_panel(matrix, tile, index);
            if (!panel->zero)
                matrix->kernels->multiply(sums, panel->rows, &vector[tile], count);
        }
        for (size_t r = 0; r < count; r++)
            result[index * HC_PANEL_ROWS + r] = hc_tile_total(&sums[r]).high;
    }
}

void hc_tall_apply_transpose(const hc_tall *matrix, const hc_dd *vector, hc_dd_tile *result) {
#pragma omp parallel for schedule(dynamic) num_threads(matrix->threads)
    for (size_t tile = 0; tile < matrix->tiles; tile++) {
        result[tile] = (hc_dd_tile){0};
        for (size_t index = 0; index < matrix->panel_count; index++) {
            const hc_panel *panel = hc_tall_panel(matrix, tile, index);
            if (!panel->zero)
                matrix->kernels->combine(&result[tile], panel->rows, vector + index * HC_PANEL_ROWS,
                                         hc_tall_panel_rows(matrix, index));
        }
    }
}
