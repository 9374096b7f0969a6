/* The command `prove`: the proof, held against the known codes, and its files. */
#include "prove/prove.h"
#include "bounds/known.h"
#include "jobs/call.h"
#include "prove/sdp/sdpa.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

/* After sdp alone, counting is tried too if it is expected to take no longer than this. */
static const double COMPARISON_SECONDS = 2;

static hc_status save_certificate(void *data, const hc_proof *proof, hc_error *error) {
    hc_output *output = data;
    HC_SCOPED(hc_offer) offer = {0};
    HC_TRY(hc_offer_certificate(&offer, &output->named.cell, proof->lower_bound,
                                &proof->certificate, error));
    return hc_output_save(output, &offer, error);
}

/* Whether a file holds something other than an exported program. */
static bool holds_other_data(const char *path) {
    struct stat facts;
    if (stat(path, &facts) != 0 || !S_ISREG(facts.st_mode) || facts.st_size == 0)
        return false;
    char start[sizeof HC_SDPA_HEADING] = "";
    FILE *file = fopen(path, "rb");
    bool ours = file && fgets(start, sizeof start, file) && strcmp(start, HC_SDPA_HEADING) == 0;
    if (file)
        fclose(file);
    return !ours;
}

static hc_status require_export(const hc_settings *given, const hc_cell *cell,
                                hc_prove_method method, hc_error *error) {
    hc_prove_cost cost;
    if (method == HC_PROVE_COUNTING)
        return HC_FAIL(error, HC_BAD_INPUT, "--sdpa exports the program of --method sdp");
    HC_TRY(hc_prove_estimate(cell, &(hc_prove_settings){.plain = given->plain}, &cost, error));
    if (given->output && strcmp(given->sdpa, given->output) == 0)
        return HC_FAIL(error, HC_BAD_INPUT, "--sdpa needs an output of its own");
    if (strcmp(given->sdpa, "-") != 0 && !given->force && holds_other_data(given->sdpa))
        return HC_FAIL(error, HC_BAD_INPUT,
                       "%s holds something else, which only --force overwrites", given->sdpa);
    return hc_file_require_writable(given->sdpa, error);
}

static hc_status export_program(const hc_settings *given, const hc_cell *cell, uint64_t size_cap,
                                hc_error *error) {
    HC_SCOPED(hc_text) text = {0};
    HC_TRY(hc_sdpa_format(cell, given->plain, size_cap, &text, error));
    return hc_file_save(given->sdpa, text.data, text.length, error);
}

static void compare_with_counting(hc_call *call, const hc_known *known, uint64_t proved) {
    hc_prove_settings settings = {.method = HC_PROVE_COUNTING,
                                  .known_upper = known->best.value[HC_UPPER]};
    hc_prove_cost cost;
    HC_SCOPED(hc_proof) proof = {0};
    hc_error ignored;
    hc_run run = call->run;
    run.progress = NULL;
    if (hc_prove_estimate(&known->cell, &settings, &cost, &ignored) == HC_OK &&
        cost.seconds <= COMPARISON_SECONDS)
        hc_prove(&known->cell, &settings, &run, &proof, &ignored);
    if (proof.lower_bound > proved)
        hc_run_note(&run, "--method counting gives more: %" PRIu64, proof.lower_bound);
}

static void report(hc_call *call, const hc_known *known, const hc_proof *proof, const char *path) {
    hc_result *result = call->result;
    bool found = proof->lower_bound > 0;
    result->success = result->valid = found;
    result->lower_bound = proof->lower_bound;
    result->method = found ? hc_prove_method_name(proof->method) : NULL;
    result->value = proof->value;
    result->size_cap = proof->size_cap;
    result->certificate = hc_call_string(call, hc_text_string(&proof->certificate));
    json_t *object =
        hc_json_with(hc_json_cell(&known->cell), "{s:o,s:o,s:o,s:b,s:o,s:f,s:s?}", "lower_bound",
                     found ? hc_json_size(proof->lower_bound) : json_null(), "value",
                     found ? json_real(proof->value) : json_null(), "size_cap",
                     proof->size_cap ? hc_json_size(proof->size_cap) : json_null(), "complete",
                     proof->complete, "file", hc_json_text(*path ? path : NULL), "seconds",
                     hc_clock() - call->started, "method", result->method);
    hc_call_report(call, hc_known_report(known, HC_LOWER, object));
}

static void describe(hc_call *call, const hc_known *known, const hc_proof *proof,
                     const char *path) {
    char name[HC_NAME_SIZE], how[HC_NAME_SIZE];
    double seconds = hc_clock() - call->started;
    hc_cell_name(&known->cell, name);
    if (proof->size_cap > 0)
        snprintf(how, sizeof how, "size %" PRIu64 " ruled out", proof->size_cap);
    else
        snprintf(how, sizeof how, "%s %.4f",
                 proof->method == HC_PROVE_SDP ? "cube root" : "counting gives", proof->value);
    if (proof->lower_bound > 0)
        hc_call_say(call, "%s >= %" PRIu64 ", checked%s%s (%s, %.1f s)", name, proof->lower_bound,
                    *path ? ": " : "", path, how, seconds);
    else
        hc_call_say(call, "%s: no certificate (%.1f s)", name, seconds);
    if (!proof->complete)
        hc_call_say(call, "  the solver %s, so the program may give more",
                    hc_run_stopped(&call->run) ? "was stopped" : "stalled or ran short of memory");
    hc_known_describe(known, HC_LOWER, proof->lower_bound, &call->summary);
}

static hc_status prove(hc_call *call, hc_error *error) {
    const hc_settings *given = &call->settings;
    bool saves = given->save || given->output;
    HC_SCOPED(hc_output) output = {0};
    HC_SCOPED(hc_proof) proof = {0};
    hc_prove_settings settings = {.plain = given->plain,
                                  .improved = saves ? save_certificate : NULL,
                                  .improved_data = &output};
    hc_cell cell;
    hc_prove_cost cost;
    hc_known known;
    HC_TRY(hc_call_cell(call, false, &cell, error));
    HC_TRY(hc_prove_method_parse(given->prove_method, &settings.method, error));
    HC_TRY(hc_prove_estimate(&cell, &settings, &cost, error));
    if (given->sdpa)
        HC_TRY(require_export(given, &cell, settings.method, error));
    HC_TRY(hc_call_output(call, (hc_statement){cell, HC_LOWER, 0}, &output, error));
    HC_TRY(hc_known_bounds(&known, &cell, error));
    settings.known_upper = known.best.value[HC_UPPER];
    hc_status status = hc_prove(&cell, &settings, &call->run, &proof, error);
    if (status == HC_INTERNAL)
        hc_output_withdraw(&output);
    if (status != HC_OK && (status != HC_STOPPED || !saves))
        return status;
    if (proof.lower_bound == 0 && !saves)
        return HC_FAIL(error, HC_LIMIT, "the solver stalled before it had a certificate");
    HC_TRY(hc_output_finish(&output, error));
    if (given->sdpa)
        HC_TRY(export_program(given, &cell, proof.size_cap, error));
    report(call, &known, &proof, output.path);
    describe(call, &known, &proof, output.path);
    if (given->note && settings.method == HC_PROVE_SDP)
        compare_with_counting(call, &known, proof.lower_bound);
    return HC_OK;
}

hc_status hc_prove_bound(const hc_query *query, const hc_settings *settings, hc_result **result,
                         hc_error *error) {
    return hc_call_run(prove, query, settings, NULL, result, error);
}
