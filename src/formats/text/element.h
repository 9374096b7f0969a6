/* Field elements as GAP, Sage, Magma and LaTeX print them. The three systems use the Conway
 * polynomials, as hamcover does.
 *
 *     sum     = ["-"] product {("+" | "-") product}
 *     product = power {["*"] power}
 *     power   = ["~"] (integer | name | "Z(" size ")" | "One(" ring ")") ["^" integer]
 *
 * A name stands for the root of the polynomial, and ~ for LaTeX's bar, the conjugate. */
#pragma once

#include "algebra/ring.h"
#include "formats/text/scan.h"

/* What the elements of one text have used so far. Starts as {0}. */
typedef struct hc_element_use {
    hc_slice name; /* the first; any other name is an error */
    bool found;    /* a name, Z() or One() */
    bool formula;  /* more than a name alone */
} hc_element_use;

/* The element that the whole text spells, or -1. Integers alone spell none. */
int hc_element_parse(const hc_ring *field, hc_slice text, hc_element_use *use);

/* Moves past the size of a ring, such as 9, 3^2 or 3**2. It is 0 if there is none. */
uint64_t hc_scan_ring_size(const char **text);
