/* Many cells over many workers, into a store. */
#pragma once

#include "campaign/agenda.h"
#include "campaign/crew.h"

/* Set the first group of members and zero the rest. Free agenda.goals afterwards. */
typedef struct hc_campaign {
    hc_store *store;
    hc_crew *crew;
    hc_selection cells;
    bool sides[HC_SIDES];
    uint64_t seed;
    hc_run run;
    /* Hears of each gain, and of each job that fails. */
    void (*announce)(const char *line, bool failure);

    hc_agenda agenda;
    size_t jobs, gains, failures;
    double job_seconds;         /* of the workers */
    double coordinator_seconds; /* of planning, verifying and storing for them */
} hc_campaign;

/* Runs until the deadline or a stop, or until no goal is left. When it returns no job is in
 * flight, whatever the status. */
hc_status hc_campaign_run(hc_campaign *campaign, hc_error *error);
