/* The inequalities that the prover lists. */
#pragma once

#include "certificate/sdp/problem.h"
#include "space/space.h"

void hc_list_sphere_covering(hc_problem *problem);

/* Adds the strongest rounded neighbour counts. */
void hc_list_facets(hc_problem *problem);

/* The problem of a cell, without a cap. */
hc_status hc_prove_problem(const hc_cell *cell, bool plain, hc_problem *problem, hc_error *error);
