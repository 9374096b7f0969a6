/* A subgroup of Z_m1 x ... x Z_mw, where each m is a prime power, given by rows that generate it.
 *
 * The pairing <x, y> = sum of x_j y_j / m_j, modulo 1, makes the group its own dual. So the
 * generators and the parity checks of a code are spans alike, and each is the other's dual. */
#pragma once

#include "algebra/addition.h"
#include "base/run.h"

enum { HC_MAX_RANK = 64, HC_MAX_DUAL_WIDTH = 8192 };

/* Every row has prime-power order. Once reduced, row i has order[i], and so has its entry in the
 * column pivot[i], where all later rows are zero: the span is the direct sum of its rows. */
typedef struct hc_span {
    size_t width;
    const uint8_t *modulus; /* borrowed */
    uint8_t *rows;
    size_t rank, capacity;
    size_t pivot[HC_MAX_RANK];
    uint8_t order[HC_MAX_RANK];
} hc_span;

hc_span hc_span_empty(const hc_addition *addition);
void hc_span_clear(hc_span *span);

static inline uint8_t *hc_span_row(const hc_span *span, size_t i) {
    return span->rows + i * span->width;
}

/* to += factor * from, for a factor from 0 to 32. */
void hc_span_add_multiple(const hc_span *span, uint8_t *to, int factor, const uint8_t *from);

hc_status hc_span_insert(hc_span *span, const uint8_t *vector, hc_error *error);

/* Takes its pivots from the first `columns`, and drops the rows that are left zero there.
 * HC_LIMIT past HC_MAX_RANK rows. */
hc_status hc_span_reduce(hc_span *span, size_t columns, hc_error *error);

/* Initialises `dual`, reduced, with the vectors that pair to zero with every row. Clear it also
 * after a failure. */
hc_status hc_span_dual(const hc_span *span, hc_span *dual, const hc_run *run, hc_error *error);

/* The rest need a reduced span. */
double hc_span_size(const hc_span *span);

/* The span has at most HC_MAX_LENGTH columns. */
bool hc_span_contains(const hc_span *span, const uint8_t *vector);

/* Moves the vector to its coset's leader: the one with the least entries at the pivots. */
void hc_span_lead(const hc_span *span, uint8_t *vector);

/* Digit i of the syndrome, <row i, vector> * order[i], for a unit vector and for any. */
int hc_span_weight(const hc_span *span, size_t i, size_t column);
int hc_span_pair(const hc_span *span, size_t i, const uint8_t *vector);

/* Changes the vector in the pivot columns so that it has the syndrome. */
void hc_span_solve(const hc_span *span, const uint8_t *syndrome, uint8_t *vector);

/* Moves the vector to the next one of its coset. `counter` starts as zeros; false once it is round
 * and the vector is back where it began. */
bool hc_span_step(const hc_span *span, uint8_t counter[HC_MAX_RANK], uint8_t *vector);
