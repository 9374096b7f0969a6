/* A group of symmetries with its elements listed, and what their cycles say about it. */
#ifndef HC_GROUP_LISTED_H
#define HC_GROUP_LISTED_H

#include "group/elements.h"

typedef struct hc_listed {
    hc_group group; /* without redundant generators */
    hc_elements elements;
    uint64_t *types;      /* by element: a hash of its class among all symmetries of the space */
    uint64_t fingerprint; /* equal for conjugate groups */
    double orbits;        /* on words, by Burnside's lemma */
    int least_moved;      /* the fewest points that any element but the identity moves */
} hc_listed;

/* HC_LIMIT if the order is above `most`. On failure there is nothing to release. */
hc_status hc_listed_init(hc_listed *listed, const hc_group *group, size_t most, hc_error *error);

/* Safe on a zeroed struct. */
void hc_listed_clear(hc_listed *listed);

/* What listing a group of this order takes: bytes, and roughly nanoseconds. */
uint64_t hc_listed_bytes(const hc_group *group, size_t order);
uint64_t hc_listed_work(const hc_group *group, size_t order);

int hc_points_moved(const hc_point *images, int degree);

#endif
