/* A football pool: for each match the signs that the player picks, out of 1, X and 2.
 *
 * A ticket or an outcome is a word of `signs`, the ternary space with 0, 1, 2 for 1, X, 2. Tickets
 * that guarantee at most R misses are a covering code of the space of the triples and doubles. */
#pragma once

#include "code/code.h"

enum { HC_POOL_SIGNS = 3, HC_POOL_MOST_MATCHES = 39 };

typedef struct hc_pick {
    int count;
    uint8_t signs[HC_POOL_SIGNS]; /* ascending */
} hc_pick;

typedef struct hc_pool {
    hc_space signs;
    hc_pick picks[HC_POOL_MOST_MATCHES];
    int with_count[HC_POOL_SIGNS + 1]; /* the numbers of singles, doubles and triples, from 1 */
    uint64_t outcomes;                 /* within the picks */
} hc_pool;

/* Reads picks such as "1X2 1x, 2; 1/2". A draw may also be 0, N or D, and a win H or A. */
hc_status hc_pool_parse(hc_pool *pool, const char *text, hc_error *error);

/* Writes a ticket in 1, X and 2, and a zero byte. Returns `text`. */
const char *hc_pool_spell(const hc_pool *pool, hc_word ticket, char text[HC_MAX_LENGTH + 1]);

/* One ticket a line; as CSV with a header row. */
void hc_pool_format(const hc_pool *pool, const hc_code *tickets, bool csv, hc_text *text);
