/* The readers of codes that are given by their structure. */
#pragma once

#include "algebra/matrix.h"
#include "formats/claims.h"

#include <jansson.h>

/* Makes the code the reading's `cosets` if `keep` is set and its syndromes serve better, and
 * else appends its words. Clear the code afterwards either way. */
hc_status hc_reading_take(hc_reading *reading, hc_coset_code *code, bool keep,
                          const hc_read_options *options, hc_error *error);

/* The shape of a matrix, with the field of q elements in `ring`, or else Z_q. */
hc_status hc_matrix_shape(const hc_claims *claims, bool field, hc_ring *ring, hc_grid_shape *shape,
                          hc_error *error);

/* A covering-code/v1 object. */
hc_status hc_read_structured(const json_t *root, const hc_claims *claims,
                             const hc_read_options *options, hc_reading *reading, hc_error *error);
