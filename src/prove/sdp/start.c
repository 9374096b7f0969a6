/* The solver's first point: the moments of a code that draws a density, and then
 * takes each word independently. That point is inside every cone, and the multipliers start as the
 * inverses of its slacks, so no scaling of rows or variables has any bearing on the iterates. */
#include "prove/sdp/model.h"

#include "prove/sdp/expand.h"

/* The first code is thin or, with some chance, thick: it covers a word about this often. */
static const double THIN_COVERAGE = 3;
static const double THICK_COVERAGE = 15;
static const double THICK_CHANCE = 0.125;
/* The cap that admits it, by its larger size; and the first gap, by that cap or the objective. */
static const double START_CAP = 2;
static const double START_GAP = 30;

/* Sets x, column t and the objective, and returns the scale of the objective's value. */
static double place_point(hc_sdp_model *model, hc_solver *solver) {
    hc_conic *conic = &model->conic;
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
    hc_vector_set(solver->x, conic->variables + 1, hc_dd_from(1));
    if (model->cap > 0) {
        double cap = START_CAP * size;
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
    return THICK_CHANCE * size * size * size;
}

void hc_sdp_model_start(hc_sdp_model *model, hc_solver *solver) {
    const hc_conic *conic = &model->conic;
    solver->gap = START_GAP * place_point(model, solver);
    for (size_t index = 0; index < conic->cone_count; index++)
        hc_solver_start_cone(solver, index,
                             solver->gap * conic->cones[index].weight / conic->weight);
}
