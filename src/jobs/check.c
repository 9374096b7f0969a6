/* The command `check`, and the same for a certificate in memory. */
#include "certificate/check.h"
#include "certificate/counting/lean.h"
#include "jobs/call.h"

#include <inttypes.h>

static json_t *number_or_null(bool known, uint64_t value) {
    return known ? hc_json_size(value) : json_null();
}

static void report(hc_call *call, const hc_certificate_verdict *verdict, const char *reason) {
    hc_result *result = call->result;
    bool cell = verdict->q > 0;
    result->q = verdict->q;
    result->n = verdict->n;
    result->R = verdict->R;
    result->method = verdict->kind;
    result->success = result->valid = verdict->valid;
    result->lower_bound = verdict->lower_bound;
    result->reason = hc_call_string(call, reason);
    hc_call_report(
        call,
        json_pack("{s:o,s:o,s:o,s:o,s:b,s:o,s:o,s:s?}", "file", hc_json_text(call->settings.input),
                  "q", number_or_null(cell, (uint64_t)verdict->q), "n",
                  number_or_null(cell, (uint64_t)verdict->n), "R",
                  number_or_null(cell, (uint64_t)verdict->R), "valid", verdict->valid,
                  "lower_bound", number_or_null(verdict->valid, verdict->lower_bound), "reason",
                  hc_json_text(verdict->valid ? NULL : reason), "kind", verdict->kind));
}

static hc_status examine(hc_call *call, const char *path, hc_certificate_verdict *verdict,
                         hc_error *error) {
    HC_SCOPED(hc_text) bytes = {0};
    uint64_t memory = call->run.memory;
    HC_TRY(hc_certificate_read_file(path, memory, &bytes, error));
    hc_status status = hc_certificate_check(bytes.data, bytes.length, memory, verdict, error);
    if (status == HC_OK && verdict->valid && call->settings.lean)
        status = hc_counting_print_lean(&bytes, verdict, memory, &call->document, error);
    if (status != HC_OK) {
        verdict->valid = false;
        verdict->lower_bound = 0;
        hc_error_prefix(error, "%s", path);
    }
    return status;
}

/* A file that is no certificate has its line in the JSON too, so the call itself succeeds. */
static hc_status check_file(hc_call *call, hc_error *error) {
    const char *path = call->settings.input;
    hc_certificate_verdict verdict = {0};
    if (!path)
        return HC_FAIL(error, HC_BAD_INPUT, "a certificate file is missing");
    bool ran = examine(call, path, &verdict, error) == HC_OK;
    report(call, &verdict, ran ? verdict.reason : error->message);
    call->result->failed = !ran;
    if (!ran)
        hc_run_note(&call->run, "%s", error->message);
    else if (verdict.valid)
        hc_call_say(call, "%s: valid: K%d(%d,%d) >= %" PRIu64, path, verdict.q, verdict.n,
                    verdict.R, verdict.lower_bound);
    else
        hc_call_say(call, "%s: NOT valid: %s", path, verdict.reason);
    return HC_OK;
}

hc_status hc_check_file(const hc_query *query, const hc_settings *settings, hc_result **result,
                        hc_error *error) {
    return hc_call_run(check_file, query, settings, NULL, result, error);
}

static hc_status check_bytes(hc_call *call, hc_error *error) {
    const hc_bytes *bytes = call->argument;
    hc_certificate_verdict verdict;
    HC_TRY(hc_certificate_check(bytes->start, bytes->count, call->run.memory, &verdict, error));
    report(call, &verdict, verdict.reason);
    return HC_OK;
}

hc_status hc_check_certificate(const void *bytes, size_t count, hc_result **result,
                               hc_error *error) {
    return hc_call_run(check_bytes, NULL, NULL, &(hc_bytes){bytes, count}, result, error);
}
