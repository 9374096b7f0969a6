/* What ball marking and meet in the middle share. For each prefix, and r = 0, 1, ..., a codeword
 * whose own prefix is d away marks the suffixes at r - d from its own, until all are marked. */
#pragma once

#include "verify/coverage.h"

typedef struct hc_marking {
    const char *name;
    hc_space suffixes; /* the last coordinates of the code's space */
    const uint64_t *table;
    double table_bytes;
    /* Sets the bits of the suffixes at that distance, from 1 to their length, from the centre. */
    void (*mark_sphere)(const struct hc_marking *marking, hc_word centre, int distance,
                        uint64_t *bitmap);
} hc_marking;

/* The longest suffixes of which there are at most that many, or else the last coordinate. */
hc_space hc_suffix_space(const hc_space *space, uint64_t most_words);

hc_status hc_mark_space(const hc_marking *marking, const hc_code *code, const hc_question *question,
                        const hc_run *run, hc_coverage *coverage, hc_error *error);
