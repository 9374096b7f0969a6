/* A certificate of the counting bound. docs/counting.md defines it, in the same letters. */
#pragma once

#include "certificate/fields.h"

enum {
    HC_COUNTING_MAX_ALPHABET = 1000,
    HC_COUNTING_MAX_LENGTH = 63,
    HC_COUNTING_MAX_PROFILES = 100000000
};

/* The function w * sum_{j <= s} max(v_j - c, 0), for the partial words of size k. */
typedef struct hc_counting_term {
    int k, s, c;
    mpz_t w;
} hc_counting_term;

typedef struct hc_counting_certificate {
    int q, n, R;
    mpz_t unit, claim; /* the claim is 0 if there is none */
    hc_counting_term *terms;
    size_t term_count;
} hc_counting_certificate;

/* Requires a cell of the theorem, within the limits, and gives the number of its profiles. */
hc_status hc_counting_admit(int64_t q, int64_t n, int64_t R, double *profiles, hc_error *error);

/* Checks the form and the ranges, and nothing more. Clear the certificate in any case. */
hc_status hc_counting_certificate_read(hc_counting_certificate *certificate, const json_t *root,
                                       hc_error *error);
void hc_counting_certificate_clear(hc_counting_certificate *certificate);

/* Derives a_k for t - 1 <= k < n, in an array of n integers. False if memory ran out. */
bool hc_counting_constants(const hc_counting_certificate *certificate, mpz_t *a);
