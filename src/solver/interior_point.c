/* One iteration. In the scaled space, with r the residual and T the target for lambda + dS + dY:
 *
 *     B^T B dx = B^T (T - r) - c,    dS = B dx + r,    dY = T - lambda - dS.
 *
 * A full step makes both sides feasible. */
#include "solver/interior_point.h"

#include <string.h>

/* A solve is too inexact if its two measures of |B dx|^2 differ by this part. */
static const double SOLVE_TOLERANCE = 1e-4;
/* The part of lambda that rounding may add to the residual. */
static const double NOISE = 1e-3;
static const double SHORTEST_STEP = 1e-4;

void hc_solver_scale(hc_solver *solver, int table) {
    const hc_conic *model = solver->model;
    solver->B.kernels = &solver->B.tables[table];
    for (size_t i = 0; i < 2 * model->A.rows - model->degree; i++)
        solver->off_diagonal[i] = hc_dd_multiply(solver->scaling_entries[i], HC_DD_ROOT_TWO);
#pragma omp parallel for schedule(dynamic) num_threads(solver->B.threads)
    for (size_t tile = 0; tile < model->A.tiles; tile++) {
        for (size_t index = 0; index < model->cone_count; index++) {
            const hc_scaling *cone = &solver->scalings[index];
            size_t first = model->cones[index].first;
            if (model->touches[tile * model->cone_count + index])
                solver->B.kernels->transform(
                    hc_tall_tile(&solver->B, tile) + first, hc_tall_tile(&model->A, tile) + first,
                    cone->G, solver->off_diagonal + (cone->G - solver->scaling_entries),
                    cone->order);
        }
        hc_tall_measure(&solver->B, tile);
    }
}

double hc_solver_longest_step(const hc_solver *solver, const double *direction, double most) {
    for (size_t index = 0; index < solver->model->cone_count; index++)
        most = hc_cone_longest_step(&solver->scalings[index],
                                    direction + solver->model->cones[index].first, most);
    return most;
}

static hc_dd inner_product(const hc_solver *solver, const hc_dd_tile *a, const hc_dd_tile *b) {
    hc_dd_tile sum = {0};
    for (size_t tile = 0; tile < solver->B.tiles; tile++)
        solver->model->A.kernels->multiply(&sum, &a[tile], &b[tile], 1);
    return hc_tile_total(&sum);
}

/* Returns the largest entry of the residual, relative to a usual lambda. */
static double find_residual(hc_solver *solver) {
    const hc_conic *model = solver->model;
    hc_solver_scale(solver,
                    solver->schur.precision == HC_DOUBLE ? HC_KERNELS_DOUBLE : HC_KERNELS_DD);
    hc_tall_apply(&solver->B, solver->x, solver->residual);
    for (size_t index = 0; index < model->cone_count; index++)
        for (int i = 0; i < model->cones[index].order; i++) {
            size_t row = model->cones[index].first + hc_packed(i, i);
            solver->lambda[row] = solver->scalings[index].lambda[i];
            solver->residual[row] -= solver->lambda[row];
        }
    double largest = 0;
    for (size_t row = 0; row < model->A.rows; row++)
        largest = HC_MAX(largest, fabs(solver->residual[row]));
    return largest / sqrt(solver->gap / model->weight);
}

/* A step only shrinks the residual, so one that has grown is the rounding error of doubles. */
void hc_solver_measure(hc_solver *solver) {
    double residual = find_residual(solver);
    if (solver->schur.precision == HC_DOUBLE && !(residual <= solver->expected_residual + NOISE) &&
        hc_schur_raise_precision(&solver->schur))
        residual = find_residual(solver);
    solver->expected_residual = residual;
    solver->primal = inner_product(solver, solver->objective, solver->x).high;
    solver->primal_feasible = hc_solver_longest_step(solver, solver->residual, 1) == 1;
    solver->factored = false;
}

bool hc_solver_factor(hc_solver *solver) {
    if (!solver->factored)
        solver->factored = hc_schur_factor(&solver->schur, &solver->B, solver->run);
    return solver->factored;
}

bool hc_solver_raise_precision(hc_solver *solver) {
    if (hc_run_stopped(solver->run) || !hc_schur_raise_precision(&solver->schur))
        return false;
    hc_solver_measure(solver);
    return true;
}

