/* Tickets for a pool, whose outcomes are a target in the space of the picks. */
#pragma once

#include "pool/picks.h"
#include "search/target/search.h"
#include "store/store.h"
#include "verify/target.h"

/* Starts zeroed; release with hc_code_clear(&tickets). */
typedef struct hc_pool_system {
    hc_code tickets;              /* sorted */
    hc_target_coverage guarantee; /* as checked */
    size_t strays;                /* tickets with a sign outside the picks */
    uint64_t least;               /* no fewer tickets give that guarantee, or that chance */
    uint64_t best_known;          /* so many do; 0 if that is not known */
} hc_pool_system;

/* Makes and checks them. A stop by the run ends the search, and is no failure once there are
 * tickets. The store may be NULL. */
hc_status hc_pool_make(const hc_pool *pool, const hc_target_task *task, hc_store *store,
                       const hc_run *run, hc_pool_system *system, hc_error *error);

/* Fills in the guarantee and the strays of any tickets. */
hc_status hc_pool_check(const hc_pool *pool, const hc_target *target, const hc_run *run,
                        hc_pool_system *system, hc_error *error);

/* Fills in the bounds for meeting every demand. */
hc_status hc_pool_bound(const hc_target *target, const hc_run *run, hc_pool_system *system,
                        hc_error *error);
