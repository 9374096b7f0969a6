/* The command `check`, and the same for a certificate in memory. */
#include "certificate/check.h"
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

/* A file that is no certificate has its line in the JSON too, so the call itself succeeds. */
static hc_status check_file(hc_call *call, hc_error *error) {
    const char *path = call->settings.input;
    hc_certificate_verdict verdict = {0};
    if (!path)
        return HC_FAIL(error, HC_BAD_INPUT, "a certificate file is missing");
    bool ran = hc_certificate_check_file(path, call->run.memory, &verdict, error) == HC_OK;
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
