/* The best known bounds of one cell, from the built-in ledger closed under the rules. */
#pragma once

#include "space/space.h"

typedef struct hc_known {
    uint64_t lower, upper;
    bool listed; /* a published source lists the cell */
    char lower_source[HC_NAME_SIZE], upper_source[HC_NAME_SIZE];
} hc_known;

/* Any cell has an answer, if only the sphere bound and a trivial code. `published` leaves out
 * hamcover's own records. */
hc_status hc_known_bounds(const hc_cell *cell, bool published, hc_known *known, hc_error *error);
