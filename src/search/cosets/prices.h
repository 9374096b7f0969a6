/* What each change of one symbol would do to a patch, from one pass over a centre's neighbours.
 *
 * Only the classes that no other centre covers matter. One that the centre covers is lost by a
 * change in a coordinate where all its words within R are at distance R and agree with the centre.
 * A class is won by taking over a symbol of one of its words at distance R + 1. */
#ifndef HC_SEARCH_COSETS_PRICES_H
#define HC_SEARCH_COSETS_PRICES_H

#include "search/cosets/patch.h"

/* Setting coordinate i to another symbol a gains gain[i][a] - loss[i] in weight. */
typedef struct hc_prices {
    int64_t loss[HC_MAX_LENGTH], gain[HC_MAX_LENGTH][HC_MAX_ALPHABET];
} hc_prices;

void hc_prices_init(hc_prices *table, hc_patch *patch, const hc_centre *centre);

/* The weight that only this centre covers. */
int64_t hc_centre_worth(hc_patch *patch, const hc_centre *centre);

#endif
