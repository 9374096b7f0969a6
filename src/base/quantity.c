#include "base/quantity.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_EXPONENT = 99 };

/* digits * 10^exponent, exactly. */
typedef struct decimal {
    uint64_t digits;
    int exponent;
} decimal;

/* Returns what follows the number, or NULL if there is none or it has too many digits. */
static const char *read_decimal(const char *text, decimal *number) {
    *number = (decimal){0};
    bool point = false, any = false;
    for (; isdigit((unsigned char)*text) || (*text == '.' && !point); text++) {
        if (*text == '.') {
            point = true;
            continue;
        }
        if (__builtin_mul_overflow(number->digits, 10U, &number->digits) ||
            __builtin_add_overflow(number->digits, *text - '0', &number->digits))
            return NULL;
        number->exponent -= point;
        any = true;
    }
    if (any && tolower((unsigned char)*text) == 'e' && isdigit((unsigned char)text[1])) {
        int exponent = 0;
        for (text++; isdigit((unsigned char)*text); text++)
            exponent = HC_MIN(10 * exponent + (*text - '0'), MAX_EXPONENT);
        number->exponent += exponent;
    }
    return any ? text : NULL;
}

static double to_double(decimal number) {
    double scale = 1;
    for (int i = 0; i < abs(number.exponent); i++)
        scale *= 10;
    return number.exponent < 0 ? (double)number.digits / scale : (double)number.digits * scale;
}

hc_status hc_parse_real(const char *text, double *value, hc_error *error) {
    decimal number;
    const char *rest = read_decimal(text, &number);
    *value = to_double(number);
    return rest && !*rest ? HC_OK : HC_FAIL(error, HC_BAD_INPUT, "'%.60s' is not a number", text);
}

hc_status hc_parse_integer(const char *text, uint64_t least, uint64_t most, uint64_t *value,
                           hc_error *error) {
    decimal number;
    const char *rest = read_decimal(text, &number);
    bool valid = rest && *rest == '\0';
    for (; valid && number.exponent > 0; number.exponent--)
        valid = !__builtin_mul_overflow(number.digits, 10U, &number.digits);
    for (; valid && number.exponent < 0; number.exponent++, number.digits /= 10)
        valid = number.digits % 10 == 0;
    if (!valid || number.digits < least || number.digits > most)
        return HC_FAIL(error, HC_BAD_INPUT,
                       "'%.60s' is not a whole number from %" PRIu64 " to %" PRIu64, text, least,
                       most);
    *value = number.digits;
    return HC_OK;
}

hc_status hc_parse_time(const char *text, double *seconds, hc_error *error) {
    static const struct {
        const char *name;
        double seconds;
    } units[] = {{"", 1},     {"ms", 1e-3}, {"s", 1},    {"m", 60},
                 {"min", 60}, {"h", 3600},  {"d", 86400}};
    decimal number;
    const char *unit = read_decimal(text, &number);
    for (size_t i = 0; unit && i < HC_COUNT(units); i++) {
        if (strcasecmp(unit, units[i].name) == 0) {
            *seconds = to_double(number) * units[i].seconds;
            return HC_OK;
        }
    }
    return HC_FAIL(error, HC_BAD_INPUT, "'%.60s' is not a time like 90s, 10m or 2h", text);
}

hc_status hc_parse_bytes(const char *text, uint64_t *bytes, hc_error *error) {
    static const char prefixes[] = "kmgt";
    decimal number;
    const char *unit = read_decimal(text, &number);
    const char *prefix = unit && *unit ? strchr(prefixes, tolower((unsigned char)*unit)) : NULL;
    double amount = to_double(number);
    if (prefix) {
        amount = ldexp(amount, 10 * (int)(prefix - prefixes + 1));
        unit += strcasecmp(unit + 1, "ib") == 0 ? 2 : 1;
    }
    if (!unit || (*unit && strcasecmp(unit, "b") != 0) || amount < 1 || amount >= 0x1p63)
        return HC_FAIL(error, HC_BAD_INPUT, "'%.60s' is not a size like 512M or 8G", text);
    *bytes = (uint64_t)amount;
    return HC_OK;
}
