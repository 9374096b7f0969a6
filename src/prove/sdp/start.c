/* The solver's first point: the moments of a code that draws a density, and then
 * takes each word independently. That point is inside every cone, and the multipliers start as the
 * inverses of its slacks, so no scaling of rows or variables has any bearing on the iterates. */
#include "prove/sdp/model.h"

#include "prove/sdp/expand.h"

/* Sets x, column t and the objective, and returns the scale of the objective's value. */
static double place_point(hc_sdp_model *model, hc_solver *solver) {
    hc_conic *conic = &model->conic;
    const hc_tuning *tuning = solver->run->tuning;
    const hc_program *program = model->program;
    double ball = 0, volume = (double)hc_power(program->problem.q, program->problem.n);
    for (int i = 0; i <= program->problem.R; i++)
        ball += (double)hc_program_sphere(program, i);
    double sparse = tuning->sdp_sparse_coverage / (ball + tuning->sdp_sparse_coverage);
    double dense = tuning->sdp_dense_coverage / (ball + tuning->sdp_dense_coverage),
           size = dense * volume;
    for (int index = 0; index < program->type_count; index++) {
        hc_dd of_sparse = hc_dd_from(1 - tuning->sdp_dense_chance),
              of_dense = hc_dd_from(tuning->sdp_dense_chance);
        for (int words = hc_type_words(program->types[index]); words > 0; words--) {
            of_sparse = hc_dd_scale(of_sparse, sparse);
            of_dense = hc_dd_scale(of_dense, dense);
        }
        hc_vector_set(solver->x, (size_t)program->variable_of[index],
                      hc_dd_add(of_sparse, of_dense));
    }
    hc_vector_set(solver->x, conic->variables + 1, hc_dd_from(1));
    if (model->cap > 0) {
        double cap = tuning->sdp_start_cap * size;
        for (size_t row = conic->A.rows - model->cap_rows; row < conic->A.rows; row++)
            hc_tall_set(&conic->A, row, conic->variables,
                        hc_sdp_model_slope(model, row, solver->x));
        hc_vector_set(solver->x, conic->variables, hc_dd_from(fmax(1, cap - (double)model->cap)));
        hc_vector_set(solver->objective, conic->variables, hc_dd_from(1));
        return cap;
    }
    for (size_t variable = 0; variable < conic->variables; variable++)
        hc_vector_set(solver->objective, variable,
                      hc_dd_from_integer(program->objective[variable]));
    return tuning->sdp_dense_chance * size * size * size;
}

void hc_sdp_model_start(hc_sdp_model *model, hc_solver *solver) {
    const hc_conic *conic = &model->conic;
    solver->gap = solver->run->tuning->sdp_start_gap * place_point(model, solver);
    for (size_t index = 0; index < conic->cone_count; index++)
        hc_solver_start_cone(solver, index,
                             solver->gap * conic->cones[index].weight / conic->weight);
}
