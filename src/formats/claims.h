/* What is said about a file before its words are read: by the options, then by its name, then by
 * its JSON or YAML keys. Whoever speaks first on a point is believed. */
#pragma once

#include "formats/read.h"
#include "formats/text/grid.h"

#include <jansson.h>

typedef struct hc_claims {
    char alphabets[HC_NAME_SIZE]; /* or empty */
    int n;                        /* or 0 */
    int R;                        /* or -1 */
    uint64_t size;                /* or 0 */
} hc_claims;

/* Fills in what `claims` leaves open. */
void hc_claims_merge(hc_claims *claims, const hc_claims *later);

/* From the options and the name, which may be NULL. */
hc_claims hc_claims_given(const hc_read_options *options, const char *name);

/* From the lines "q: 3", "n: 3" and "R: 1". */
hc_claims hc_claims_in_yaml(const char *text);

/* Merges in the keys q, n, R and M, of which the first two must agree with what is claimed. */
hc_status hc_claims_add_json(hc_claims *claims, const json_t *object, hc_error *error);

/* `mixed` is room for the alphabets that the shape may point to. */
hc_status hc_claims_shape(const hc_claims *claims, hc_grid_shape *shape, hc_space *mixed,
                          hc_error *error);
