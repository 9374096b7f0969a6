/* Column generation for the counting bound. Any weights give a true bound, so they are rounded
 * without care, and the checker says what they prove. */
#include "base/random.h"
#include "certificate/check.h"
#include "certificate/counting/certificate.h"
#include "certificate/save.h"
#include "prove/counting/program.h"
#include "prove/method.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* The model of the cost: for a profile over all rounds, and for the cube of the rows. */
static const double PROFILE_SECONDS = 3e-7, CUBE_SECONDS = 2e-9;

enum { UNIT_BITS = 44 };

hc_status hc_counting_estimate(const hc_cell *cell, bool plain, hc_prove_cost *cost,
                               hc_error *error) {
    (void)plain;
    double profiles;
    HC_TRY(hc_counting_admit(cell->space.q[0], cell->space.n, cell->R, &profiles, error));
    hc_counting_program program;
    double rows = (double)hc_counting_program_init(&program, cell);
    *cost = (hc_prove_cost){profiles * PROFILE_SECONDS + rows * rows * rows * CUBE_SECONDS,
                            hc_simplex_bytes(rows)};
    return HC_OK;
}

/* The keys `unit` and `terms`, from the multipliers. */
static void print_weights(const hc_counting_program *program, hc_text *json) {
    double unit = ldexp(1, UNIT_BITS) / program->scale[program->t - 1];
    double factor = unit / hc_counting_weight(program, program->t - 1, 1, 0);
    const char *comma = "";
    hc_text_print(json, ",\n\"unit\":\"%.0f\",\"terms\":[", unit);
    for (int k = program->t; k < program->n; k++)
        for (int s = 1; s <= program->n - k; s++)
            for (int c = 0; c < program->q; c++) {
                double weight = round(factor * hc_counting_weight(program, k, s, c));
                if (weight > 0) {
                    hc_text_print(json, "%s\n[%d,%d,%d,\"%.0f\"]", comma, k, s, c, weight);
                    comma = ",";
                }
            }
    hc_text_print(json, "]}\n");
}

/* The right sides that would be 0 are perturbed, so that no step of the simplex has length 0. */
static hc_status start(hc_counting_program *program, size_t rows, const hc_run *run,
                       hc_error *error) {
    if (!hc_simplex_init(&program->lp, rows))
        return HC_FAIL_MEMORY(error);
    hc_random random = hc_random_from(0);
    for (size_t row = 0; row < rows; row++)
        program->lp.b[row] =
            row == 0 ? 1 : run->tuning->counting_perturbation * (1 + hc_random_unit(&random));
    uint8_t profile[HC_MAX_LENGTH];
    for (int k = program->t - 1; k < program->n; k++)
        for (int x = k + 1 < program->n ? 0 : program->q; x <= program->q; x++)
            if (!hc_counting_program_add(program, k, memset(profile, x, sizeof profile)))
                return HC_FAIL_MEMORY(error);
    return HC_OK;
}

/* Leaves the best weights that it has seen, if there are any. */
static hc_status generate(hc_counting_program *program, const char *name, const hc_run *run,
                          hc_text *weights, bool *complete, hc_error *error) {
    double best = -INFINITY;
    for (int round = 0; round < run->tuning->counting_most_rounds && !*complete; round++) {
        if (!hc_simplex_solve(&program->lp, run->tuning->counting_simplex_tolerance, run))
            break;
        size_t columns = program->lp.column_count;
        double bound;
        HC_TRY(hc_counting_price(program, run->tuning->counting_pricing_tolerance, &bound, error));
        *complete = program->lp.column_count == columns;
        if (bound > best && bound != 0) {
            best = bound;
            weights->length = 0;
            print_weights(program, weights);
        }
        hc_run_progress(run, "%s: counting, round %d, about %.2f", name, round, fmax(best, 0));
    }
    return hc_text_status(weights, error);
}

/* Writes the certificate, claiming the bound that `made` has, and takes the checker's. */
static hc_status certify(const hc_cell *cell, const hc_text *weights, const hc_run *run,
                         hc_proof *made, hc_error *error) {
    HC_SCOPED(hc_text) command = {0};
    hc_text *json = &made->certificate;
    json->length = 0;
    hc_text_print(json, "{\"kind\":\"counting\",\"problem\":{\"q\":%d,\"n\":%d,\"R\":%d}",
                  cell->space.q[0], cell->space.n, cell->R);
    hc_certificate_print_provenance(json,
                                    hc_prove_command(cell, " --method counting", run, &command));
    hc_text_print(json, ",\n\"claim\":{\"K_lower_bound\":%" PRIu64 "}%s", made->lower_bound,
                  weights->data);
    HC_TRY(hc_text_status(json, error));
    hc_certificate_verdict verdict;
    HC_TRY(hc_certificate_check(json->data, json->length, run->memory, &verdict, error));
    made->lower_bound = verdict.lower_bound;
    made->value = verdict.value;
    return HC_OK;
}

hc_status hc_counting_prove(const hc_cell *cell, const hc_prove_settings *settings,
                            const hc_run *run, hc_proof *proof, hc_error *error) {
    char name[HC_NAME_SIZE];
    hc_counting_program program;
    size_t rows = hc_counting_program_init(&program, cell);
    HC_TRY(hc_run_require_memory(run, hc_simplex_bytes((double)rows), hc_cell_name(cell, name),
                                 error));
    hc_text weights = {0};
    hc_proof made = {.method = HC_PROVE_COUNTING};
    bool complete = false;
    hc_status status = start(&program, rows, run, error);
    if (status == HC_OK)
        status = generate(&program, name, run, &weights, &complete, error);
    hc_simplex_clear(&program.lp);
    /* The first check finds the claim, and the second reads the text that is kept. */
    for (int pass = 0; pass < 2 && status == HC_OK && weights.length > 0; pass++)
        status = certify(cell, &weights, run, &made, error);
    if (status == HC_OK)
        status = hc_proof_offer(proof, &made, settings, name, error);
    proof->complete = complete;
    hc_proof_clear(&made);
    hc_text_clear(&weights);
    if (status == HC_OK && !complete && hc_run_stopped(run))
        return HC_FAIL(error, HC_STOPPED, "stopped before there was a certificate");
    return status;
}
