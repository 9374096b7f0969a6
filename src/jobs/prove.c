#include "jobs/prove.h"

#include "jobs/certificate_output.h"
#include "prove/sdp/sdpa.h"
#include "table/known.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

/* The comparison is made only if counting is expected to take no longer than this. */
static const double COMPARISON_SECONDS = 2;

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

static hc_status require_export(const hc_prove_job *job, hc_prove_method method, hc_error *error) {
    hc_prove_cost cost;
    if (method == HC_PROVE_COUNTING)
        return HC_FAIL(error, HC_BAD_INPUT, "--sdpa exports the program of --method sdp");
    HC_TRY(hc_prove_estimate(&job->cell, &(hc_prove_settings){.plain = job->plain}, &cost, error));
    if (job->output && strcmp(job->sdpa, job->output) == 0)
        return HC_FAIL(error, HC_BAD_INPUT, "--sdpa needs an output of its own");
    if (strcmp(job->sdpa, "-") != 0 && !job->force && holds_other_data(job->sdpa))
        return HC_FAIL(error, HC_BAD_INPUT,
                       "%s holds something else, which only --force overwrites", job->sdpa);
    return hc_file_require_writable(job->sdpa, error);
}

static hc_status export_program(const hc_prove_job *job, uint64_t size_cap, hc_error *error) {
    hc_text text = {0};
    hc_status status = hc_sdpa_format(&job->cell, job->plain, size_cap, &text, error);
    if (status == HC_OK)
        status = hc_file_save(job->sdpa, text.data, text.length, error);
    hc_text_clear(&text);
    return status;
}

/* 0 if it does not apply, would take long, or fails. */
static uint64_t counting_bound(const hc_cell *cell, uint64_t known_upper, hc_run run) {
    hc_prove_settings settings = {.method = HC_PROVE_COUNTING, .known_upper = known_upper};
    hc_prove_cost cost;
    hc_proof proof = {0};
    hc_error ignored;
    run.progress = NULL;
    if (hc_prove_estimate(cell, &settings, &cost, &ignored) == HC_OK &&
        cost.seconds <= COMPARISON_SECONDS)
        hc_prove(cell, &settings, &run, &proof, &ignored);
    uint64_t bound = proof.lower_bound;
    hc_proof_clear(&proof);
    return bound;
}

hc_status hc_prove_job_run(const hc_prove_job *job, const hc_run *run, hc_prove_outcome *outcome,
                           hc_error *error) {
    *outcome = (hc_prove_outcome){0};
    hc_certificate_output output = {0};
    hc_prove_settings settings = {.plain = job->plain,
                                  .improved = job->save ? hc_certificate_output_save : NULL,
                                  .improved_data = &output};
    hc_prove_cost cost;
    hc_known known;
    HC_TRY(hc_prove_method_parse(job->method, &settings.method, error));
    HC_TRY(hc_prove_estimate(&job->cell, &settings, &cost, error));
    if (job->sdpa)
        HC_TRY(require_export(job, settings.method, error));
    if (job->save)
        HC_TRY(hc_certificate_output_open(&output, &job->cell, job->output, job->force, run->memory,
                                          error));
    HC_TRY(hc_known_bounds(&job->cell, false, &known, error));
    settings.known_upper = known.upper;
    hc_status status = hc_prove(&job->cell, &settings, run, &outcome->proof, error);
    if (status == HC_INTERNAL)
        hc_certificate_output_withdraw(&output);
    if (status != HC_OK && status != HC_STOPPED)
        return status;
    HC_TRY(hc_certificate_output_finish(&output, &outcome->proof, error));
    memcpy(outcome->path, output.path, sizeof output.path);
    if (job->sdpa)
        HC_TRY(export_program(job, outcome->proof.size_cap, error));
    if (job->compare && settings.method == HC_PROVE_SDP) {
        uint64_t bound = counting_bound(&job->cell, known.upper, *run);
        outcome->counting_bound = bound > outcome->proof.lower_bound ? bound : 0;
    }
    return status;
}
