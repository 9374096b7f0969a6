/* What is said about a file before its words are read: by the options, then by its name, then by
 * its JSON or YAML keys. Whoever speaks first on a point is believed. */
#pragma once

#include "formats/text/spelling.h"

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

/* Merges in the keys q, n, R and M, of which the first two must agree with what is claimed.
 * `structured` tells whether the format is covering-code/v1. */
hc_status hc_claims_add_json(hc_claims *claims, hc_slice object, bool *structured, hc_error *error);

/* What every spelling of the words starts from. It may point to the alphabets in `mixed`. */
hc_status hc_claims_words(const hc_claims *claims, hc_spelling *shape, hc_space *mixed,
                          hc_error *error);

/* The same for a matrix, with the field of q elements in `ring`, or else Z_q. */
hc_status hc_claims_matrix(const hc_claims *claims, bool field, hc_ring *ring, hc_spelling *shape,
                           hc_error *error);
