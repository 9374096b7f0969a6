/* The values in a certificate's JSON. Nothing is rounded or guessed: a number is an integer or an
 * error, and so is a key in `problem` that could change the meaning. A missing value is NULL. */
#pragma once

#include "base/error.h"
#include "certificate/integers.h"

#include <jansson.h>

enum { HC_MAX_DIGITS = 400 };

/* HC_BAD_INPUT: the value is missing, or has not the form that is described. */
hc_status hc_field_fail(const json_t *value, const char *key, const char *form, hc_error *error);

hc_status hc_field_small(const json_t *value, const char *key, int64_t *number, hc_error *error);

/* An integer, or a string of decimal digits. */
hc_status hc_field_large(const json_t *value, const char *key, mpz_t number, hc_error *error);

/* Requires an object with no other keys than these. */
hc_status hc_field_keys(json_t *object, const char *name, const char *const *keys, size_t count,
                        hc_error *error);

hc_status hc_field_cell(const json_t *problem, int64_t *q, int64_t *n, int64_t *R, hc_error *error);

/* Leaves `bound` alone if none is claimed. */
hc_status hc_field_claim(const json_t *claim, mpz_t bound, hc_error *error);
