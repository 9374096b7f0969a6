/* The JSON form of a semidefinite certificate. */
#include "certificate/sdp/certificate.h"

#include <stdlib.h>

enum { MAX_ORDER = HC_PROGRAM_MAX_LENGTH + 2 };

void hc_sdp_certificate_init(hc_sdp_certificate *certificate) {
    *certificate = (hc_sdp_certificate){0};
    mpz_inits(certificate->denominator, certificate->claimed_bound, certificate->claimed_numerator,
              certificate->claimed_denominator, NULL);
}

void hc_sdp_certificate_clear(hc_sdp_certificate *certificate) {
    mpz_clears(certificate->denominator, certificate->claimed_bound, certificate->claimed_numerator,
               certificate->claimed_denominator, NULL);
    hc_integers_free(certificate->multipliers, certificate->multiplier_count);
    for (size_t i = 0; i < certificate->matrix_count; i++) {
        size_t order = (size_t)certificate->matrices[i].order;
        hc_integers_free(certificate->matrices[i].entries, order * order);
    }
    free(certificate->matrices);
}

static hc_status read_inequality(const json_t *object, hc_problem *problem, hc_error *error) {
    if (problem->inequality_count == HC_MAX_INEQUALITIES)
        return HC_FAIL(error, HC_LIMIT, "more than the limit of %d inequalities",
                       HC_MAX_INEQUALITIES);
    hc_inequality *inequality = &problem->inequalities[problem->inequality_count++];
    const json_t *lambda = json_object_get(object, "lambda");
    if (json_array_size(lambda) != (size_t)problem->n + 1)
        return hc_field_fail(lambda, "lambda", "n + 1 entries", error);
    for (size_t i = 0; i < json_array_size(lambda); i++) {
        int64_t *entry = &inequality->lambda[i], limit = INT64_C(1) << HC_LAMBDA_BITS;
        HC_TRY(hc_field_small(json_array_get(lambda, i), "lambda", entry, error));
        if (*entry > limit || *entry < -limit)
            return HC_FAIL(error, HC_LIMIT, "lambda: past the limit of 2^%d", HC_LAMBDA_BITS);
    }
    return hc_field_small(json_object_get(object, "beta"), "beta", &inequality->beta, error);
}

static hc_status read_problem(json_t *object, hc_problem *problem, hc_error *error) {
    static const char *const keys[] = {"lambda", "beta", "q", "n", "R", "inequalities", "size_cap"};
    enum { INEQUALITY_KEYS = 2 };
    HC_TRY(hc_field_keys(object, "problem", keys, HC_COUNT(keys), error));
    int64_t q, n, R;
    HC_TRY(hc_field_cell(object, &q, &n, &R, error));
    HC_TRY(hc_problem_init(problem, q, n, R, error));
    HC_TRY(read_inequality(object, problem, error));
    const json_t *more = json_object_get(object, "inequalities");
    if (more && !json_is_array(more))
        return hc_field_fail(more, "inequalities", "a list", error);
    for (size_t i = 0; i < json_array_size(more); i++) {
        HC_TRY(
            hc_field_keys(json_array_get(more, i), "inequalities", keys, INEQUALITY_KEYS, error));
        HC_TRY(read_inequality(json_array_get(more, i), problem, error));
    }
    const json_t *cap = json_object_get(object, "size_cap");
    problem->size_cap = json_integer_value(cap);
    if (cap && problem->size_cap <= 0)
        return hc_field_fail(cap, "size_cap", "a positive integer", error);
    return HC_OK;
}

static hc_status read_list(const json_t *list, const char *key, mpz_t *numbers, hc_error *error) {
    for (size_t i = 0; i < json_array_size(list); i++)
        HC_TRY(hc_field_large(json_array_get(list, i), key, numbers[i], error));
    return HC_OK;
}

static hc_status read_matrix(const json_t *rows, hc_dual_matrix *matrix, hc_error *error) {
    size_t order = json_array_size(rows);
    if (order > MAX_ORDER)
        return HC_FAIL(error, HC_LIMIT, "dual_psd: past the limit of order %d", MAX_ORDER);
    bool square = order > 0;
    for (size_t i = 0; i < order; i++)
        square = square && json_array_size(json_array_get(rows, i)) == order;
    if (!square)
        return hc_field_fail(rows, "dual_psd", "square matrices", error);
    *matrix = (hc_dual_matrix){(int)order, hc_integers_new(order * order)};
    if (!matrix->entries)
        return HC_FAIL_MEMORY(error);
    for (size_t i = 0; i < order; i++)
        HC_TRY(read_list(json_array_get(rows, i), "dual_psd", matrix->entries + i * order, error));
    return HC_OK;
}

static hc_status read_dual(const json_t *root, hc_sdp_certificate *certificate, hc_error *error) {
    HC_TRY(hc_field_large(json_object_get(root, "den"), "den", certificate->denominator, error));
    const json_t *linear = json_object_get(root, "dual_lin");
    const json_t *matrices = json_object_get(root, "dual_psd");
    if (!json_is_array(linear))
        return hc_field_fail(linear, "dual_lin", "a list", error);
    if (!json_is_array(matrices))
        return hc_field_fail(matrices, "dual_psd", "a list", error);
    certificate->multiplier_count = json_array_size(linear);
    certificate->multipliers = hc_integers_new(certificate->multiplier_count);
    certificate->matrices = calloc(json_array_size(matrices) + 1, sizeof(hc_dual_matrix));
    if (!certificate->multipliers || !certificate->matrices)
        return HC_FAIL_MEMORY(error);
    certificate->matrix_count = json_array_size(matrices);
    for (size_t i = 0; i < certificate->matrix_count; i++)
        HC_TRY(read_matrix(json_array_get(matrices, i), &certificate->matrices[i], error));
    return read_list(linear, "dual_lin", certificate->multipliers, error);
}

static hc_status read_claim(const json_t *claim, hc_sdp_certificate *certificate, hc_error *error) {
    HC_TRY(hc_field_claim(claim, certificate->claimed_bound, error));
    const json_t *numerator = json_object_get(claim, "sdp_bound_num");
    const json_t *denominator = json_object_get(claim, "sdp_bound_den");
    if (!numerator && !denominator)
        return HC_OK;
    HC_TRY(hc_field_large(numerator, "sdp_bound_num", certificate->claimed_numerator, error));
    HC_TRY(hc_field_large(denominator, "sdp_bound_den", certificate->claimed_denominator, error));
    if (mpz_sgn(certificate->claimed_denominator) <= 0)
        return hc_field_fail(denominator, "sdp_bound_den", "a positive integer", error);
    return HC_OK;
}

hc_status hc_sdp_certificate_read(hc_sdp_certificate *certificate, const json_t *root,
                                  hc_error *error) {
    HC_TRY(read_problem(json_object_get(root, "problem"), &certificate->problem, error));
    HC_TRY(read_dual(root, certificate, error));
    return read_claim(json_object_get(root, "claim"), certificate, error);
}
