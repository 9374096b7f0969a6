/* An iterate meets the dual equations B^T y = c only roughly, and a certificate must meet them
 * within the multipliers of x >= 0, which are tiny. The least correction is B (B^T B)^-1 times the
 * defect. It is found in doubles and summed in double-double, over a few rounds, of which only
 * the first may use a rough B. */
#include "solver/interior_point.h"

enum { MOST_ROUNDS = 6 };

/* A correction must stay inside the cones when stretched this much. */
static const double STRETCH = 1.1;
/* The defect that may remain, as a part of a variable's multiplier. */
static const double DEFECT = 1e-2;

/* Leaves c - B^T y in x_step, and says whether that is small enough. */
static bool measure_defect(hc_solver *solver) {
    size_t variables = solver->model->variables;
    hc_tall_apply_transpose(&solver->B, solver->multipliers, solver->x_step);
    solver->dual = -hc_vector_get(solver->x_step, variables + 1).high;
    bool small = true;
    for (size_t column = 0; column <= variables; column++) {
        hc_dd defect = hc_dd_subtract(hc_vector_get(solver->objective, column),
                                      hc_vector_get(solver->x_step, column));
        hc_vector_set(solver->x_step, column, defect);
        if (column < variables)
            small = small && fabs(defect.high) < DEFECT * solver->multipliers[column].high *
                                                     hc_tall_get(&solver->B, column, column).high;
    }
    return small;
}

typedef enum correction { CORRECTED, OUTSIDE, TOO_ROUGH } correction;

static correction correct(hc_solver *solver) {
    const hc_conic *model = solver->model;
    if (!hc_solver_factor(solver))
        return TOO_ROUGH;
    for (size_t row = 0; row < model->A.rows; row++)
        solver->multipliers[row] = hc_dd_from(solver->lambda[row]);
    for (int round = 0; !measure_defect(solver) || round == 0; round++) {
        if (round == MOST_ROUNDS)
            return TOO_ROUGH;
        hc_schur_solve(&solver->schur, solver->x_step);
        hc_tall_apply(&solver->B, solver->x_step, solver->dual_step);
        if (hc_solver_longest_step(solver, solver->dual_step, STRETCH) < STRETCH)
            return round == 0 ? OUTSIDE : TOO_ROUGH;
        for (size_t row = 0; row < model->A.rows; row++)
            solver->multipliers[row] =
                hc_dd_add(solver->multipliers[row], hc_dd_from(solver->dual_step[row]));
        if (solver->B.kernels != &solver->B.tables[HC_KERNELS_DD])
            hc_solver_scale(solver, HC_KERNELS_DD);
    }
    return CORRECTED;
}

bool hc_solver_project(hc_solver *solver) {
    const hc_conic *model = solver->model;
    correction result = correct(solver);
    while (result == TOO_ROUGH && hc_solver_raise_precision(solver))
        result = correct(solver);
    if (result != CORRECTED)
        return false;
    for (size_t index = 0; index < model->cone_count; index++) {
        hc_dd *multiplier = solver->multipliers + model->cones[index].first;
        hc_cone_unscale(&solver->scalings[index], multiplier, multiplier);
    }
    return true;
}
