#include "api/call.h"

#include "certificate/check.h"
#include "prove/prove.h"
#include "table/known.h"

static hc_status prove(hc_call *call, const hc_query *query, hc_proof *proof, hc_error *error) {
    hc_cell cell;
    hc_known known;
    HC_TRY(hc_call_cell(call, query, false, &cell, error));
    HC_TRY(hc_known_bounds(&cell, false, &known, error));
    hc_prove_settings settings = {.plain = call->settings.plain, .known_upper = known.upper};
    HC_TRY(hc_prove(&cell, &settings, &call->run, proof, error));
    if (proof->lower_bound == 0)
        return HC_FAIL(error, HC_LIMIT, "the solver stalled before it had a certificate");
    hc_result *result = call->result;
    result->valid = true;
    result->lower_bound = proof->lower_bound;
    result->value = proof->value;
    result->size_cap = proof->size_cap;
    result->certificate = hc_call_string(call, hc_text_string(&proof->certificate));
    return HC_OK;
}

hc_status hc_prove_bound(const hc_query *query, const hc_settings *settings, hc_result **result,
                         hc_error *error) {
    hc_call call;
    hc_proof proof = {0};
    hc_status status = hc_call_begin(&call, settings, error);
    if (status == HC_OK)
        status = prove(&call, query, &proof, error);
    hc_proof_clear(&proof);
    return hc_call_end(&call, status, result, error);
}

hc_status hc_check_certificate(const void *bytes, size_t count, hc_result **result,
                               hc_error *error) {
    hc_call call;
    hc_certificate_verdict verdict;
    hc_status status = hc_call_begin(&call, NULL, error);
    if (status == HC_OK)
        status = hc_certificate_check(bytes, count, &verdict, error);
    if (status == HC_OK)
        *call.result = (hc_result){.q = verdict.q,
                                   .n = verdict.n,
                                   .R = verdict.R,
                                   .valid = verdict.valid,
                                   .lower_bound = verdict.lower_bound,
                                   .reason = hc_call_string(&call, verdict.reason)};
    return hc_call_end(&call, status, result, error);
}
