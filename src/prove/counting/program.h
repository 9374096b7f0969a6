/* The linear program whose multipliers are the weights of a counting certificate.
 *
 * A column x_k(B) is the share of the partial words of size k that are free with profile B. The
 * program of docs/counting.md is homogeneous, so this one maximises sum x_(t-1) while
 * sum x_(t-1)(B) B_1 is bounded: then the origin is feasible. Row 0 is that bound, and its
 * multiplier is the unit. Each size k >= t has a row for its total, whose multiplier is -a_k, and
 * one for each term. */
#pragma once

#include "solver/simplex.h"
#include "space/space.h"

typedef struct hc_counting_program {
    int q, n, t;
    size_t first_row[HC_MAX_LENGTH + 1]; /* by size k, up to n */
    /* By size: the expected share of the profiles that are not zero. It scales their columns, and
     * the rows of the terms inversely. */
    double scale[HC_MAX_LENGTH + 1];
    hc_simplex lp;
} hc_counting_program;

/* Lays out the rows, and returns their number. The simplex is left to the caller. */
size_t hc_counting_program_init(hc_counting_program *program, const hc_cell *cell);

/* Adds the column of a profile of size k. False if memory ran out. */
bool hc_counting_program_add(hc_counting_program *program, int k, const uint8_t *profile);

/* For 1 <= s <= n - k and 0 <= c < q. At size t - 1 only s = 1, c = 0 has one. */
static inline size_t hc_counting_row(const hc_counting_program *program, int k, int s, int c) {
    return k < program->t ? 0 : program->first_row[k] + 1 + (size_t)((s - 1) * program->q + c);
}

/* The weight that the multipliers give a term, or the unit at size t - 1. */
double hc_counting_weight(const hc_counting_program *program, int k, int s, int c);

/* Adds, for each size and each largest entry, the column whose reduced cost is least if that is
 * below -tolerance. Gives the bound that the weights prove, in doubles. */
hc_status hc_counting_price(hc_counting_program *program, double tolerance, double *bound,
                            hc_error *error);
