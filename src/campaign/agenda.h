/* A campaign's goals, kept in step with the store and its journal. */
#pragma once

#include "campaign/goal.h"
#include "campaign/selection.h"
#include "table/store.h"

/* Starts zeroed; free `goals`. It has both sides of every cell of the ledger, since a code can
 * improve cells that were not asked for. Those are `done` from the start. */
typedef struct hc_agenda {
    hc_goal *goals;
    size_t count, capacity;
    size_t selected; /* goals that were asked for */
} hc_agenda;

hc_status hc_agenda_open(hc_agenda *agenda, const hc_selection *cells, const bool sides[HC_SIDES],
                         hc_store *store, hc_error *error);

/* Pushes the store's codes through the rules: sets every goal's start, and stores each code that
 * follows and beats the published bound. */
hc_status hc_agenda_spread(hc_agenda *agenda, hc_store *store, const hc_run *run, hc_error *error);

/* Reads what the store has for the goal. */
hc_status hc_agenda_update(hc_goal *goal, hc_store *store, hc_error *error);
