#include "api/call.h"

#include "certificate/check.h"
#include "jobs/prove.h"

static hc_status prove(hc_call *call, const hc_query *query, hc_prove_outcome *outcome,
                       hc_error *error) {
    hc_prove_job job = {.method = call->settings.prove_method, .plain = call->settings.plain};
    HC_TRY(hc_call_cell(call, query, false, &job.cell, error));
    HC_TRY(hc_prove_job_run(&job, &call->run, outcome, error));
    const hc_proof *proof = &outcome->proof;
    if (proof->lower_bound == 0)
        return HC_FAIL(error, HC_LIMIT, "the solver stalled before it had a certificate");
    hc_result *result = call->result;
    result->valid = true;
    result->lower_bound = proof->lower_bound;
    result->method = hc_prove_method_name(proof->method);
    result->value = proof->value;
    result->size_cap = proof->size_cap;
    result->certificate = hc_call_string(call, hc_text_string(&proof->certificate));
    return HC_OK;
}

hc_status hc_prove_bound(const hc_query *query, const hc_settings *settings, hc_result **result,
                         hc_error *error) {
    hc_call call;
    hc_prove_outcome outcome = {0};
    hc_status status = hc_call_begin(&call, settings, error);
    if (status == HC_OK)
        status = prove(&call, query, &outcome, error);
    hc_proof_clear(&outcome.proof);
    return hc_call_end(&call, status, result, error);
}

hc_status hc_check_certificate(const void *bytes, size_t count, hc_result **result,
                               hc_error *error) {
    hc_call call;
    hc_certificate_verdict verdict;
    hc_status status = hc_call_begin(&call, NULL, error);
    if (status == HC_OK)
        status = hc_certificate_check(bytes, count, call.run.memory, &verdict, error);
    if (status == HC_OK)
        *call.result = (hc_result){.q = verdict.q,
                                   .n = verdict.n,
                                   .R = verdict.R,
                                   .method = verdict.kind,
                                   .valid = verdict.valid,
                                   .lower_bound = verdict.lower_bound,
                                   .reason = hc_call_string(&call, verdict.reason)};
    return hc_call_end(&call, status, result, error);
}
