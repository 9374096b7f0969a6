/* The verifier for targets: it counts the codewords at each distance from every word. */
#pragma once

#include "base/run.h"
#include "code/code.h"
#include "space/target.h"

/* Of the words with a demand. */
typedef struct hc_target_coverage {
    uint64_t words, unmet;
    double weight_met;
    int radius;    /* the least that meets every demand; n + 1 if there are too few codewords */
    hc_word worst; /* the first word that needs it */
    struct hc_at_distance {
        uint64_t met;         /* words whose demand is met at this radius, and at no smaller */
        uint64_t reached;     /* words with a codeword at exactly this distance */
        uint32_t least, most; /* such codewords of one word */
    } at[HC_MAX_LENGTH + 2];
} hc_target_coverage;

/* `symbols` has n for each of `size` distinct codewords. One that is outside its alphabet differs
 * from every word. The first unmet words are added to `holes`, until it has `most_holes`. */
typedef struct hc_target_question {
    const uint8_t *symbols;
    size_t size, most_holes;
    hc_code *holes;
} hc_target_question;

hc_status hc_verify_target(const hc_target *target, const hc_target_question *question,
                           const hc_run *run, hc_target_coverage *coverage, hc_error *error);
