/* A primal-dual interior-point method: Mehrotra's predictor and corrector under the scaling of
 * Nesterov and Todd. It minimises a linear objective over a conic program.
 *
 * The caller sets x, the objective and the gap, starts each cone, and then drives it:
 * hc_solver_measure, a look at the figures, hc_solver_step, and again. It may change A before each
 * measurement, since neither side has to be feasible. */
#pragma once

#include "solver/cone.h"
#include "solver/schur.h"

typedef struct hc_cone {
    int order;
    size_t first;  /* its first row of A */
    double weight; /* of its barrier */
} hc_cone;

/* A list of cones, and a matrix A that takes the vector (x, t, 1) to their packed slacks. */
typedef struct hc_conic {
    size_t variables; /* also the index of t; that of the constant is one more */
    bool has_t;       /* a free variable; without it, its column is left out of the solve */
    hc_cone *cones;   /* x >= 0 first */
    size_t cone_count;
    size_t degree; /* the sum of the orders */
    double weight; /* the same, weighted */
    hc_tall A;
    bool *touches; /* by tile, then by cone: whether A may be nonzero there */
} hc_conic;

typedef struct hc_solver {
    hc_conic *model;
    const hc_run *run;
    hc_scaling *scalings; /* by cone */
    hc_dd *scaling_entries, *off_diagonal;
    double *lambdas;
    hc_tall B; /* A in the scaled space */
    hc_schur schur;
    hc_dd_tile *x, *objective, *x_step, *right_side; /* by column */
    /* By row, in the scaled space. `residual` is the slack of x less lambda. */
    double *lambda, *residual, *slack_step, *dual_step, *target;
    hc_dd *scratch;
    double gap, expected_residual;
    int steps;
    /* As of the last measurement. */
    double primal;
    bool primal_feasible, factored;
    /* As of the last projection: the multipliers of the rows of A, and their objective. */
    hc_dd *multipliers;
    double dual;
} hc_solver;

/* The memory that it takes to solve a program of this size. */
double hc_conic_bytes(double rows, double variables);

/* Clear the solver in any case. */
hc_status hc_solver_init(hc_solver *solver, hc_conic *model, const hc_run *run, hc_error *error);
void hc_solver_clear(hc_solver *solver);

/* Starts a cone at the slack of x, with mu times its inverse as the multiplier. */
void hc_solver_start_cone(hc_solver *solver, size_t index, double mu);

void hc_solver_measure(hc_solver *solver);

/* Raises the precision if it must; `stalled` says that even then there was no step to take. */
hc_status hc_solver_step(hc_solver *solver, bool *stalled, hc_error *error);

/* After a measurement, finds the nearest multipliers that meet the dual equations. False if they
 * are not well inside the cones. */
bool hc_solver_project(hc_solver *solver);

/* Computes B with the table HC_KERNELS_DD or HC_KERNELS_DOUBLE, which its products then use too. */
void hc_solver_scale(hc_solver *solver, int table);

/* Factors the Schur complement, once for each measurement. */
bool hc_solver_factor(hc_solver *solver);

/* Raises the precision and measures again. False if it cannot. */
bool hc_solver_raise_precision(hc_solver *solver);

/* The longest step up to `most` from lambda that keeps every cone definite. */
double hc_solver_longest_step(const hc_solver *solver, const double *direction, double most);
