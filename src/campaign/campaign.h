/* Many cells over many workers, into a store. */
#pragma once

#include "campaign/goals.h"
#include "campaign/workers.h"

/* Set the first group of members and zero the rest.  */
typedef struct hc_campaign {
    hc_store *store;
    const hc_workers *workers;
    hc_selection cells;
    bool sides[HC_SIDES];
    uint64_t seed;
    const char *method; /* of every search, or NULL for the portfolio */
    hc_run run; /* its notes tell of each job that fails and, if it shows progress, of each gain */

    hc_goal_list goals;
    size_t jobs, gains, failures;
    double job_seconds;         /* of the workers */
    double coordinator_seconds; /* of planning, verifying and storing for them */
} hc_campaign;

/* Runs until the deadline or a stop, or until no goal is left. When it returns no job is in
 * flight, whatever the status. */
hc_status hc_campaign_run(hc_campaign *campaign, hc_error *error);

void hc_campaign_clear(hc_campaign *campaign);