/* Finds the steps for the target. False if the solve was too inexact. */
static bool find_direction(hc_solver *solver) {
    size_t rows = solver->B.rows;
    for (size_t row = 0; row < rows; row++)
        solver->scratch[row] = hc_dd_from(solver->target[row] - solver->residual[row]);
    hc_tall_apply_transpose(&solver->B, solver->scratch, solver->right_side);
    for (size_t tile = 0; tile < solver->B.tiles; tile++) {
        solver->model->A.kernels->combine(&solver->right_side[tile], &solver->objective[tile],
                                          &(hc_dd){-1, 0}, 1);
        solver->x_step[tile] = solver->right_side[tile];
    }
    hc_schur_solve(&solver->schur, solver->x_step);
    hc_tall_apply(&solver->B, solver->x_step, solver->slack_step);
    double square = 0;
    for (size_t row = 0; row < rows; row++) {
        square += solver->slack_step[row] * solver->slack_step[row];
        solver->slack_step[row] += solver->residual[row];
        solver->dual_step[row] =
            solver->target[row] - solver->lambda[row] - solver->slack_step[row];
    }
    double expected = inner_product(solver, solver->x_step, solver->right_side).high;
    return fabs(square - expected) <= SOLVE_TOLERANCE * square;
}

static double gap_after(const hc_solver *solver, double slack_length, double dual_length) {
    double gap = 0;
    for (size_t row = 0; row < solver->B.rows; row++)
        gap += (solver->lambda[row] + slack_length * solver->slack_step[row]) *
               (solver->lambda[row] + dual_length * solver->dual_step[row]);
    return gap;
}

/* The further the predictor gets, the less the corrector centres. */
static bool predict_and_correct(hc_solver *solver) {
    const hc_conic *model = solver->model;
    memset(solver->target, 0, model->A.rows * sizeof *solver->target);
    if (!hc_solver_factor(solver) || !find_direction(solver))
        return false;
    double slack_length = hc_solver_longest_step(solver, solver->slack_step, 1);
    double dual_length = hc_solver_longest_step(solver, solver->dual_step, 1);
    double shrink = gap_after(solver, slack_length, dual_length) / solver->gap;
    double gap = solver->gap * fmax(solver->run->tuning->sdp_least_centring, shrink * shrink);
    for (size_t index = 0; index < model->cone_count; index++) {
        size_t first = model->cones[index].first;
        hc_cone_target(&solver->scalings[index], gap * model->cones[index].weight / model->weight,
                       solver->slack_step + first, solver->dual_step + first,
                       solver->target + first);
    }
    return find_direction(solver);
}

typedef struct lengths {
    double slack, dual;
} lengths;

/* False if there is no step worth taking at this precision. */
static bool plan_step(hc_solver *solver, lengths *planned) {
    if (!predict_and_correct(solver))
        return false;
    double least = solver->run->tuning->sdp_least_fraction,
           most = solver->run->tuning->sdp_most_fraction;
    double slack = hc_solver_longest_step(solver, solver->slack_step, 1 / least);
    double dual = hc_solver_longest_step(solver, solver->dual_step, 1 / least);
    double fraction = least + (most - least) * fmin(1, fmin(slack, dual));
    *planned = (lengths){fmin(1, fraction * slack), fmin(1, fraction * dual)};
    return fmax(slack, dual) > SHORTEST_STEP;
}

static bool move(hc_solver *solver, double slack_length, double dual_length) {
    const hc_conic *model = solver->model;
    solver->gap = gap_after(solver, slack_length, dual_length);
    solver->expected_residual *= (1 - slack_length) / (1 - solver->run->tuning->sdp_most_fraction);
    for (size_t tile = 0; tile < solver->B.tiles; tile++)
        solver->model->A.kernels->combine(&solver->x[tile], &solver->x_step[tile],
                                          &(hc_dd){slack_length, 0}, 1);
    bool inside = true;
#pragma omp parallel for schedule(dynamic, 16) num_threads(solver->B.threads) reduction(&& : inside)
    for (size_t index = 0; index < model->cone_count; index++) {
        size_t first = model->cones[index].first;
        inside = inside && hc_cone_move(&solver->scalings[index], solver->slack_step + first,
                                        slack_length, solver->dual_step + first, dual_length);
    }
    return inside;
}

hc_status hc_solver_step(hc_solver *solver, bool *stalled, hc_error *error) {
    lengths planned;
    bool found = plan_step(solver, &planned);
    while (!found && hc_solver_raise_precision(solver))
        found = plan_step(solver, &planned);
    if (hc_run_stopped(solver->run))
        return HC_FAIL(error, HC_STOPPED, "stopped before there was a certificate");
    *stalled = !found || !move(solver, planned.slack, planned.dual);
    solver->steps++;
    return HC_OK;
}
