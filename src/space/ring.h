/* Arithmetic on an alphabet, by tables: Z_q, or GF(q) for a prime power.
 *
 * An element of GF(p^m) is the integer whose base-p digits are its coefficients modulo the
 * Conway polynomial, so that p is the class of x. */
#ifndef HC_SPACE_RING_H
#define HC_SPACE_RING_H

#include "space/space.h"

typedef struct hc_ring {
    int q;
    int characteristic; /* the additive group is Z_characteristic ^ degree */
    int degree;
    uint8_t add[HC_MAX_ALPHABET][HC_MAX_ALPHABET];
    uint8_t multiply[HC_MAX_ALPHABET][HC_MAX_ALPHABET];
    uint8_t negative[HC_MAX_ALPHABET];
    uint8_t inverse[HC_MAX_ALPHABET]; /* 0 where there is none */
} hc_ring;

/* Both take q from 2 to HC_MAX_ALPHABET. The second is false unless q is a prime power. */
void hc_ring_init_modular(hc_ring *ring, int q);
bool hc_ring_init_field(hc_ring *ring, int q);

#endif
