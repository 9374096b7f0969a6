/* What any tickets guarantee, if every match ends as one of its picks.
 *
 * A ticket may have signs outside the picks, which always miss, so this is no covering radius of a
 * code in the space of the picks. It is a distance transform instead: one byte for each outcome,
 * and one pass for each match, over the picks and those other signs that some ticket has. */
#pragma once

#include "base/run.h"
#include "pool/picks.h"

typedef struct hc_guarantee {
    int misses;                                  /* of the best ticket, at the worst outcome */
    hc_word worst_outcome;                       /* the first such */
    uint64_t outcomes[HC_POOL_MOST_MATCHES + 1]; /* by the misses of their best ticket */
    size_t strays;                               /* tickets with a sign outside the picks */
} hc_guarantee;

/* There must be a ticket. */
hc_status hc_pool_guarantee(const hc_pool *pool, const hc_code *tickets, const hc_run *run,
                            hc_guarantee *guarantee, hc_error *error);
