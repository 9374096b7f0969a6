#include "certificate/fields.h"

#include <string.h>

hc_status hc_field_fail(const json_t *value, const char *key, const char *form, hc_error *error) {
    return value ? HC_FAIL(error, HC_BAD_INPUT, "%s: expected %s", key, form)
                 : HC_FAIL(error, HC_BAD_INPUT, "%s is missing", key);
}

hc_status hc_field_small(const json_t *value, const char *key, int64_t *number, hc_error *error) {
    *number = json_integer_value(value);
    return json_is_integer(value) ? HC_OK : hc_field_fail(value, key, "an integer", error);
}

hc_status hc_field_large(const json_t *value, const char *key, mpz_t number, hc_error *error) {
    if (json_is_integer(value)) {
        mpz_set_si(number, (long)json_integer_value(value));
        return HC_OK;
    }
    const char *text = json_is_string(value) ? json_string_value(value) : "";
    size_t sign = text[0] == '-', digits = strspn(text + sign, "0123456789");
    if (digits == 0 || sign + digits != json_string_length(value))
        return hc_field_fail(value, key, "an integer in decimal digits", error);
    if (digits > HC_MAX_DIGITS)
        return HC_FAIL(error, HC_LIMIT, "%s: more than the limit of %d digits", key, HC_MAX_DIGITS);
    mpz_set_str(number, text, 10);
    return HC_OK;
}

hc_status hc_field_keys(json_t *object, const char *name, const char *const *keys, size_t count,
                        hc_error *error) {
    if (!json_is_object(object))
        return hc_field_fail(object, name, "an object", error);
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

hc_status hc_field_cell(const json_t *problem, int64_t *q, int64_t *n, int64_t *R,
                        hc_error *error) {
    HC_TRY(hc_field_small(json_object_get(problem, "q"), "q", q, error));
    HC_TRY(hc_field_small(json_object_get(problem, "n"), "n", n, error));
    return hc_field_small(json_object_get(problem, "R"), "R", R, error);
}

hc_status hc_field_claim(const json_t *claim, mpz_t bound, hc_error *error) {
    if (claim && !json_is_object(claim))
        return hc_field_fail(claim, "claim", "an object", error);
    const json_t *value = json_object_get(claim, "K_lower_bound");
    return value ? hc_field_large(value, "K_lower_bound", bound, error) : HC_OK;
}
