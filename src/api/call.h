/* What the public functions share: settings made into a run, and results that own their parts. */
#pragma once

#include "base/text.h"
#include "table/store.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct hc_call {
    hc_settings settings; /* of this release, whichever the caller was built against */
    hc_run run;
    hc_store store; /* with the folder of the settings, if there is one */
    hc_result *result;

    pthread_mutex_t callbacks;
    double asked_at, told_at;
    atomic_bool stopped;
} hc_call;

/* End the call whatever this returns. */
hc_status hc_call_begin(hc_call *call, const hc_settings *settings, hc_error *error);

/* Hands the result over if the status is HC_OK, and returns the status. */
hc_status hc_call_end(hc_call *call, hc_status status, hc_result **result, hc_error *error);

/* The cell, noted in the result too. R = HC_ANY is refused unless `any_radius`, and becomes n. */
hc_status hc_call_cell(hc_call *call, const hc_query *query, bool any_radius, hc_cell *cell,
                       hc_error *error);

/* Appends the caller's words to an initialised code. */
hc_status hc_call_words(const uint8_t *words, size_t size, hc_code *code, hc_error *error);

/* Memory that is freed with the result: zeroed, or a copy. A failure is noticed by hc_call_end. */
void *hc_call_allocate(hc_call *call, size_t count, size_t size);
const char *hc_call_string(hc_call *call, const char *text);
