#include "console.h"
#include "standing.h"

#include "formats/json.h"
#include "jobs/prove.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static const option prove_options[] = {
    {"--method", OPTION_CHOICE, "sdp|counting|best",
     "semidefinite program, counting bound, or the better (default: sdp)", 0, 0},
    {"--plain", OPTION_FLAG, NULL, "sphere covering alone: no rounded inequality, no size cap", 0,
     0},
    {"--time", OPTION_TIME, "TIME", "stop then, and keep the best so far (default: no limit)", 0,
     0},
    {"--sdpa", OPTION_TEXT, "FILE", "also export the program, in SDPA's sparse format", 0, 0},
    {"-o", OPTION_TEXT, "FILE", "where to save; gzip if it ends in .gz (default: the usual name)",
     0, 0},
    {"--force", OPTION_FLAG, NULL, "overwrite the output whatever it holds", 0, 0},
    {0}};

static hc_status read_job(const arguments *given, hc_prove_job *job, hc_error *error) {
    *job = (hc_prove_job){.method = arguments_text(given, "--method", NULL),
                          .plain = arguments_have(given, "--plain"),
                          .save = true,
                          .output = arguments_text(given, "-o", NULL),
                          .sdpa = arguments_text(given, "--sdpa", NULL),
                          .force = arguments_have(given, "--force"),
                          .compare = true};
    if (job->sdpa && strcmp(job->sdpa, "-") == 0) {
        if (given->json)
            return HC_FAIL(error, HC_BAD_INPUT, "--sdpa needs an output of its own");
        console_divert_results();
    }
    return arguments_cell(given, &job->cell, error);
}

static void print_json(const hc_prove_outcome *outcome, const standing *bounds, double seconds) {
    const hc_proof *proof = &outcome->proof;
    bool found = proof->lower_bound > 0;
    json_t *result =
        json_pack("{s:o,s:o,s:o,s:b,s:o,s:f,s:s?}", "lower_bound",
                  found ? json_integer((json_int_t)proof->lower_bound) : json_null(), "value",
                  found ? json_real(proof->value) : json_null(), "size_cap",
                  proof->size_cap ? json_integer((json_int_t)proof->size_cap) : json_null(),
                  "complete", proof->complete, "file", hc_json_text(found ? outcome->path : NULL),
                  "seconds", seconds, "method", found ? hc_prove_method_name(proof->method) : NULL);
    result = hc_json_merge(hc_json_cell(&bounds->cell), result);
    console_json(hc_json_merge(result, standing_json(bounds, LOWER_BOUND)));
}

static void print_text(const hc_prove_outcome *outcome, const standing *bounds, double seconds,
                       bool stopped) {
    const hc_proof *proof = &outcome->proof;
    char name[HC_NAME_SIZE], how[HC_NAME_SIZE];
    hc_cell_name(&bounds->cell, name);
    if (proof->size_cap > 0)
        snprintf(how, sizeof how, "size %" PRIu64 " ruled out", proof->size_cap);
    else
        snprintf(how, sizeof how, "%s %.4f",
                 proof->method == HC_PROVE_SDP ? "cube root" : "counting gives", proof->value);
    if (proof->lower_bound > 0)
        console_result("%s >= %" PRIu64 ", checked: %s (%s, %.1f s)", name, proof->lower_bound,
                       outcome->path, how, seconds);
    else
        console_result("%s: no certificate (%.1f s)", name, seconds);
    if (!proof->complete)
        console_result("  the solver %s, so the program may give more",
                       stopped ? "was stopped" : "stalled or ran short of memory");
    standing_print(bounds, LOWER_BOUND, proof->lower_bound);
}

static answer run_prove(const arguments *given) {
    double started = hc_clock();
    hc_prove_job job;
    hc_prove_outcome outcome = {0};
    standing bounds;
    hc_error error;
    hc_status status = read_job(given, &job, &error);
    if (status == HC_OK)
        status = hc_prove_job_run(&job, &given->run, &outcome, &error);
    if (status == HC_OK || status == HC_STOPPED)
        status = standing_look_up(&bounds, &job.cell, &error);
    if (status == HC_OK && given->json)
        print_json(&outcome, &bounds, hc_clock() - started);
    else if (status == HC_OK)
        print_text(&outcome, &bounds, hc_clock() - started, hc_run_stopped(&given->run));
    if (outcome.counting_bound > 0)
        (given->json ? console_note : console_result)("%s--method counting gives more: %" PRIu64,
                                                      given->json ? "" : "  ",
                                                      outcome.counting_bound);
    answer result = outcome.proof.lower_bound > 0 ? ANSWER_YES : ANSWER_NO;
    hc_proof_clear(&outcome.proof);
    return status == HC_OK ? result : console_fail(&error);
}

const command prove_command = {"prove",
                               NULL,
                               "Prove a lower bound, and save its exact certificate.",
                               "prove -q 13 -n 6 -R 2 --method best",
                               {cell_options, prove_options},
                               run_prove};
