/* Linear codes over GF(q), by a parity-check matrix (A | I). */
#pragma once

#include "code/listing.h"

/* The columns of A. A column or a syndrome is packed like a word of length `rows`. */
typedef struct hc_checks {
    int rows, count;
    hc_word columns[HC_MAX_LENGTH];
} hc_checks;

/* Appends the columns of the Hamming code with m checks, but for the unit vectors, each times
 * `shift`, a power of q. */
void hc_checks_add_hamming(hc_checks *checks, int q, int m, uint64_t shift);

/* Adds the words that have the syndrome, in order, to a code of length rows + count. */
hc_status hc_checks_add_coset(const hc_checks *checks, hc_word syndrome, const hc_run *run,
                              hc_code *code, hc_error *error);
