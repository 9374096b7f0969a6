/* A quick measure of a union of cosets: how much the balls around its words overlap.
 *
 * Two balls at distance w share I(w) words, so the overlap of a linear code is the sum of
 * I(weight) over its nonzero words. By inclusion and exclusion, a code with less of it tends to
 * cover more. If m cosets are to be taken from the K of a supercode, each word of the supercode
 * outside the code counts too, with the factor (m - 1) / (K - 1).
 *
 * The weights are kept from one call to the next, and only the coordinates that changed are listed
 * again. That is some thousand times faster than finding the ball. */
#pragma once

#include "search/cosets/quasi_twisted.h"

enum { HC_MAX_OVERLAP_WORDS = 1 << HC_MAX_SPAN };

typedef struct hc_overlap {
    const hc_linear_type *type;
    double share[HC_MAX_LENGTH + 1];  /* I(w) / I(0), with all alphabets of the mean size */
    size_t room;                      /* for words of the supercode */
    hc_tuple generators[HC_MAX_SPAN]; /* those that the tables below are for */
    hc_listed_span span;
    uint8_t *weights, *scratch, *nonzero; /* the last has a table for each coordinate */
} hc_overlap;

size_t hc_overlap_bytes(const hc_module *module, size_t room);

/* `memory` stays the caller's. */
void hc_overlap_init(hc_overlap *overlap, const hc_linear_type *type, size_t room, void *memory);

/* In balls; infinite if the rows are dependent. The supercode must fit the room. */
double hc_overlap_of(hc_overlap *overlap, const hc_qt_code *qt, int cosets, uint64_t *work);
