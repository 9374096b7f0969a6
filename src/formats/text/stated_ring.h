/* What the text around a matrix says about its ring, and whether that agrees with the reading. */
#pragma once

#include "formats/text/grid.h"

/* Starts as {0}. */
typedef struct hc_stated_ring {
    uint64_t field, modulus; /* their sizes, or 0 */
    bool other_root;         /* the named element may not be the root of the Conway polynomial */
    bool integer_codes;      /* 2 is x, as in Python's galois, and not 1 + 1 */
    bool converted;          /* a call or a factor takes the integers into the ring */
    bool in_brackets;        /* where a letter is a name, as Sage and Magma print it */
    bool linear;             /* a call makes a linear code of the rows */
} hc_stated_ring;

/* Takes note of a head, a tail or another expression. */
void hc_stated_ring_scan(hc_stated_ring *stated, hc_slice text);

/* Refuses a grid whose symbols the file means otherwise, or may mean otherwise. */
hc_status hc_stated_ring_check(const hc_stated_ring *stated, const hc_grid *grid,
                               const hc_read_options *options, hc_error *error);
