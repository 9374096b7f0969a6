/* Nothing that a searcher offers is reported or saved until a verifier has read it here.
 *
 * In a large space a verification takes seconds, and early improvements come faster than that. So
 * each is followed by a pause, after which only the smallest cover that is waiting is verified. */
#pragma once

#include "search/portfolio/search.h"

#include <pthread.h>

typedef struct hc_verification {
    const hc_search_plan *plan;
    pthread_mutex_t lock;
    hc_find verified, waiting;
    size_t smallest; /* of all that were submitted, or SIZE_MAX */
    const char *smallest_by;
    double smallest_at;
    bool busy;
    double rests_until;
} hc_verification;

void hc_verification_init(hc_verification *verification, const hc_search_plan *plan);
void hc_verification_clear(hc_verification *verification);

/* Takes the cover over if it is the smallest yet, and returns the smallest size yet. */
size_t hc_verification_submit(hc_verification *verification, hc_find *cover);

/* Verifies and reports the waiting cover, unless another thread is at it or it is time to rest. */
hc_status hc_verification_work(hc_verification *verification, int threads, hc_error *error);

/* Verifies and reports the waiting cover now. */
hc_status hc_verification_finish(hc_verification *verification, hc_error *error);

/* Reports a cover that a verifier has already read. */
hc_status hc_verification_accept(hc_verification *verification, hc_find *cover, hc_error *error);

/* Sorts the code and sets find->uncovered. It is not stopped: a result must not be lost. */
hc_status hc_verification_count(const hc_verification *verification, hc_find *find, int threads,
                                hc_error *error);
