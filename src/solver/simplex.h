/* The revised simplex method with a dense inverse, for column generation:
 *
 *     minimise cost . x   subject to   A x <= b,  x >= 0,   where b > 0.
 *
 * A row is tight if its slack is not in the basis. Only the tight rows have a column in the
 * inverse, so a step is quick while they are few. Entries should be of order 1. */
#pragma once

#include "base/run.h"

typedef struct hc_simplex {
    size_t rows;
    double *b;           /* for the caller to fill in */
    double *multipliers; /* by row: the dual solution of the last solve */
    double *columns;     /* each has `rows` entries and then its cost */
    size_t column_count, capacity;
    /* A variable is a row, for its slack, or `rows` plus the index of a column. */
    size_t *basis; /* a slack stands at its own row */
    size_t *tight, tight_count;
    size_t *former; /* the basis, while it is inverted anew */
    double *inverse, *x, *direction;
} hc_simplex;

double hc_simplex_bytes(double rows);

/* False if memory ran out; clear it in any case. */
bool hc_simplex_init(hc_simplex *lp, size_t rows);
void hc_simplex_clear(hc_simplex *lp);

/* A new column of zeros for the caller to fill in, or NULL if memory ran out. */
double *hc_simplex_add(hc_simplex *lp);

/* Goes on from the last basis until no reduced cost is below -tolerance, and may then drop columns
 * outside the basis. False if it was stopped or stalled first. */
bool hc_simplex_solve(hc_simplex *lp, double tolerance, const hc_run *run);
