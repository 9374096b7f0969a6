/* One word from each orbit of a listed group, or from each short one, without a table of the
 * space: time and memory go with the number of words listed. */
#pragma once

#include "base/run.h"
#include "group/listed.h"

typedef struct hc_transversal_plan {
    /* Below n, it lists prefixes of this length instead: every orbit has a word that begins with
     * one of them. */
    int length;
    size_t least_stabiliser; /* only orbits whose stabilisers have at least this order */
    size_t most_count;       /* it gives up at either of these, with part of the list */
    uint64_t most_work;
} hc_transversal_plan;

typedef struct hc_stabiliser {
    uint32_t order;
    uint32_t type; /* a hash, equal for conjugate stabilisers */
} hc_stabiliser;

typedef struct hc_transversal {
    uint8_t *symbols; /* `count` words of plan.length symbols each */
    hc_stabiliser *stabilisers;
    size_t count, capacity, stabiliser_capacity;
    bool complete;
    uint64_t work; /* what it took, in about nanoseconds */
} hc_transversal;

/* Being stopped leaves it incomplete. It is to be cleared, also after a failure. */
hc_status hc_transversal_init(hc_transversal *transversal, const hc_listed *listed,
                              const hc_transversal_plan *plan, const hc_run *run, hc_error *error);

/* Safe on a zeroed struct. */
void hc_transversal_clear(hc_transversal *transversal);

/* Appends a word; false if there is no memory. */
bool hc_transversal_add(hc_transversal *transversal, const uint8_t *symbols, int length,
                        hc_stabiliser stabiliser);

/* Besides the list, it needs this many bytes for a while. */
uint64_t hc_transversal_bytes(const hc_group *group, size_t order);
