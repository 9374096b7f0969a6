/* A semidefinite certificate: a problem, and a dual point of its program over one denominator. */
#pragma once

#include "base/text.h"
#include "certificate/fields.h"
#include "certificate/sdp/program.h"

typedef struct hc_dual_matrix {
    int order;
    mpz_t *entries; /* all of them, row by row */
} hc_dual_matrix;

typedef struct hc_sdp_certificate {
    hc_problem problem;
    mpz_t denominator;
    mpz_t *multipliers;
    hc_dual_matrix *matrices;
    size_t multiplier_count, matrix_count;
    /* The claim: a bound, and a value as a fraction. What is not claimed is 0. */
    mpz_t claimed_bound, claimed_numerator, claimed_denominator;
} hc_sdp_certificate;

void hc_sdp_certificate_init(hc_sdp_certificate *certificate);
void hc_sdp_certificate_clear(hc_sdp_certificate *certificate);

/* Reads into an initialised certificate. Checks the form, and nothing more. */
hc_status hc_sdp_certificate_read(hc_sdp_certificate *certificate, const json_t *root,
                                  hc_error *error);

/* The sum of the program's rows and blocks, weighted by a certificate of the right shape: each
 * variable's coefficient, then the constant. NULL if memory ran out. */
mpz_t *hc_sdp_certificate_sum(const hc_sdp_certificate *certificate, const hc_program *program);

/* The bound that the value numerator / denominator proves, for a positive denominator. */
void hc_sdp_certificate_bound(mpz_t bound, const hc_problem *problem, const mpz_t numerator,
                              const mpz_t denominator);

/* Appends the JSON. */
hc_status hc_sdp_certificate_format(const hc_sdp_certificate *certificate, const char *command,
                                    hc_text *json, hc_error *error);
