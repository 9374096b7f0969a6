/* The arrays of the interior-point method, and its first scalings. */
#include "solver/interior_point.h"

#include "base/memory.h"

/* For each entry of A, itself, its scaled copy and a share of the exact program; for each row, the
 * solver's vectors and earlier iterates; for each pair of variables, the widest Schur complement.
 */
static const double ENTRY_BYTES = 2 * sizeof(hc_dd) + 6, ROW_BYTES = 2000, PAIR_BYTES = 80;

double hc_conic_bytes(double rows, double variables) {
    return rows * (variables * ENTRY_BYTES + ROW_BYTES) + variables * variables * PAIR_BYTES;
}

static bool allocate_scalings(hc_solver *solver) {
    const hc_conic *model = solver->model;
    solver->scalings = hc_allocate(model->cone_count, sizeof *solver->scalings);
    solver->scaling_entries = hc_allocate(2 * model->A.rows, sizeof(hc_dd));
    solver->off_diagonal = hc_allocate(2 * model->A.rows, sizeof(hc_dd));
    solver->lambdas = hc_allocate(model->degree, sizeof(double));
    if (!solver->scalings || !solver->scaling_entries || !solver->off_diagonal || !solver->lambdas)
        return false;
    hc_scaling next = {0, solver->scaling_entries, solver->lambdas};
    for (size_t index = 0; index < model->cone_count; index++) {
        next.order = model->cones[index].order;
        solver->scalings[index] = next;
        next.G += next.order * next.order;
        next.lambda += next.order;
    }
    return true;
}

static bool allocate(hc_solver *solver) {
    const hc_conic *model = solver->model;
    hc_dd_tile **by_column[] = {&solver->x, &solver->objective, &solver->x_step,
                                &solver->right_side};
    double **by_row[] = {&solver->lambda, &solver->residual, &solver->slack_step,
                         &solver->dual_step, &solver->target};
    solver->scratch = hc_allocate(model->A.rows, sizeof(hc_dd));
    solver->multipliers = hc_allocate(model->A.rows, sizeof(hc_dd));
    bool done = solver->scratch && solver->multipliers && allocate_scalings(solver);
    for (size_t i = 0; done && i < HC_COUNT(by_column); i++) {
        *by_column[i] = hc_allocate(model->A.tiles, sizeof(hc_dd_tile));
        done = *by_column[i] != NULL;
    }
    for (size_t i = 0; done && i < HC_COUNT(by_row); i++) {
        *by_row[i] = hc_allocate(model->A.rows, sizeof(double));
        done = *by_row[i] != NULL;
    }
    return done && hc_tall_init(&solver->B, model->A.rows, model->variables + 2, solver->run) &&
           hc_schur_init(&solver->schur, &solver->B, model->variables + model->has_t, solver->run);
}

void hc_solver_clear(hc_solver *solver) {
    void *arrays[] = {
        solver->scalings,   solver->scaling_entries, solver->off_diagonal, solver->lambdas,
        solver->x,          solver->objective,       solver->multipliers,  solver->x_step,
        solver->right_side, solver->lambda,          solver->residual,     solver->slack_step,
        solver->dual_step,  solver->target,          solver->scratch};
    for (size_t i = 0; i < HC_COUNT(arrays); i++)
        free(arrays[i]);
    hc_tall_clear(&solver->B);
    hc_schur_clear(&solver->schur);
    *solver = (hc_solver){0};
}

hc_status hc_solver_init(hc_solver *solver, hc_conic *model, const hc_run *run, hc_error *error) {
    *solver = (hc_solver){.model = model, .run = run, .expected_residual = INFINITY};
    return allocate(solver) ? HC_OK : HC_FAIL_MEMORY(error);
}

/* Where the point is not inside a cone, the slack starts as a diagonal of the right size. */
void hc_solver_start_cone(hc_solver *solver, size_t index, double mu) {
    const hc_tall *A = &solver->model->A;
    const hc_cone *cone = &solver->model->cones[index];
    for (size_t entry = 0; entry < hc_packed(cone->order, 0); entry++) {
        hc_dd_tile sum = {0};
        for (size_t tile = 0; tile < A->tiles; tile++)
            A->kernels->multiply(&sum, hc_tall_tile(A, tile) + cone->first + entry,
                                 &solver->x[tile], 1);
        solver->scratch[entry] = hc_tile_total(&sum);
    }
    if (hc_cone_start(&solver->scalings[index], solver->scratch, mu))
        return;
    for (int i = 0; i < cone->order; i++)
        for (int j = 0; j <= i; j++) {
            double size = 0;
            for (size_t column = 0; i == j && column < solver->model->variables + 2; column++)
                size += fabs(hc_tall_get(A, cone->first + hc_packed(i, i), column).high *
                             hc_vector_get(solver->x, column).high);
            solver->scratch[hc_packed(i, j)] = hc_dd_from(i == j && size == 0 ? 1 : size);
        }
    hc_cone_start(&solver->scalings[index], solver->scratch, mu);
}
