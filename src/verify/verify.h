/* The whole report on a list of words, by one method or by several that must agree. */
#pragma once

#include "verify/coverage.h"

typedef enum hc_verify_method {
    HC_VERIFY_AUTO,
    HC_VERIFY_BALLS,
    HC_VERIFY_SPLIT,
    HC_VERIFY_DISTANCE,
    HC_VERIFY_DILATION,
    HC_VERIFY_SYNDROMES,
    HC_VERIFY_ALL, /* the four on the whole space */
    HC_VERIFY_METHODS
} hc_verify_method;

const char *hc_verify_method_name(hc_verify_method method);

/* The code is sorted and not empty. `method` comes back as the one that was used. Clear the
 * coverage's holes, also after a failure. */
hc_status hc_verify_code(const hc_code *code, const hc_question *question, hc_verify_method *method,
                         const hc_run *run, hc_coverage *coverage, hc_error *error);
