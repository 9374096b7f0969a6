/* Bitmap dilation, depth first, so that no bitmap of the whole space is ever held. */
#pragma once

#include "base/run.h"
#include "code/code.h"

/* Counts the words farther than R from a sorted code, and appends the first `most_holes` of them
 * to `holes`, which is empty, or NULL if none are wanted. */
hc_status hc_dilate(const hc_code *code, int R, size_t most_holes, const hc_run *run,
                    uint64_t *uncovered, hc_code *holes, hc_error *error);

/* About how many processor cycles that takes. */
double hc_dilation_cost(const hc_code *code, int R, const hc_run *run);

/* About what hc_verify_by_dilation takes. The code is not empty. */
double hc_dilation_counts_cost(const hc_code *code, const hc_run *run);
