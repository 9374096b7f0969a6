/* A primal-dual interior-point method: Mehrotra's predictor and corrector under the scaling of
 * Nesterov and Todd. It minimises the program's objective or, if there is a cap, the model's t.
 *
 * The caller drives it: hc_solver_measure, a look at the figures, hc_solver_step, and again. It
 * may change the cap before each measurement, since neither side has to be feasible. */
#ifndef HC_PROVE_SOLVER_H
#define HC_PROVE_SOLVER_H

#include "prove/cone.h"
#include "prove/conic.h"
#include "prove/schur.h"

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

/* Clear the solver in any case. */
hc_status hc_solver_init(hc_solver *solver, hc_conic *model, const hc_run *run, hc_error *error);
void hc_solver_clear(hc_solver *solver);

void hc_solver_measure(hc_solver *solver);

/* Raises the precision if it must; `stalled` says that even then there was no step to take. */
hc_status hc_solver_step(hc_solver *solver, bool *stalled, hc_error *error);

/* After a measurement, finds the nearest multipliers that meet the dual equations. False if they
 * are not well inside the cones. */
bool hc_solver_project(hc_solver *solver);

/* Computes B with the table HC_FINE or HC_ROUGH, which its products then use too. */
void hc_solver_scale(hc_solver *solver, int table);

/* Factors the Schur complement, once for each measurement. */
bool hc_solver_factor(hc_solver *solver);

/* Raises the precision and measures again. False if it cannot. */
bool hc_solver_sharpen(hc_solver *solver);

/* The longest step up to `most` from lambda that keeps every cone definite. */
double hc_solver_reach(const hc_solver *solver, const double *direction, double most);

#endif
