/* What a code looks like from the inside: its symmetries, its distances, and what each word is
 * needed for. Codes are sorted and not empty. */
#pragma once

#include "base/run.h"
#include "code/code.h"
#include "group/group.h"

/* For each codeword, the place of the first codeword of its orbit. The group preserves the code. */
hc_status hc_inspect_orbits(const hc_code *code, const hc_group *group, uint32_t *leaders,
                            const hc_run *run, hc_error *error);

/* pairs[d], for d from 0 to n, is the number of unordered pairs of codewords at distance d. */
hc_status hc_inspect_distances(const hc_code *code, const uint32_t *leaders, uint64_t *pairs,
                               const hc_run *run, hc_error *error);

/* Whether hc_inspect_alone can run: it needs a byte for each word of the space, and a little more.
 */
hc_status hc_inspect_alone_fits(const hc_cell *cell, const hc_run *run, hc_error *error);

/* For each codeword, the number of words within R of it and of no other. */
hc_status hc_inspect_alone(const hc_code *code, int R, uint32_t *alone, const hc_run *run,
                           hc_error *error);
