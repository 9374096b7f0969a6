/* Arithmetic on an alphabet, by tables: Z_q, or GF(q) for a prime power.
 *
 * An element of GF(p^m) is the integer whose base-p digits are its coefficients modulo the
 * Conway polynomial, so that p is the class of x. */
#pragma once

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

/* Whether there is a field with q elements. */
bool hc_is_prime_power(int q);

/* to += factor * from. */
static inline void hc_ring_add_multiple(const hc_ring *ring, uint8_t *to, uint8_t factor,
                                        const uint8_t *from, int length) {
    const uint8_t *times = ring->multiply[factor];
    for (int j = 0; j < length; j++)
        to[j] = ring->add[to[j]][times[from[j]]];
}

/* One step of Gauss-Jordan elimination, on `count` rows of `length` entries that lie `stride`
 * apart. The entry of that row and column is a unit. It becomes 1, and the rest of its column 0. */
void hc_ring_pivot(const hc_ring *ring, uint8_t *rows, size_t stride, int count, int length,
                   int row, int column);

/* The rank of such rows over a field. It changes them. */
int hc_ring_rank(const hc_ring *field, uint8_t *rows, size_t stride, int count, int length);
