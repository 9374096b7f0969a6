/* The jobs that go over the whole space. A call does a short part of one, and adds to the state's
 * work. Call again, with the state unchanged, until state->under_way is false. */
#pragma once

#include "search/rebuild/state.h"

/* Sets the counts and the number of holes from the code. */
hc_status hc_map_counts(hc_rebuild_state *state, hc_error *error);

/* Sets the loss of every codeword, and sorts the code. */
hc_status hc_map_losses(hc_rebuild_state *state, hc_error *error);

/* Fills the candidate list with the leading maxima of the gain: those near the top. */
hc_status hc_map_gains(hc_rebuild_state *state, hc_error *error);

/* Lists the holes, which must fit the list. */
hc_status hc_map_holes(hc_rebuild_state *state, hc_error *error);

/* The work of either of the first two, for a code of this size. */
double hc_map_work(const hc_rebuild_plan *plan, double codewords);
