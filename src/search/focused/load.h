/* Filling zeroed tallies from the codewords: ball by ball, or by the distance-count transform where
 * that is quicker and has the memory. The tallies come out the same.
 *
 * The transform is linear. A second one, of each codeword repeated as often as its tag says, gives
 * the sums of the tags. */
#pragma once

#include "search/focused/coverage.h"
#include "transform/transform.h"

/* Starts zeroed. */
typedef struct hc_load {
    hc_counted_code *coverage;
    size_t done;             /* balls, or transforms */
    hc_transform *transform; /* NULL to go ball by ball */
    hc_word *set;
    uint64_t work; /* of all transforms so far */
} hc_load;

/* Takes at most `memory` bytes until it is finished or cleared. */
hc_status hc_load_begin(hc_load *load, hc_counted_code *coverage, uint64_t memory, hc_error *error);
hc_status hc_load_advance(hc_load *load, bool *finished, hc_error *error);
void hc_load_clear(hc_load *load);
