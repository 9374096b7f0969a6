/* The weight distribution of an additive code over one alphabet. */
#pragma once

#include "algebra/coset_code.h"

/* Whether the code is one coset, of length at most 2048, with at most 2^34 symbols in its dual. */
bool hc_weights_feasible(const hc_coset_code *code);

/* Appends how many codewords lie at distance 0 to n from each, in decimal and separated by ", ".
 * The minimum distance of a code of one word is given as 0. */
hc_status hc_weights_find(const hc_coset_code *code, const hc_run *run, hc_text *weights,
                          int *minimum_distance, hc_error *error);
