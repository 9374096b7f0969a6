/* What is asked of a verifier, and what it answers. */
#pragma once

#include "base/run.h"
#include "code/code.h"

typedef struct hc_question {
    int R;
    size_t most_holes; /* how many of the words farther than R to list */
} hc_question;

/* A verifier gets it zeroed but for the space of `holes`. */
typedef struct hc_coverage {
    int radius;
    uint64_t uncovered;
    bool counted;                       /* whether `counts` is known */
    uint64_t counts[HC_MAX_LENGTH + 1]; /* words at each distance from the code */
    hc_code holes;                      /* sorted */
} hc_coverage;

/* The code is sorted and not empty. A verifier that sets `counted` leaves the radius and the
 * number uncovered to its caller. */
typedef hc_status hc_verifier(const hc_code *code, const hc_question *question, const hc_run *run,
                              hc_coverage *coverage, hc_error *error);

/* The four methods of Marosi (arXiv:2608.19872), on the whole space. The last two share no code
 * with each other or with the first two. All list the first holes in lexicographic order. */
hc_verifier hc_verify_by_balls, hc_verify_by_split, hc_verify_by_distance, hc_verify_by_dilation;

/* About how many processor cycles hc_verify_by_distance takes. */
double hc_distance_cost(const hc_code *code);
