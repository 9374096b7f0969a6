#include "prove/sdp/attempt.h"
#include "prove/sdp/facets.h"

#include <mpfr.h>

/* The model of the cost: nanoseconds for a product in the Schur complement and for the rest of the
 * work on an entry, and the usual steps of a solve and of a search for the cap. */
static const double PRODUCT_NS = 0.25, ENTRY_NS = 15, PLAIN_STEPS = 50, CAP_STEPS = 55;
/* Rows of the model, for each type: those of the first parts, and those of each further family. */
static const double FIRST_ROWS = 2.3, FAMILY_ROWS = 2.9;

hc_status hc_sdp_estimate(const hc_cell *cell, bool plain, hc_prove_cost *cost, hc_error *error) {
    hc_problem problem;
    HC_TRY(hc_prove_problem(cell, plain, &problem, error));
    hc_program program;
    hc_status status = hc_program_outline(&program, &problem, error);
    double variables = program.variable_count;
    double rows = program.type_count * (FIRST_ROWS + (plain ? 0 : FAMILY_ROWS));
    double step_ns = rows * variables * (variables / 2 * PRODUCT_NS + ENTRY_NS);
    *cost = (hc_prove_cost){1e-9 * step_ns * (plain ? PLAIN_STEPS : CAP_STEPS),
                            hc_conic_bytes(rows, variables)};
    hc_program_clear(&program);
    return status;
}

/* Solves with the given parts, and adds those that the answer violates. */
static hc_status solve_parts(hc_sdp_attempt *attempt, const hc_program *program,
                             hc_program_parts *parts, bool *extended, hc_error *error) {
    hc_sdp_model *model = &attempt->model;
    hc_solver solver = {0};
    bool plain = attempt->settings->plain;
    attempt->proof->complete = false;
    hc_status status = hc_sdp_model_init(model, program, parts, attempt->run, error);
    if (status == HC_OK && !plain)
        hc_sdp_model_set_cap(model, HC_MAX(model->cap, (int64_t)attempt->proof->lower_bound));
    if (status == HC_OK)
        status = hc_solver_init(&solver, &model->conic, attempt->run, error);
    if (status == HC_OK) {
        hc_sdp_model_start(model, &solver);
        status =
            (plain ? hc_sdp_attempt_minimise : hc_sdp_attempt_raise_cap)(attempt, &solver, error);
    }
    if (status == HC_OK)
        status = hc_parts_extend(parts, program, solver.x, extended, error);
    hc_solver_clear(&solver);
    hc_sdp_model_clear(model);
    return status;
}

static hc_status solve(hc_sdp_attempt *attempt, const hc_problem *problem, hc_program *program,
                       hc_error *error) {
    HC_TRY(hc_program_outline(program, problem, error));
    HC_TRY(hc_program_fill(program, error));
    hc_program_parts parts = hc_parts_first(program);
    for (bool extended = true; extended;)
        HC_TRY(solve_parts(attempt, program, &parts, &extended, error));
    return HC_OK;
}

hc_status hc_sdp_prove(const hc_cell *cell, const hc_prove_settings *settings, const hc_run *run,
                       hc_proof *proof, hc_error *error) {
    char name[HC_NAME_SIZE];
    HC_SCOPED(hc_text) command = {0};
    hc_sdp_attempt attempt = {
        settings, run, hc_cell_name(cell, name),
        hc_prove_command(cell, settings->plain ? " --plain" : "", run, &command), .proof = proof};
    hc_problem problem;
    hc_prove_cost cost;
    HC_TRY(hc_prove_problem(cell, settings->plain, &problem, error));
    HC_TRY(hc_sdp_estimate(cell, settings->plain, &cost, error));
    HC_TRY(hc_run_require_memory(run, cost.bytes, name, error));
    uint64_t first_cap = HC_MAX(settings->to_beat, hc_cell_sphere_bound(cell) - 1);
    if (!settings->plain)
        problem.size_cap = (int64_t)HC_MIN(first_cap, cell->space.volume - 1);
    hc_program program;
    hc_status status = solve(&attempt, &problem, &program, error);
    hc_program_clear(&program);
    mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
    return status;
}
