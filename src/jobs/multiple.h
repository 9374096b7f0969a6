/* Multiple covers: what `search`, `verify`, `export` and `pool` do under --times,
 * and the first two with demands or weights. */
#pragma once

#include "formats/read.h"
#include "jobs/call.h"
#include "verify/target.h"

static inline bool hc_call_is_multiple(const hc_call *call) {
    const hc_settings *given = &call->settings;
    return (given->times != 0 && given->times != 1) || given->demands || given->weights;
}

/* The setting, with 1 for its default. */
hc_status hc_call_times(const hc_call *call, int *times, hc_error *error);

/* Puts the verdict in the result, and returns the object with its keys. */
json_t *hc_call_add_coverage(hc_call *call, const hc_target *target,
                             const hc_target_coverage *coverage, json_t *object);

hc_status hc_verify_multiple(hc_call *call, hc_reading *reading, const char *name, hc_error *error);
hc_status hc_search_multiple(hc_call *call, hc_error *error);

/* Verifies a code that a search or a solver found, saves it if it holds, and reports on it with the
 * object's keys too. Takes the object over. */
hc_status hc_call_finish_multiple(hc_call *call, const hc_cell *cell, const hc_code *code,
                                  json_t *object, hc_error *error);
