/* Matrices over GF(q) or Z_q, as additive codes. */
#pragma once

#include "algebra/coset_code.h"
#include "algebra/ring.h"

typedef struct hc_matrix {
    const hc_ring *ring;
    size_t rows, columns;
    const uint8_t *entries; /* row after row */
} hc_matrix;

/* Each of these starts a zeroed code, with no coset yet. Clear it also after a failure. */

/* The span of the rows over the ring, or with `linear` false, only their sums. */
hc_status hc_matrix_span(const hc_matrix *matrix, bool linear, const hc_run *run,
                         hc_coset_code *code, hc_error *error);

/* The words x with Hx = 0. */
hc_status hc_matrix_kernel(const hc_matrix *matrix, hc_coset_code *code, hc_error *error);

/* Finds the symbols of a word x with Hx = syndrome. */
hc_status hc_matrix_solve(const hc_matrix *matrix, const uint8_t *syndrome, uint8_t *word,
                          hc_error *error);

/* Whether Hx is the syndrome, or zero if that is NULL. */
bool hc_matrix_maps(const hc_matrix *matrix, const uint8_t *word, const uint8_t *syndrome);
