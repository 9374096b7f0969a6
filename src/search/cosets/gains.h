/* What each change of one symbol would do to a patch, from one pass over a centre's neighbours.
 *
 * Only the classes that no other centre covers matter. One that the centre covers is lost by a
 * change in a coordinate where all its words within R are at distance R and agree with the centre.
 * A class is won by taking over a symbol of one of its words at distance R + 1. */
#pragma once

#include "search/cosets/patch.h"

/* Setting coordinate i to another symbol a gains gain[i][a] - loss[i] in weight. */
typedef struct hc_change_gains {
    int64_t loss[HC_MAX_LENGTH], gain[HC_MAX_LENGTH][HC_MAX_ALPHABET];
} hc_change_gains;

void hc_change_gains_init(hc_change_gains *table, hc_patch *patch, const hc_centre *centre);

/* The weight that only this centre covers. */
int64_t hc_centre_loss(hc_patch *patch, const hc_centre *centre);
