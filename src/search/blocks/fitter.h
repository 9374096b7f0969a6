/* Meets a demand with as few rows as it can: from the library, or else by search.
 *
 * A hasty request gets a block of the library or a linear code as it stands, if there is one. The
 * fitter remembers how hard it has tried each demand, up to the order of the coordinates. A quick
 * request for a familiar one costs only a look into the library; a thorough one tries harder each
 * time. A search starts from the block at hand, from a linear code or under a random group. */
#ifndef HC_SEARCH_BLOCKS_FITTER_H
#define HC_SEARCH_BLOCKS_FITTER_H

#include "search/blocks/library.h"
#include "search/blocks/tally.h"

enum { HC_FITTER_MEMORIES = 1 << 16 };

typedef struct hc_fitter_memory {
    uint32_t key, effort;
} hc_fitter_memory;

typedef enum hc_fitter_care { HC_FIT_HASTY, HC_FIT_QUICK, HC_FIT_THOROUGH } hc_fitter_care;

/* Starts zeroed. */
typedef struct hc_fitter {
    hc_workshop shop;
    hc_library library;
    hc_tally tally;
    hc_block best, seed, found;
    hc_fitter_memory memories[HC_FITTER_MEMORIES];
} hc_fitter;

bool hc_fitter_init(hc_fitter *fitter, int n, int t, uint64_t seed, const hc_run *run);
void hc_fitter_clear(hc_fitter *fitter);

/* Replaces the block, which may have no rows, by one of its shape that fails only where allowed.
 * False, leaving it as it was, if the demand is impossible or too large. */
bool hc_fitter_fit(hc_fitter *fitter, hc_block *block, const hc_family *allowed,
                   hc_fitter_care care);

#endif
