/* The group of all symmetries of the space that map a code onto itself, found by nauty. */
#pragma once

#include "base/run.h"
#include "code/code.h"
#include "group/group.h"

typedef struct hc_automorphisms {
    hc_group group;
    bool complete; /* else the search was cut short, and this is a subgroup */
    hc_text order; /* in decimal, if complete */
    uint64_t work; /* roughly nanoseconds */
} hc_automorphisms;

/* The code is a set. The search is cut short by `most_work`, or when the run is stopped.
 * The result is to be cleared, also after a failure. */
hc_status hc_automorphisms_init(hc_automorphisms *found, const hc_code *code, uint64_t most_work,
                                const hc_run *run, hc_error *error);
void hc_automorphisms_clear(hc_automorphisms *found);
