/* A football pool: for each match the signs that the player picks.
 *
 * A ticket is a word of `signs`, with 0, 1, 2 for 1, X, 2. An outcome within the picks is also a
 * word of `picked`, whose symbols are places among the picks. Tickets that guarantee at most R
 * misses are a covering code of that space. */
#pragma once

#include "code/code.h"

enum { HC_POOL_MOST_SIGNS = 4, HC_POOL_MOST_MATCHES = 39 };

typedef struct hc_pool {
    char names[HC_POOL_MOST_SIGNS + 1]; /* of the signs, such as "1X2" */
    hc_space signs, picked;
    uint8_t picks[HC_POOL_MOST_MATCHES][HC_POOL_MOST_SIGNS]; /* ascending */
} hc_pool;

/* Sets the names alone; NULL stands for 1X2. */
hc_status hc_pool_name_signs(hc_pool *pool, const char *names, hc_error *error);

/* Whether the signs are home, draw and away, which have several spellings. */
bool hc_pool_has_usual_signs(const hc_pool *pool);

/* Moves past one character, and returns its sign or -1. */
int hc_pool_scan_sign(const hc_pool *pool, const char **text);

/* Reads picks such as "1X2 1x, 2; 1/2", into a pool whose signs have names. */
hc_status hc_pool_parse(hc_pool *pool, const char *text, hc_error *error);

/* Reads one sign for each match, run together or separated. */
hc_status hc_pool_parse_row(const hc_pool *pool, const char *text, size_t length, uint8_t *signs,
                            hc_error *error);

/* The ticket that plays an outcome. */
hc_word hc_pool_ticket(const hc_pool *pool, hc_word outcome);

/* A ticket's places among the picks, which are past them for other signs. Returns whether none is.
 */
bool hc_pool_places(const hc_pool *pool, hc_word ticket, uint8_t *places);

/* Writes a ticket and a zero byte. Returns `text`. */
const char *hc_pool_spell(const hc_pool *pool, hc_word ticket, char text[HC_MAX_LENGTH + 1]);

/* One ticket a line, after `start`, with `between` its signs. */
void hc_pool_format(const hc_pool *pool, const hc_code *tickets, const char *start,
                    const char *between, hc_text *text);
