/* Each command is one public function, which the command line, C and Python all call. This is what
 * those share: settings made into a run, and a result that owns its parts. */
#pragma once

#include "base/memory.h"
#include "formats/json.h"
#include "store/output.h"
#include "store/store.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct hc_call {
    hc_query query;
    hc_settings settings; /* of this release, whichever the caller was built against */
    hc_run run;
    hc_tuning tuning;
    double started;
    hc_result *result;
    hc_text json, summary, document;
    json_t *about_input;  /* keys for the next line of JSON, or NULL */
    const void *argument; /* of the few functions that have one more */

    pthread_mutex_t callbacks;
    double asked_at, told_at;
    atomic_bool stopped;
} hc_call;

/* The argument of a function that takes words or a certificate in memory. */
typedef struct hc_bytes {
    const void *start;
    size_t count;
} hc_bytes;

typedef hc_status hc_job(hc_call *call, hc_error *error);

/* Runs the job, and hands the result over if it succeeds. The query may be NULL. */
hc_status hc_call_run(hc_job *job, const hc_query *query, const hc_settings *settings,
                      const void *argument, hc_result **result, hc_error *error);

/* The cell of the query, noted in the result too. R = HC_ANY is refused unless `any_radius`, and
 * becomes n. */
hc_status hc_call_cell(hc_call *call, bool any_radius, hc_cell *cell, hc_error *error);

/* Opens the store of the settings, if there is one, and then the shipped records if asked. */
hc_status hc_call_store(hc_call *call, bool shipped, hc_store *store, hc_error *error);

/* Opens the output if the settings want the result saved; else it stays zeroed. */
hc_status hc_call_output(hc_call *call, hc_statement wanted, hc_output *output, hc_error *error);

/* Saves a verified code there, if it is open. Takes the record over. */
hc_status hc_call_save(hc_call *call, hc_output *output, const hc_code *code, json_t *record,
                       hc_error *error);

/* For a document: the first refuses, before any work, an output that must not be written. The
 * second puts the text there, or else in the result. */
hc_status hc_call_reserve(hc_call *call, hc_error *error);
hc_status hc_call_deliver(hc_call *call, const hc_text *document, hc_error *error);

/* Whether the settings ask for that format, or the name of the output does. */
bool hc_call_wants(const hc_call *call, const char *format);

/* From the caller's symbols to an initialised code, and from a code to the result. */
hc_status hc_call_take_words(const uint8_t *words, size_t size, hc_code *code, hc_error *error);
void hc_call_give_words(hc_call *call, const hc_code *code);

/* A line of the summary, and one of the JSON. The object is taken over. */
void hc_call_say(hc_call *call, const char *format, ...) HC_PRINTF(2, 3);
void hc_call_report(hc_call *call, json_t *object);

/* Memory that is freed with the result: zeroed, or a copy. A failure is noticed at the end. */
void *hc_call_allocate(hc_call *call, size_t count, size_t size);
const char *hc_call_string(hc_call *call, const char *text);
