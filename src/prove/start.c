/* The solver's arrays and its first point: the moments of a code that draws a density, and then
 * takes each word independently. That point is inside every cone, and the multipliers start as the
 * inverses of its slacks, so no scaling of rows or variables has any bearing on the iterates. */
#include "prove/solver.h"

#include "base/memory.h"
#include "prove/expand.h"

/* The first code is thin or, with some chance, thick: it covers a word about this often. */
static const double THIN_COVERAGE = 3;
static const double THICK_COVERAGE = 15;
static const double THICK_CHANCE = 0.125;
/* The cap that admits it, by its larger size; and the first gap, by that cap or the objective. */
static const double START_CAP = 2;
static const double START_GAP = 30;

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
           hc_schur_init(&solver->schur, &solver->B, model->variables + (model->cap > 0),
                         solver->run);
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

/* Sets x, column t and the objective, and returns the scale of the objective's value. */
static double place_point(hc_solver *solver) {
    hc_conic *model = solver->model;
    const hc_program *program = model->program;
    double ball = 0, volume = (double)hc_power(program->problem.q, program->problem.n);
    for (int i = 0; i <= program->problem.R; i++)
        ball += (double)hc_program_sphere(program, i);
    double thin = THIN_COVERAGE / (ball + THIN_COVERAGE);
    double thick = THICK_COVERAGE / (ball + THICK_COVERAGE), size = thick * volume;
    for (int index = 0; index < program->type_count; index++) {
        hc_dd of_thin = hc_dd_from(1 - THICK_CHANCE), of_thick = hc_dd_from(THICK_CHANCE);
        for (int words = hc_type_words(program->types[index]); words > 0; words--) {
            of_thin = hc_dd_scale(of_thin, thin);
            of_thick = hc_dd_scale(of_thick, thick);
        }
        hc_vector_set(solver->x, (size_t)program->variable_of[index], hc_dd_add(of_thin, of_thick));
    }
    hc_vector_set(solver->x, model->variables + 1, hc_dd_from(1));
    if (model->cap > 0) {
        double cap = START_CAP * size;
        for (size_t row = model->A.rows - model->cap_rows; row < model->A.rows; row++)
            hc_tall_set(&model->A, row, model->variables, hc_conic_slope(model, row, solver->x));
        hc_vector_set(solver->x, model->variables, hc_dd_from(fmax(1, cap - (double)model->cap)));
        hc_vector_set(solver->objective, model->variables, hc_dd_from(1));
        return cap;
    }
    for (size_t variable = 0; variable < model->variables; variable++)
        hc_vector_set(solver->objective, variable,
                      hc_dd_from_integer(program->objective[variable]));
    return THICK_CHANCE * size * size * size;
}

/* Where the point is not inside a cone (R = 0), the slack starts as a diagonal of the right size.
 */
static void start_cone(hc_solver *solver, size_t index, double mu) {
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

hc_status hc_solver_init(hc_solver *solver, hc_conic *model, const hc_run *run, hc_error *error) {
    *solver = (hc_solver){.model = model, .run = run, .expected_residual = INFINITY};
    if (!allocate(solver))
        return HC_FAIL_MEMORY(error);
    solver->gap = START_GAP * place_point(solver);
    for (size_t index = 0; index < model->cone_count; index++)
        start_cone(solver, index, solver->gap * model->cones[index].weight / model->weight);
    return HC_OK;
}
