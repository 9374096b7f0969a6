/* Verifying on syndromes, for codes that are unions of cosets, or nearly so. */
#pragma once

#include "algebra/coset_code.h"
#include "verify/coverage.h"

/* Fills in all of a zeroed coverage but its holes, counting cosets in place of words. Holes are
 * appended to the text, one a line. */
hc_status hc_verify_cosets(const hc_coset_code *code, const hc_question *question,
                           const hc_run *run, hc_coverage *coverage, hc_text *holes,
                           hc_error *error);

typedef enum hc_detail {
    HC_DETAIL_UNCOVERED, /* the number uncovered, and the holes */
    HC_DETAIL_RADIUS,    /* also the radius */
    HC_DETAIL_COUNTS     /* also the counts, for which the translations must fix every word */
} hc_detail;

/* Finds translations that fix a sorted code, or most of it, and checks the words that its whole
 * cosets leave against the other codewords. HC_UNAVAILABLE, with the coverage still empty, if it
 * finds none or would take more than `budget` processor cycles. */
hc_status hc_verify_by_syndromes(const hc_code *code, const hc_question *question, hc_detail detail,
                                 double budget, const hc_run *run, hc_coverage *coverage,
                                 hc_error *error);
