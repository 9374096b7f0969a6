/* The Schur complement B^T B of the leading columns of a tall matrix, factored by Cholesky.
 *
 * Forming it squares the condition of B. It is summed and factored with B's kernels, rough or
 * fine, and when even those are too little it is summed in quad-double and factored with MPFR. */
#pragma once

#include "solver/matrix.h"

typedef enum hc_precision { HC_DOUBLE, HC_DOUBLE_DOUBLE, HC_QUAD_DOUBLE } hc_precision;

typedef struct hc_wide_schur hc_wide_schur;

typedef struct hc_schur {
    size_t order;
    hc_precision precision;
    hc_tall upper;  /* U with U^T U = B^T B, and the inverses on its diagonal */
    hc_dd *negated; /* scratch: a column of U, or a solution */
    hc_dd_tile *sums;
    hc_wide_schur *wide; /* for quad-double */
} hc_schur;

/* False if memory ran out; clear it in any case. */
bool hc_schur_init(hc_schur *schur, const hc_tall *B, size_t order, const hc_run *run);
void hc_schur_clear(hc_schur *schur);

/* Goes to the next precision. False if there is none, or no memory for it. */
bool hc_schur_raise_precision(hc_schur *schur);

/* False if it is singular at this precision, or the run has stopped. */
bool hc_schur_factor(hc_schur *schur, const hc_tall *B, const hc_run *run);

/* Solves in place. The entries past the order become 0. */
void hc_schur_solve(hc_schur *schur, hc_dd_tile *vector);

/* Adds B^T B to the upper part of `sums`: tiles, or wide tiles for quad-double, laid out as in a
 * square hc_tall. False if the run has stopped. */
bool hc_schur_accumulate(const hc_tall *B, hc_precision precision, void *sums, const hc_run *run);

hc_wide_schur *hc_wide_schur_new(size_t order, size_t tiles);
void hc_wide_schur_free(hc_wide_schur *wide);
bool hc_wide_schur_factor(hc_wide_schur *wide, const hc_tall *B, const hc_run *run);
void hc_wide_schur_solve(hc_wide_schur *wide, hc_dd_tile *vector);
