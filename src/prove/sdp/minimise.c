/* The program without a cap: one solve, with certificates on the way in case it is cut short. */
#include "prove/sdp/attempt.h"

/* Gaps in the cube root. The solve ends at VALUE_GAP if the bound is then certain, and otherwise
 * at TIE_GAP or where doubles end. */
static const double VALUE_GAP = 1e-6, TIE_GAP = 1e-9, LEAST_RELATIVE_GAP = 1e-14;
/* The relative gap of the first certificate, and its ratio from one to the next. */
static const double FIRST_CERTIFIED_GAP = 1e-2, CERTIFIED_GAP_RATIO = 1e-4;

static bool is_solved(double upper, double lower) {
    double gap = upper - lower;
    return gap < fmax(TIE_GAP, LEAST_RELATIVE_GAP * upper) ||
           (gap < VALUE_GAP && ceil(lower) == ceil(upper));
}

hc_status hc_sdp_attempt_minimise(hc_sdp_attempt *attempt, hc_solver *solver, hc_error *error) {
    double certified_gap = FIRST_CERTIFIED_GAP;
    for (bool stalled = false; !stalled && solver->steps < attempt->run->tuning->sdp_most_steps;) {
        hc_solver_measure(solver);
        double upper = cbrt(solver->primal), lower = cbrt(solver->primal - solver->gap);
        hc_run_progress(attempt->run, "%s: step %d, cube root between %.4f and %.4f", attempt->name,
                        solver->steps, fmax(0, lower), upper);
        if (solver->primal_feasible && upper <= (double)attempt->settings->to_beat) {
            attempt->proof->complete = true;
            return HC_OK;
        }
        bool due = is_solved(upper, lower) || solver->gap < certified_gap * solver->primal;
        if (due && hc_solver_project(solver)) {
            lower = cbrt(solver->dual);
            uint64_t wanted = (uint64_t)ceil(fmax(0, lower - (upper - lower)));
            HC_TRY(hc_sdp_attempt_certify(attempt, solver, wanted, error));
            attempt->proof->complete =
                is_solved(upper, lower) && attempt->proof->lower_bound >= wanted;
            if (attempt->proof->complete)
                return HC_OK;
            certified_gap = CERTIFIED_GAP_RATIO * solver->gap / solver->primal;
        }
        HC_TRY(hc_solver_step(solver, &stalled, error));
    }
    return HC_OK;
}
