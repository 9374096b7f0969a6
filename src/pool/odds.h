/* Odds: a row for each match, which ends in decimal odds, percentages or fractions for its signs.
 */
#pragma once

#include "pool/picks.h"

typedef struct hc_odds {
    double chances[HC_POOL_MOST_MATCHES][HC_POOL_MOST_SIGNS]; /* each match's add up to 1 */
} hc_odds;

hc_odds hc_odds_equal(const hc_pool *pool);

/* From decoded text. Titles and the header are added to `skipped`, a line each. */
hc_status hc_odds_parse(hc_odds *odds, const hc_pool *pool, const char *text, hc_text *skipped,
                        hc_error *error);

/* Writes the chance of each outcome of the picks, if the matches are independent. */
void hc_odds_weigh(const hc_odds *odds, const hc_pool *pool, double *weights);

/* A decimal number with a point or a comma, in any locale. Moves past it; NAN if there is none. */
double hc_scan_decimal(const char **text);
