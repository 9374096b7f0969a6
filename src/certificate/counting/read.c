/* The JSON form of a counting certificate, and the limits on its cell. */
#include "certificate/counting/certificate.h"

#include <stdlib.h>

hc_status hc_counting_admit(int64_t q, int64_t n, int64_t R, double *profiles, hc_error *error) {
    if (q < 2 || R < 1 || n < 2 || R > n - 2)
        return HC_FAIL(error, HC_BAD_INPUT, "the counting bound needs q >= 2 and 1 <= R <= n - 2");
    uint64_t room = UINT64_C(1) << HC_COUNTING_MAX_LENGTH;
    for (int64_t i = 0; i < n && room > 0; i++)
        room /= (uint64_t)q;
    if (q > HC_COUNTING_MAX_ALPHABET || room == 0)
        return HC_FAIL(error, HC_LIMIT, "the space is past the limit of 2^63 words, q <= %d",
                       HC_COUNTING_MAX_ALPHABET);
    /* Those with 2 to R + 1 entries number about C(q + R + 1, R + 1). */
    *profiles = 1;
    for (int64_t m = 1; m <= R + 1; m++)
        *profiles = *profiles * (double)(q + m) / (double)m;
    if (*profiles > HC_COUNTING_MAX_PROFILES)
        return HC_FAIL(error, HC_LIMIT, "the cell has %.3g profiles, past the limit of %d",
                       *profiles, HC_COUNTING_MAX_PROFILES);
    return HC_OK;
}

static hc_status read_term(const hc_counting_certificate *certificate, const json_t *list,
                           hc_counting_term *term, hc_error *error) {
    if (json_array_size(list) != 4)
        return hc_field_fail(list, "terms", "lists [k, s, c, w]", error);
    int64_t k, s, c, n = certificate->n;
    HC_TRY(hc_field_small(json_array_get(list, 0), "k", &k, error));
    HC_TRY(hc_field_small(json_array_get(list, 1), "s", &s, error));
    HC_TRY(hc_field_small(json_array_get(list, 2), "c", &c, error));
    HC_TRY(hc_field_large(json_array_get(list, 3), "w", term->w, error));
    if (k < n - certificate->R || k >= n || s < 1 || s > n - k || c < 0 || c > certificate->q)
        return HC_FAIL(error, HC_BAD_INPUT,
                       "out of range: a term needs n - R <= k < n, 1 <= s <= n - k, 0 <= c <= q");
    term->k = (int)k;
    term->s = (int)s;
    term->c = (int)c;
    return mpz_sgn(term->w) >= 0 ? HC_OK : HC_FAIL(error, HC_BAD_INPUT, "the weight is negative");
}

static hc_status read_terms(hc_counting_certificate *certificate, const json_t *terms,
                            hc_error *error) {
    if (!json_is_array(terms))
        return hc_field_fail(terms, "terms", "a list", error);
    certificate->terms = calloc(json_array_size(terms) + 1, sizeof *certificate->terms);
    if (!certificate->terms)
        return HC_FAIL_MEMORY(error);
    for (size_t i = 0; i < json_array_size(terms); i++) {
        hc_counting_term *term = &certificate->terms[certificate->term_count++];
        mpz_init(term->w);
        hc_status status = read_term(certificate, json_array_get(terms, i), term, error);
        if (status != HC_OK) {
            hc_error_prefix(error, "term %zu", i);
            return status;
        }
    }
    return HC_OK;
}

hc_status hc_counting_certificate_read(hc_counting_certificate *certificate, const json_t *root,
                                       hc_error *error) {
    static const char *const keys[] = {"q", "n", "R"};
    *certificate = (hc_counting_certificate){0};
    mpz_inits(certificate->unit, certificate->claim, NULL);
    json_t *problem = json_object_get(root, "problem");
    const json_t *unit = json_object_get(root, "unit");
    int64_t q, n, R;
    double profiles;
    HC_TRY(hc_field_keys(problem, "problem", keys, HC_COUNT(keys), error));
    HC_TRY(hc_field_cell(problem, &q, &n, &R, error));
    HC_TRY(hc_counting_admit(q, n, R, &profiles, error));
    certificate->q = (int)q;
    certificate->n = (int)n;
    certificate->R = (int)R;
    HC_TRY(hc_field_large(unit, "unit", certificate->unit, error));
    if (mpz_sgn(certificate->unit) <= 0)
        return hc_field_fail(unit, "unit", "a positive integer", error);
    HC_TRY(hc_field_claim(json_object_get(root, "claim"), certificate->claim, error));
    return read_terms(certificate, json_object_get(root, "terms"), error);
}

void hc_counting_certificate_clear(hc_counting_certificate *certificate) {
    mpz_clears(certificate->unit, certificate->claim, NULL);
    for (size_t i = 0; i < certificate->term_count; i++)
        mpz_clear(certificate->terms[i].w);
    free(certificate->terms);
}
