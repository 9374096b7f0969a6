/* The syndromes of the words of weight at most R, by dilation.
 *
 * Layer j holds the syndromes of weight at most j on the coordinates done so far. Those without a
 * pivot are written down at once, as their digits are the syndrome's own. Each other coordinate
 * adds its subgroup of syndromes to layer j - 1 and joins the result to layer j.
 * With c coordinates to go, only the layers from R - c on still matter. */
#pragma once

#include "base/run.h"
#include "search/cosets/linear.h"

/* The bitmaps of scratch space that codes of the type may need, and about how many times a bitmap
 * is translated. */
int hc_ball_scratch_sets(const hc_linear_type *type);
int hc_ball_passes(const hc_linear_type *type);

/* Returns the passes made over a bitmap. The ball means nothing once the run has stopped. */
int hc_ball_syndromes(const hc_linear *code, uint64_t *ball, uint64_t *scratch, const hc_run *run);
