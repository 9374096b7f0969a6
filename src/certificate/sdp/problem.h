/* What a program is built from: a cell and a list of inequalities that every covering code obeys.
 * docs/certificates.md proves that the accepted ones do. */
#pragma once

#include "base/error.h"

#include <stdbool.h>
#include <stdint.h>

__extension__ typedef __int128 hc_int128;

/* With q^n <= 2^63, these limits keep every coefficient of a row under 2^106. */
enum {
    HC_PROGRAM_MAX_LENGTH = 33,
    HC_PROGRAM_MAX_NONBINARY_LENGTH = 16,
    HC_MAX_INEQUALITIES = 8,
    HC_LAMBDA_BITS = 40
};

/* The sum of lambda[d(0,w)] over the codewords w is at least beta. Zero past lambda[n]. */
typedef struct hc_inequality {
    int64_t lambda[HC_PROGRAM_MAX_LENGTH + 1], beta;
} hc_inequality;

typedef struct hc_problem {
    int q, n, R;
    int inequality_count;
    hc_inequality inequalities[HC_MAX_INEQUALITIES];
    int64_t size_cap; /* 0 for none */
} hc_problem;

/* The cell with an empty list, if it is within the limits. */
hc_status hc_problem_init(hc_problem *problem, int64_t q, int64_t n, int64_t R, hc_error *error);

/* If the nearest codewords to a word are `nearest` >= 1 at distance R, there are at least this
 * many at distance R + 1. */
int64_t hc_problem_need(const hc_problem *problem, int nearest);

/* Whether the inequality follows from covering and hc_problem_need. */
bool hc_problem_accepts(const hc_problem *problem, const hc_inequality *inequality);
