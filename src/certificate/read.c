/* The JSON form of a certificate. Nothing is rounded or guessed: a number is an integer or an
 * error, and so is a key in `problem` that could change the meaning. */
#include "certificate/certificate.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DIGITS = 400, MAX_ORDER = HC_PROGRAM_MAX_LENGTH + 2 };

void hc_certificate_init(hc_certificate *certificate) {
    *certificate = (hc_certificate){0};
    mpz_inits(certificate->denominator, certificate->claimed_bound, certificate->claimed_numerator,
              certificate->claimed_denominator, NULL);
}

void hc_certificate_clear(hc_certificate *certificate) {
    mpz_clears(certificate->denominator, certificate->claimed_bound, certificate->claimed_numerator,
               certificate->claimed_denominator, NULL);
    hc_integers_free(certificate->multipliers, certificate->multiplier_count);
    for (size_t i = 0; i < certificate->matrix_count; i++) {
        size_t order = (size_t)certificate->matrices[i].order;
        hc_integers_free(certificate->matrices[i].entries, order * order);
    }
    free(certificate->matrices);
}

static hc_status fail_kind(const json_t *value, const char *key, const char *kind,
                           hc_error *error) {
    return value ? HC_FAIL(error, HC_BAD_INPUT, "%s: expected %s", key, kind)
                 : HC_FAIL(error, HC_BAD_INPUT, "%s is missing", key);
}

static hc_status read_small(const json_t *value, const char *key, int64_t *number,
                            hc_error *error) {
    *number = json_integer_value(value);
    return json_is_integer(value) ? HC_OK : fail_kind(value, key, "an integer", error);
}

static hc_status read_large(const json_t *value, const char *key, mpz_t number, hc_error *error) {
    if (json_is_integer(value)) {
        mpz_set_si(number, (long)json_integer_value(value));
        return HC_OK;
    }
    const char *text = json_is_string(value) ? json_string_value(value) : "";
    size_t sign = text[0] == '-', digits = strspn(text + sign, "0123456789");
    if (digits == 0 || sign + digits != json_string_length(value))
        return fail_kind(value, key, "an integer in decimal digits", error);
    if (digits > MAX_DIGITS)
        return HC_FAIL(error, HC_LIMIT, "%s: more than the limit of %d digits", key, MAX_DIGITS);
    mpz_set_str(number, text, 10);
    return HC_OK;
}

static hc_status require_keys(json_t *object, const char *name, const char *const *keys,
                              size_t count, hc_error *error) {
    if (!json_is_object(object))
        return fail_kind(object, name, "an object", error);
    const char *key;
    json_t *value;
    json_object_foreach(object, key, value) {
        size_t i = 0;
        while (i < count && strcmp(key, keys[i]) != 0)
            i++;
        if (i == count)
            return HC_FAIL(error, HC_BAD_INPUT, "%s: unknown key '%.40s'", name, key);
    }
    return HC_OK;
}

static hc_status read_inequality(const json_t *object, hc_problem *problem, hc_error *error) {
    if (problem->inequality_count == HC_MAX_INEQUALITIES)
        return HC_FAIL(error, HC_LIMIT, "more than the limit of %d inequalities",
                       HC_MAX_INEQUALITIES);
    hc_inequality *inequality = &problem->inequalities[problem->inequality_count++];
    const json_t *lambda = json_object_get(object, "lambda");
    if (json_array_size(lambda) != (size_t)problem->n + 1)
        return fail_kind(lambda, "lambda", "n + 1 entries", error);
    for (size_t i = 0; i < json_array_size(lambda); i++) {
        int64_t *entry = &inequality->lambda[i], limit = INT64_C(1) << HC_LAMBDA_BITS;
        HC_TRY(read_small(json_array_get(lambda, i), "lambda", entry, error));
        if (*entry > limit || *entry < -limit)
            return HC_FAIL(error, HC_LIMIT, "lambda: past the limit of 2^%d", HC_LAMBDA_BITS);
    }
    return read_small(json_object_get(object, "beta"), "beta", &inequality->beta, error);
}

