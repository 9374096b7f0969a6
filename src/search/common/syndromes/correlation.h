/* What every coset would cover, all at once.
 *
 * With B the syndromes of a ball and V those still uncovered, the coset of s covers
 * |V ∩ (B + s)| of them. As B = -B this is the convolution of V and B, which Fourier transforms
 * over the syndrome group give for every s. They work modulo a prime near 2^15 that has the roots
 * of unity needed, so the counts are exact while V has fewer members than that; a larger V is
 * sampled. */
#pragma once

#include "base/random.h"
#include "base/run.h"
#include "search/common/syndromes/quotient.h"

typedef struct hc_gain {
    uint32_t rank, covered;
} hc_gain;

/* A rank is row * columns + column. The table is held in strips of HC_RESIDUE_LANES columns, so
 * that the digits of the row are transformed in cache; for those of the column, strips are
 * transposed. */
typedef struct hc_correlation {
    const hc_quotient *group;
    int split;              /* the digits below it make the column */
    uint32_t rows, columns; /* the table pads both to whole strips */
    uint16_t prime, inverse;
    hc_axis forward[HC_SYNDROME_DIGITS], backward[HC_SYNDROME_DIGITS];
    hc_residues *table, *spectrum, *strip;
    uint32_t *masks;
} hc_correlation;

/* False if no prime suits the group. Allocates nothing. */
bool hc_correlation_plan(hc_correlation *correlation, const hc_quotient *group);

/* The bytes that a plan needs, and the work of one call below. */
size_t hc_correlation_bytes(const hc_correlation *correlation);
uint64_t hc_correlation_work(const hc_correlation *correlation);

/* `memory` is aligned for any vector, and stays the caller's. */
void hc_correlation_attach(hc_correlation *correlation, void *memory);

void hc_correlation_set_ball(hc_correlation *correlation, const uint64_t *ball, const hc_run *run);

/* Lists up to `wanted` cosets that cover most of `left`, which has `count` members, best first,
 * and returns how many. The result means nothing once the run has stopped. */
int hc_correlation_best(hc_correlation *correlation, const uint64_t *left, uint32_t count,
                        hc_gain *best, int wanted, hc_random *random, const hc_run *run);

/* What that call found for any one syndrome. */
uint32_t hc_correlation_at(const hc_correlation *correlation, uint32_t rank);
