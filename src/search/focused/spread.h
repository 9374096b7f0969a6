/* A start without tables: words whose balls overlap little.
 *
 * The sum of the overlaps of all pairs of balls is, up to constants, the variance of the counts.
 * Their mean is fixed by the size of the code, so less overlap means fewer counts of 0. */
#pragma once

#include "base/random.h"
#include "search/focused/coverage.h"

typedef struct hc_spread {
    size_t size;                      /* how many words to place this way; perhaps none */
    int reach;                        /* the overlap is taken as constant from this distance on */
    int64_t slope[HC_MAX_LENGTH + 1]; /* how much more two balls overlap at distance d than d + 1 */
} hc_spread;

/* For a code of `goal` words, or with SIZE_MAX for a first cover. */
void hc_spread_init(hc_spread *spread, const hc_cell *cell, size_t goal);

/* A word that no change of one symbol brings to less overlap with the codewords. */
hc_fields hc_spread_next(const hc_spread *spread, hc_counted_code *coverage, hc_random *random);