static hc_status read_problem(json_t *object, hc_problem *problem, hc_error *error) {
    static const char *const keys[] = {"lambda", "beta", "q", "n", "R", "inequalities", "size_cap"};
    enum { INEQUALITY_KEYS = 2 };
    HC_TRY(require_keys(object, "problem", keys, HC_COUNT(keys), error));
    int64_t q, n, R;
    HC_TRY(read_small(json_object_get(object, "q"), "q", &q, error));
    HC_TRY(read_small(json_object_get(object, "n"), "n", &n, error));
    HC_TRY(read_small(json_object_get(object, "R"), "R", &R, error));
    HC_TRY(hc_problem_init(problem, q, n, R, error));
    HC_TRY(read_inequality(object, problem, error));
    const json_t *more = json_object_get(object, "inequalities");
    if (more && !json_is_array(more))
        return fail_kind(more, "inequalities", "a list", error);
    for (size_t i = 0; i < json_array_size(more); i++) {
        HC_TRY(require_keys(json_array_get(more, i), "inequalities", keys, INEQUALITY_KEYS, error));
        HC_TRY(read_inequality(json_array_get(more, i), problem, error));
    }
    const json_t *cap = json_object_get(object, "size_cap");
    problem->size_cap = json_integer_value(cap);
    if (cap && problem->size_cap <= 0)
        return fail_kind(cap, "size_cap", "a positive integer", error);
    return HC_OK;
}

static hc_status read_list(const json_t *list, const char *key, mpz_t *numbers, hc_error *error) {
    for (size_t i = 0; i < json_array_size(list); i++)
        HC_TRY(read_large(json_array_get(list, i), key, numbers[i], error));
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
        return fail_kind(rows, "dual_psd", "square matrices", error);
    *matrix = (hc_dual_matrix){(int)order, hc_integers_new(order * order)};
    if (!matrix->entries)
        return HC_FAIL_MEMORY(error);
    for (size_t i = 0; i < order; i++)
        HC_TRY(read_list(json_array_get(rows, i), "dual_psd", matrix->entries + i * order, error));
    return HC_OK;
}

static hc_status read_dual(const json_t *root, hc_certificate *certificate, hc_error *error) {
    HC_TRY(read_large(json_object_get(root, "den"), "den", certificate->denominator, error));
    const json_t *linear = json_object_get(root, "dual_lin");
    const json_t *matrices = json_object_get(root, "dual_psd");
    if (!json_is_array(linear))
        return fail_kind(linear, "dual_lin", "a list", error);
    if (!json_is_array(matrices))
        return fail_kind(matrices, "dual_psd", "a list", error);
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

static hc_status read_claim(const json_t *claim, hc_certificate *certificate, hc_error *error) {
    if (claim && !json_is_object(claim))
        return fail_kind(claim, "claim", "an object", error);
    const json_t *bound = json_object_get(claim, "K_lower_bound");
    const json_t *numerator = json_object_get(claim, "sdp_bound_num");
    const json_t *denominator = json_object_get(claim, "sdp_bound_den");
    if (bound)
        HC_TRY(read_large(bound, "K_lower_bound", certificate->claimed_bound, error));
    if (!numerator && !denominator)
        return HC_OK;
    HC_TRY(read_large(numerator, "sdp_bound_num", certificate->claimed_numerator, error));
    HC_TRY(read_large(denominator, "sdp_bound_den", certificate->claimed_denominator, error));
    if (mpz_sgn(certificate->claimed_denominator) <= 0)
        return fail_kind(denominator, "sdp_bound_den", "a positive integer", error);
    return HC_OK;
}

static hc_status read_root(const json_t *root, hc_certificate *certificate, hc_error *error) {
    HC_TRY(read_problem(json_object_get(root, "problem"), &certificate->problem, error));
    HC_TRY(read_dual(root, certificate, error));
    return read_claim(json_object_get(root, "claim"), certificate, error);
}

hc_status hc_certificate_read(hc_certificate *certificate, const void *bytes, size_t count,
                              hc_error *error) {
    hc_text json = {0};
    hc_status status = hc_certificate_unpack(bytes, count, &json, error);
    if (status == HC_OK) {
        json_error_t fault;
        json_t *root = json_loadb(json.data, json.length, JSON_REJECT_DUPLICATES, &fault);
        /* Jansson names no line when it is memory that failed. */
        status = root ? read_root(root, certificate, error)
                 : fault.line < 0
                     ? HC_FAIL_MEMORY(error)
                     : HC_FAIL(error, HC_BAD_INPUT, "line %d: not a certificate in JSON: %s",
                               fault.line, fault.text);
        json_decref(root);
    }
    hc_text_clear(&json);
    return status;
}
