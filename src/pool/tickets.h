/* Few tickets for a pool: the best construction for its triples and doubles, then a search. */
#pragma once

#include "pool/guarantee.h"
#include "store/store.h"

typedef struct hc_pool_order {
    int misses;
    size_t enough;  /* tickets at which to stop searching, or 0 */
    double seconds; /* for the search; the tickets are checked after that */
    uint64_t seed;
    hc_store *store; /* or NULL */
} hc_pool_order;

/* Starts zeroed; release with hc_code_clear(&tickets). */
typedef struct hc_pool_system {
    hc_code tickets;            /* sorted */
    hc_guarantee guarantee;     /* as checked: never more misses than were ordered */
    uint64_t least, best_known; /* bounds on the number of tickets */
} hc_pool_system;

/* A stop by the run ends the search, and is no failure once there are tickets. */
hc_status hc_pool_make(const hc_pool *pool, const hc_pool_order *order, const hc_run *run,
                       hc_pool_system *system, hc_error *error);
