/* How workers share their best codes and stay reproducible.
 *
 * Before its turn t a worker reads what every other one posted in turn t - HC_EXCHANGE_LAG, and
 * waits for that if it must. What a worker knows thus depends on turn numbers and never on timing,
 * while the lag lets workers drift apart without idling. */
#pragma once

#include "code/code.h"

enum { HC_EXCHANGE_LAG = 4 };

typedef struct hc_exchange hc_exchange;

typedef struct hc_post {
    hc_code code;
    size_t arm; /* which of the poster's arms found it */
    uint64_t turn;
} hc_post;

/* NULL without memory. */
hc_exchange *hc_exchange_new(int workers);
void hc_exchange_free(hc_exchange *exchange);

/* Ends the worker's turn, with the code that improved on what it knew, or NULL. */
hc_status hc_exchange_post(hc_exchange *exchange, int worker, const hc_code *code, size_t arm,
                           hc_error *error);

/* The smallest code due to the worker before its next turn, or NULL. Valid until it posts. */
const hc_post *hc_exchange_read(hc_exchange *exchange, int worker);

/* Nobody waits for this worker any more. */
void hc_exchange_leave(hc_exchange *exchange, int worker);
