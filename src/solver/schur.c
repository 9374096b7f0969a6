#include "solver/schur.h"

#include "base/memory.h"

#include <string.h>

bool hc_schur_init(hc_schur *schur, const hc_tall *B, size_t order, const hc_run *run) {
    size_t side = B->tiles * HC_SOLVER_LANES;
    *schur = (hc_schur){.order = order,
                        .negated = hc_allocate(side, sizeof *schur->negated),
                        .sums = hc_allocate(side, sizeof *schur->sums)};
    return hc_tall_init(&schur->upper, side, side, run) && schur->negated && schur->sums;
}

bool hc_schur_raise_precision(hc_schur *schur) {
    if (schur->precision == HC_QUAD_DOUBLE)
        return false;
    if (schur->precision == HC_DOUBLE_DOUBLE) {
        schur->wide = hc_wide_schur_new(schur->order, schur->upper.tiles);
        if (!schur->wide)
            return false;
    }
    schur->precision++;
    return true;
}

void hc_schur_clear(hc_schur *schur) {
    hc_tall_clear(&schur->upper);
    free(schur->negated);
    free(schur->sums);
    hc_wide_schur_free(schur->wide);
    *schur = (hc_schur){0};
}

static void add_panel(const hc_tall *B, size_t panel, size_t tile, hc_precision precision,
                      void *sums) {
    const hc_panel *right = hc_tall_panel(B, tile, panel);
    size_t count = hc_tall_panel_rows(B, panel);
    for (size_t other = 0; !right->zero && other <= tile; other++) {
        const hc_panel *left = hc_tall_panel(B, other, panel);
        size_t at = (tile * B->tiles + other) * HC_SOLVER_LANES;
        if (left->zero)
            continue;
        if (precision != HC_QUAD_DOUBLE)
            B->kernels->gram((hc_dd_tile *)sums + at, left, right, count);
        else
            B->kernels->wide_gram((hc_wide_tile *)sums + at, left, right, count);
    }
}

/* The threads take the tiles back and forth, since the work grows with the tile. */
bool hc_schur_accumulate(const hc_tall *B, hc_precision precision, void *sums, const hc_run *run) {
    size_t threads = (size_t)B->threads;
    bool stopped = false;
#pragma omp parallel for num_threads(B->threads) reduction(|| : stopped)
    for (size_t thread = 0; thread < threads; thread++)
        for (size_t panel = 0; panel < B->panel_count && !stopped; panel++) {
            for (size_t index = 0; index < B->tiles; index++) {
                size_t turn = index % (2 * threads);
                if (turn == thread || turn == 2 * threads - 1 - thread)
                    add_panel(B, panel, B->tiles - 1 - index, precision, sums);
            }
            stopped = hc_run_stopped(run);
        }
    return !stopped;
}

/* Row k of U is row k of the matrix, less the earlier rows times their entries in column k. */
static bool factor_row(hc_schur *schur, size_t k) {
    hc_tall *U = &schur->upper;
    for (size_t r = 0; r < k; r++)
        schur->negated[r] = hc_dd_negate(hc_tall_get(U, r, k));
    for (size_t tile = k / HC_SOLVER_LANES; tile < U->tiles; tile++)
        U->kernels->combine(hc_tall_tile(U, tile) + k, hc_tall_tile(U, tile), schur->negated, k);
    hc_dd pivot = hc_tall_get(U, k, k);
    if (!(pivot.high > 0))
        return false;
    hc_dd inverse = hc_dd_inverse_root(pivot);
    for (size_t tile = k / HC_SOLVER_LANES; tile < U->tiles; tile++) {
        hc_dd_tile scaled = {0}, *entry = hc_tall_tile(U, tile) + k;
        U->kernels->combine(&scaled, entry, &inverse, 1);
        *entry = scaled;
    }
    hc_tall_set(U, k, k, inverse);
    return true;
}

bool hc_schur_factor(hc_schur *schur, const hc_tall *B, const hc_run *run) {
    if (schur->wide)
        return hc_wide_schur_factor(schur->wide, B, run);
    hc_tall *U = &schur->upper;
    U->kernels = B->kernels;
    memset(U->data, 0, U->rows * U->tiles * sizeof *U->data);
    bool done = hc_schur_accumulate(B, schur->precision, U->data, run);
    for (size_t k = 0; done && k < schur->order; k++)
        done = factor_row(schur, k);
    return done;
}

static void solve_forward(hc_schur *schur, hc_dd_tile *vector) {
    const hc_tall *U = &schur->upper;
    for (size_t k = 0; k < schur->order; k++) {
        size_t tile = k / HC_SOLVER_LANES, first = tile * HC_SOLVER_LANES;
        if (k == first)
            U->kernels->combine(&vector[tile], hc_tall_tile(U, tile), schur->negated, k);
        hc_dd rest = hc_vector_get(vector, k);
        for (size_t r = first; r < k; r++)
            rest = hc_dd_add_product(rest, hc_tall_get(U, r, k), schur->negated[r]);
        schur->negated[k] = hc_dd_negate(hc_dd_multiply(rest, hc_tall_get(U, k, k)));
    }
}

/* `vector` starts as zeros, and sums[r] gathers row r of U times the finished tiles. */
static void solve_backward(hc_schur *schur, hc_dd_tile *vector) {
    const hc_tall *U = &schur->upper;
    memset(schur->sums, 0, schur->order * sizeof *schur->sums);
    for (size_t k = schur->order; k-- > 0;) {
        size_t tile = k / HC_SOLVER_LANES;
        hc_dd rest = hc_dd_add(schur->negated[k], hc_tile_total(&schur->sums[k]));
        for (size_t c = k + 1; c < (tile + 1) * HC_SOLVER_LANES; c++)
            rest = hc_dd_add_product(rest, hc_tall_get(U, k, c), hc_vector_get(vector, c));
        hc_vector_set(vector, k, hc_dd_negate(hc_dd_multiply(rest, hc_tall_get(U, k, k))));
        if (k == tile * HC_SOLVER_LANES)
            U->kernels->multiply(schur->sums, hc_tall_tile(U, tile), &vector[tile], k);
    }
}

void hc_schur_solve(hc_schur *schur, hc_dd_tile *vector) {
    if (schur->wide) {
        hc_wide_schur_solve(schur->wide, vector);
        return;
    }
    solve_forward(schur, vector);
    memset(vector, 0, schur->upper.tiles * sizeof *vector);
    solve_backward(schur, vector);
}
