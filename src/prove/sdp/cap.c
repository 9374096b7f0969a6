/* The search for the largest cap that can be ruled out.
 *
 * Summing a cap's rows shows that no point within a cap M has an objective above M^3, so a cap is
 * ruled out exactly if its program is infeasible: if the model's least t is positive. That solve
 * always has an interior and an optimum, and its multipliers give the slope of t by M. Newton's
 * method on t(M) = 0 then comes up from below in a few steps, each with a certificate. */
#include "prove/sdp/attempt.h"

#include "prove/sdp/checkpoints.h"

#include <inttypes.h>

/* A cap whose t is 0 to within this counts as feasible. */
static const double TIE_GAP = 1e-9;

typedef struct bracket {
    int64_t low;  /* ruled out, or of no interest */
    int64_t high; /* feasible, or beyond the solver; 0 before there is one */
    bool stalled; /* which of those two it is */
} bracket;

/* How fast t falls as the cap rises: the multipliers times the derivative of the slacks. */
static double slope(const hc_sdp_model *model, const hc_solver *solver) {
    hc_dd sum = {0};
    for (size_t index = 0; index < model->conic.cone_count; index++) {
        const hc_cone *cone = &model->conic.cones[index];
        for (int i = 0; hc_is_cap(model->program, model->origins[index].family) && i < cone->order;
             i++)
            for (int j = 0; j <= i; j++) {
                size_t row = cone->first + hc_packed(i, j);
                sum = hc_dd_add_product(sum, hc_dd_scale(solver->multipliers[row], i == j ? 1 : 2),
                                        hc_sdp_model_slope(model, row, solver->x));
            }
    }
    return sum.high;
}

typedef enum outcome { OPEN, RULED_OUT, FEASIBLE, STALLED } outcome;

static hc_status judge(hc_sdp_attempt *attempt, hc_solver *solver, outcome *found,
                       hc_error *error) {
    uint64_t cap = (uint64_t)attempt->model.cap;
    if ((solver->primal_feasible && solver->primal <= 0) ||
        (solver->gap < TIE_GAP && solver->primal < TIE_GAP)) {
        *found = FEASIBLE;
    } else if (solver->gap < solver->run->tuning->sdp_decisive_gap * solver->primal &&
               hc_solver_project(solver) && solver->dual > 0) {
        HC_TRY(hc_sdp_attempt_certify(attempt, solver, cap + 1, error));
        *found = attempt->proof->lower_bound > cap ? RULED_OUT : STALLED;
    }
    return HC_OK;
}

static hc_status decide_cap(hc_sdp_attempt *attempt, hc_solver *solver, hc_checkpoints *earlier,
                            outcome *found, hc_error *error) {
    *found = OPEN;
    for (int step = 0; *found == OPEN; step++) {
        HC_TRY(hc_checkpoints_add(earlier, solver, attempt->model.cap, error));
        hc_solver_measure(solver);
        hc_run_progress(attempt->run,
                        "%s >= %" PRIu64 ": step %d, trying cap %" PRId64 ", gap %.1e",
                        attempt->name, attempt->proof->lower_bound, solver->steps,
                        attempt->model.cap, solver->gap);
        HC_TRY(judge(attempt, solver, found, error));
        bool stalled = step == attempt->run->tuning->sdp_most_steps;
        if (*found == OPEN && !stalled)
            HC_TRY(hc_solver_step(solver, &stalled, error));
        if (*found == OPEN && stalled)
            *found = STALLED;
    }
    return HC_OK;
}

/* Narrows the bracket, and returns the next cap to try, or 0 at the end. */
static int64_t next_cap(bracket *open, const hc_sdp_model *model, const hc_solver *solver,
                        outcome found) {
    int64_t cap = model->cap;
    if (found == RULED_OUT) {
        double step = (solver->primal + solver->dual) / 2 / slope(model, solver);
        open->low = cap;
        double room = (double)HC_MIN(cap, INT64_MAX - 1 - cap);
        cap += (int64_t)fmax(1, fmin(step, room));
    } else {
        open->high = cap;
        open->stalled = found == STALLED;
    }
    double backtrack = open->stalled ? solver->run->tuning->sdp_stall_backtrack
                                     : solver->run->tuning->sdp_backtrack;
    if (open->high > 0 && cap >= open->high)
        cap = open->high - (int64_t)ceil(backtrack * (double)(open->high - open->low));
    return cap > open->low ? cap : 0;
}

hc_status hc_sdp_attempt_raise_cap(hc_sdp_attempt *attempt, hc_solver *solver, hc_error *error) {
    bracket open = {.low = attempt->model.cap - 1};
    hc_checkpoints earlier = {0};
    hc_status status;
    for (;;) {
        outcome found;
        status = decide_cap(attempt, solver, &earlier, &found, error);
        int64_t cap = status == HC_OK ? next_cap(&open, &attempt->model, solver, found) : 0;
        if (cap == 0)
            break;
        hc_checkpoints_restore(&earlier, solver, cap);
        hc_sdp_model_set_cap(&attempt->model, cap);
    }
    attempt->proof->complete = status == HC_OK && !open.stalled;
    hc_checkpoints_clear(&earlier);
    return status;
}
