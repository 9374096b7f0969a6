/* One word from every orbit of a listed group, in time and memory that go with the number of
 * orbits rather than the number of words. */
#ifndef HC_GROUP_TRANSVERSAL_H
#define HC_GROUP_TRANSVERSAL_H

#include "base/run.h"
#include "group/listed.h"

typedef struct hc_transversal {
    uint8_t *symbols;      /* `count` words of n symbols each */
    uint32_t *stabilisers; /* their orders: an orbit's size is the group's order over this */
    size_t count;
    uint64_t work; /* what it took, in about nanoseconds */
} hc_transversal;

/* For spaces of at most 2^53 words. On failure there is nothing to release. */
hc_status hc_transversal_init(hc_transversal *transversal, const hc_listed *listed,
                              const hc_run *run, hc_error *error);

/* Safe on a zeroed struct. */
void hc_transversal_clear(hc_transversal *transversal);

/* Besides n + 4 bytes an orbit, it needs this many for a while. */
uint64_t hc_transversal_bytes(const hc_group *group, size_t order);

#endif
