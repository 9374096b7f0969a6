/* A certificate in memory: a problem, and a dual point of its program over one denominator. */
#ifndef HC_CERTIFICATE_CERTIFICATE_H
#define HC_CERTIFICATE_CERTIFICATE_H

#include "base/text.h"
#include "program/program.h"

typedef struct hc_dual_matrix {
    int order;
    mpz_t *entries; /* all of them, row by row */
} hc_dual_matrix;

typedef struct hc_certificate {
    hc_problem problem;
    mpz_t denominator;
    mpz_t *multipliers;
    hc_dual_matrix *matrices;
    size_t multiplier_count, matrix_count;
    /* The claim: a bound, and a value as a fraction. What is not claimed is 0. */
    mpz_t claimed_bound, claimed_numerator, claimed_denominator;
} hc_certificate;

void hc_certificate_init(hc_certificate *certificate);
void hc_certificate_clear(hc_certificate *certificate);

/* Appends the JSON in a file's bytes to `json`: without gzip, a byte-order mark or UTF-16. Refuses
 * what is too long, too deep or has too many values, so that parsing it is safe. */
hc_status hc_certificate_unpack(const void *bytes, size_t count, hc_text *json, hc_error *error);

/* Reads a file's bytes into an initialised certificate. Checks the form, and nothing more. */
hc_status hc_certificate_read(hc_certificate *certificate, const void *bytes, size_t count,
                              hc_error *error);

/* The sum of the program's rows and blocks, weighted by a certificate of the right shape: each
 * variable's coefficient, then the constant. NULL if memory ran out. */
mpz_t *hc_certificate_sum(const hc_certificate *certificate, const hc_program *program);

/* The bound that the value numerator / denominator proves, for a positive denominator. */
void hc_certificate_bound(mpz_t bound, const hc_problem *problem, const mpz_t numerator,
                          const mpz_t denominator);

/* Appends the JSON. `command` may be NULL. */
hc_status hc_certificate_format(const hc_certificate *certificate, const char *command,
                                hc_text *json, hc_error *error);

#endif
