/* Earlier iterates, to go back to when the cap changes: an interior-point method recovers quickly
 * from a change only while its gap is larger than that change. */
#pragma once

#include "solver/interior_point.h"

enum { HC_MOST_CHECKPOINTS = 48 };

typedef struct hc_checkpoint {
    double gap;
    int64_t cap;
    char *state;
} hc_checkpoint;

/* Starts as {0}. */
typedef struct hc_checkpoints {
    hc_checkpoint points[HC_MOST_CHECKPOINTS];
    int count;
} hc_checkpoints;

/* Keeps the iterate if its gap is well below that of the last one kept. */
hc_status hc_checkpoints_add(hc_checkpoints *earlier, hc_solver *solver, int64_t cap,
                             hc_error *error);

/* Gives the solver the latest iterate that suits a new cap. */
void hc_checkpoints_restore(hc_checkpoints *earlier, hc_solver *solver, int64_t cap);

void hc_checkpoints_clear(hc_checkpoints *earlier);
