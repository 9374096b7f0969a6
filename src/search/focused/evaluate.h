/* What the moves of one codeword would cover and uncover, in weight. */
#pragma once

#include "search/focused/coverage.h"

typedef struct hc_gains {
    int32_t of[HC_MAX_LENGTH][HC_MAX_ALPHABET]; /* setting a coordinate to a symbol */
} hc_gains;

/* A move at p to v covers the holes at distance R + 1 that have v at p. These come from the list,
 * or from a sweep when there is none. Sets the gains of all the moves of a word, or at least of
 * those towards the focus. */
void hc_evaluate_gains(hc_counted_code *coverage, hc_fields word, hc_gains *gains);
void hc_evaluate_gains_towards(hc_counted_code *coverage, hc_fields word, hc_fields focus,
                               hc_gains *gains);

/* The plain evaluation walks the sphere of every move word by word. It needs no loss vectors and
 * shares nothing with the kernels: the tests' oracle, and the benchmark's baseline. */
int32_t hc_plain_gain(hc_counted_code *coverage, size_t place, int p, unsigned symbol);
int32_t hc_plain_loss(hc_counted_code *coverage, size_t place, int p);
int32_t hc_plain_owned(hc_counted_code *coverage, size_t place);

static inline int32_t hc_evaluate_loss(hc_counted_code *coverage, size_t place, int p) {
    if (coverage->keeping != HC_KEEP_LOSSES)
        return hc_plain_loss(coverage, place, p);
    const int32_t *loss_vector = hc_counted_loss_vector(coverage, place);
    return loss_vector[HC_LOSS_RIM] -
           loss_vector[HC_LOSS_DIFFERING + coverage->layout.space.n - 1 - p];
}

static inline int32_t hc_evaluate_owned(hc_counted_code *coverage, size_t place) {
    if (coverage->keeping != HC_KEEP_LOSSES)
        return hc_plain_owned(coverage, place);
    return hc_counted_loss_vector(coverage, place)[HC_LOSS_OWNED];
}
