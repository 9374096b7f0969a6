/* A group of symmetries with its elements listed, and what their cycles say about it. */
#pragma once

#include "group/elements.h"

enum { HC_CYCLE_CLASSES = 16 };

typedef struct hc_listed {
    hc_group group; /* without redundant generators */
    hc_elements elements;
    int least_moved; /* the fewest points that any element but the identity moves */

    /* By element: a hash of its class among all symmetries of the space; and the length of its
     * longest cycle if it fixes some word, else 0. */
    uint64_t *types;
    uint16_t *fixing_cycle;
    uint64_t fingerprint; /* equal for conjugate groups */

    /* Burnside's sum for the number of orbits on words, over the elements with a cycle of at least
     * this length. So orbits[1] is that number. */
    double orbits[HC_CYCLE_CLASSES];
} hc_listed;

/* HC_LIMIT if the order is above `most`, or an element moves fewer points than `least_moved`.
 * It adds about its nanoseconds to `work`. On failure there is nothing to release. */
hc_status hc_listed_init(hc_listed *listed, const hc_group *group, size_t most, int least_moved,
                         uint64_t *work, hc_error *error);

/* Safe on a zeroed struct. */
void hc_listed_clear(hc_listed *listed);

uint64_t hc_listed_bytes(const hc_group *group, size_t order);
