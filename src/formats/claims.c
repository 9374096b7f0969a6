#include "formats/claims.h"

#include "formats/file_name.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NUMBER = 6 };

static bool is_mixed(const char *alphabets) {
    return strpbrk(alphabets, "^,") != NULL;
}

void hc_claims_merge(hc_claims *claims, const hc_claims *later) {
    if (claims->n == 0 && !is_mixed(claims->alphabets))
        claims->n = later->n;
    if (claims->alphabets[0] == '\0')
        memcpy(claims->alphabets, later->alphabets, HC_NAME_SIZE);
    if (claims->R < 0)
        claims->R = later->R;
    if (claims->size == 0)
        claims->size = later->size;
}

hc_claims hc_claims_given(const hc_read_options *options, const char *name) {
    hc_claims claims = {.n = options->n, .R = options->has_radius ? options->R : -1};
    snprintf(claims.alphabets, HC_NAME_SIZE, "%s", options->alphabets ? options->alphabets : "");
    hc_file_name parsed;
    if (name && hc_file_name_parse(name, &parsed)) {
        hc_claims named = {.n = parsed.n, .R = parsed.R, .size = parsed.size};
        memcpy(named.alphabets, parsed.alphabets, HC_NAME_SIZE);
        hc_claims_merge(&claims, &named);
    }
    return claims;
}

hc_claims hc_claims_in_yaml(const char *text) {
    hc_claims claims = {.R = -1};
    for (; *text; text += strcspn(text, "\n"), text += *text == '\n') {
        if (text[1] != ':' || *text == '\n')
            continue;
        const char *number = text + 2 + strspn(text + 2, " \t");
        size_t digits = strspn(number, "0123456789");
        if (digits == 0 || digits > LONGEST_NUMBER ||
            strcspn(number, "#\n") != digits + strspn(number + digits, " \t"))
            continue;
        int value = (int)strtol(number, NULL, 10);
        if (*text == 'q')
            snprintf(claims.alphabets, HC_NAME_SIZE, "%d", value);
        claims.n = *text == 'n' ? value : claims.n;
        claims.R = *text == 'R' ? value : claims.R;
    }
    return claims;
}

static hc_status read_key(const json_t *object, const char *key, json_int_t most, json_int_t *value,
                          hc_error *error) {
    const json_t *item = json_object_get(object, key);
    if (!item || json_is_null(item))
        return HC_OK;
    double real = json_is_real(item) ? json_real_value(item) : -1;
    *value = json_is_integer(item)                                 ? json_integer_value(item)
             : real >= 0 && real <= INT_MAX && real == floor(real) ? (json_int_t)real
                                                                   : -1;
    if (*value < 0 || *value > most)
        return HC_FAIL(error, HC_BAD_INPUT,
                       "%s is not a whole number from 0 to %" JSON_INTEGER_FORMAT, key, most);
    return HC_OK;
}

hc_status hc_claims_add_json(hc_claims *claims, const json_t *object, hc_error *error) {
    const char *alphabets = json_string_value(json_object_get(object, "q"));
    json_int_t q = 0, n = 0, R = -1, size = 0;
    if (!alphabets)
        HC_TRY(read_key(object, "q", INT_MAX, &q, error));
    HC_TRY(read_key(object, "n", INT_MAX, &n, error));
    HC_TRY(read_key(object, "R", INT_MAX, &R, error));
    HC_TRY(read_key(object, "M", INT64_MAX, &size, error));
    hc_claims keys = {.n = (int)n, .R = (int)R, .size = (uint64_t)size};
    if (alphabets)
        snprintf(keys.alphabets, HC_NAME_SIZE, "%s", alphabets);
    else if (q > 0)
        snprintf(keys.alphabets, HC_NAME_SIZE, "%d", (int)q);
    hc_claims_merge(claims, &keys);
    if (q > 0 && strtol(claims->alphabets, NULL, 10) != q)
        return HC_FAIL(error, HC_BAD_INPUT, "the file says q = %s, not %.60s", keys.alphabets,
                       claims->alphabets);
    if (n > 0 && claims->n > 0 && claims->n != n)
        return HC_FAIL(error, HC_BAD_INPUT, "the file says n = %d, not %d", keys.n, claims->n);
    return HC_OK;
}

hc_status hc_claims_shape(const hc_claims *claims, hc_grid_shape *shape, hc_space *mixed,
                          hc_error *error) {
    if (claims->n < 0)
        return HC_FAIL(error, HC_BAD_INPUT, "the length is negative");
    *shape = (hc_grid_shape){.n = (size_t)claims->n};
    if (claims->alphabets[0] == '\0')
        return HC_OK;
    bool listed = is_mixed(claims->alphabets);
    HC_TRY(hc_space_parse(mixed, claims->alphabets, listed ? claims->n : 1, error));
    for (int i = 0; i < mixed->n; i++)
        shape->q = HC_MAX(shape->q, mixed->q[i]);
    shape->n = listed ? (size_t)mixed->n : shape->n;
    shape->sizes = hc_space_uniform(mixed) ? NULL : mixed->q;
    return HC_OK;
}
