/* Codes for a target, by the greedy method and then by a focused search.
 *
 * They have loops of their own, so that those for plain covers pay nothing for demands and
 * weights. Like any search they are untrusted. */
#pragma once

#include "base/run.h"
#include "code/code.h"
#include "space/target.h"

typedef struct hc_target_task {
    const hc_target *target;
    const hc_code *start; /* NULL, or distinct words, which need not meet the demands */
    size_t budget; /* 0 to meet every demand; else the most words, which meet the most weight */
    size_t enough; /* the size at which to stop, if it is above the lower bound */
    const char *method;        /* "greedy" for no search after it; else "focused", "auto" or NULL */
    double seconds;            /* for the search; a first code is made however long that takes */
    uint64_t seed, iterations; /* the last limits each search, or is 0 */
} hc_target_task;

/* Starts zeroed, or with a lower bound that is known. */
typedef struct hc_target_find {
    hc_code code;         /* sorted */
    uint64_t lower_bound; /* on the size of a code that meets every demand */
    uint64_t iterations;
} hc_target_find;

/* HC_LIMIT if the target's space is too large for the search, with `more` bytes for each word. */
hc_status hc_target_assess(const hc_space *space, double more, const hc_run *run, hc_error *error);

/* A stop by the run is no failure once there is a code. Clear the code either way. */
hc_status hc_target_search(const hc_target_task *task, const hc_run *run, hc_target_find *find,
                           hc_error *error);
