#include "api/call.h"

#include "verify/verify.h"

#include <string.h>

static hc_status find_method(const char *name, hc_verify_method *method, hc_error *error) {
    for (*method = HC_VERIFY_AUTO; *method < HC_VERIFY_METHODS; ++*method)
        if (!name || strcmp(name, hc_verify_method_name(*method)) == 0)
            return HC_OK;
    return HC_FAIL(error, HC_BAD_INPUT, "there is no verifier '%.60s'", name);
}

static hc_status verify(hc_call *call, hc_code *code, int R, hc_error *error) {
    hc_verify_method method;
    HC_TRY(find_method(call->settings.method, &method, error));
    if (code->size == 0)
        return HC_FAIL(error, HC_BAD_INPUT, "there are no words");
    hc_result *result = call->result;
    result->duplicates = hc_code_sort(code);
    result->size = code->size;
    hc_coverage coverage = {0};
    hc_status status =
        hc_verify_code(code, &(hc_question){.R = R}, &method, &call->run, &coverage, error);
    hc_code_clear(&coverage.holes);
    result->uncovered = coverage.uncovered;
    result->covers = coverage.uncovered == 0;
    result->radius = coverage.radius;
    uint64_t *counts = coverage.counted ? hc_call_allocate(call, 1, sizeof coverage.counts) : NULL;
    if (counts)
        result->distance_counts = memcpy(counts, coverage.counts, sizeof coverage.counts);
    return status;
}

hc_status hc_verify_words(const hc_query *query, const uint8_t *words, size_t size,
                          const hc_settings *settings, hc_result **result, hc_error *error) {
    hc_call call;
    hc_cell cell;
    hc_code code = {0};
    hc_status status = hc_call_begin(&call, settings, error);
    if (status == HC_OK)
        status = hc_call_cell(&call, query, true, &cell, error);
    if (status == HC_OK) {
        hc_code_init(&code, &cell.space);
        status = hc_call_words(words, size, &code, error);
    }
    if (status == HC_OK)
        status = verify(&call, &code, cell.R, error);
    if (status == HC_OK && query->R == HC_ANY)
        call.result->R = call.result->radius;
    hc_code_clear(&code);
    return hc_call_end(&call, status, result, error);
}
