/* Stands between the searchers and the world: verifies each smaller cover, then reports it.
 *
 * In a large space a verification takes seconds, and early improvements come faster than that. The
 * gate therefore rests after each one, and then takes up only the smallest that is waiting. */
#ifndef HC_SEARCH_GATE_H
#define HC_SEARCH_GATE_H

#include "search/search.h"

#include <pthread.h>

typedef struct hc_gate {
    const hc_search_plan *plan;
    pthread_mutex_t lock;
    hc_outcome verified, waiting;
    size_t smallest; /* of all that were submitted, or SIZE_MAX */
    bool busy;
    double rests_until;
} hc_gate;

void hc_gate_init(hc_gate *gate, const hc_search_plan *plan);
void hc_gate_clear(hc_gate *gate);

/* Takes the cover over if it is the smallest yet, and returns the smallest size yet. */
size_t hc_gate_submit(hc_gate *gate, hc_outcome *cover);

/* Verifies and reports the waiting cover, unless another thread is at it or it is time to rest. */
hc_status hc_gate_work(hc_gate *gate, int threads, hc_error *error);

/* Verifies and reports the waiting cover now. */
hc_status hc_gate_finish(hc_gate *gate, hc_error *error);

/* Reports a cover that a verifier has already read. */
hc_status hc_gate_accept(hc_gate *gate, hc_outcome *cover, hc_error *error);

/* Sorts the code and sets find->uncovered. It is not stopped: a result must not be lost. */
hc_status hc_gate_count(const hc_gate *gate, hc_find *find, int threads, hc_error *error);

#endif
