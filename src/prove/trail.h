/* Earlier iterates, to go back to when the cap changes: an interior-point method recovers quickly
 * from a change only while its gap is larger than that change. */
#ifndef HC_PROVE_TRAIL_H
#define HC_PROVE_TRAIL_H

#include "prove/solver.h"

enum { HC_TRAIL_LENGTH = 48 };

typedef struct hc_mark {
    double gap;
    int64_t cap;
    char *state;
} hc_mark;

/* Starts as {0}. */
typedef struct hc_trail {
    hc_mark marks[HC_TRAIL_LENGTH];
    int count;
} hc_trail;

/* Keeps the iterate if its gap is well below that of the last one kept. */
hc_status hc_trail_mark(hc_trail *trail, hc_solver *solver, hc_error *error);

/* Gives the model a new cap, and the solver the latest iterate that suits it. */
void hc_trail_change_cap(hc_trail *trail, hc_solver *solver, int64_t cap);

void hc_trail_clear(hc_trail *trail);

#endif
