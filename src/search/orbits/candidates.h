/* The orbits from which the columns of a problem are drawn. */
#pragma once

#include "search/orbits/problem.h"

/* A stabiliser's order may be too low, which overstates the size of the orbit. The first
 * `start_count` are the orbits that meet the start. It is to be cleared, also after a failure. */
hc_status hc_orbit_candidates(hc_orbit_problem *problem, const hc_column_choice *choice,
                              hc_random *random, const hc_run *run, hc_transversal *candidates,
                              size_t *start_count, hc_error *error);
