/* JSON where it stands in the text: a value is a slice, and no tree is built, so that a long list
 * of words costs no memory. Python's quotes, tuples and last commas pass too. */
#pragma once

#include "formats/text/scan.h"

/* Checks the value at *text and moves past it, or else to the fault. All the other functions take
 * parts of a value that has passed. */
bool hc_json_pass(const char **text);

/* Steps through a list, or through an object with `key`. The item starts as {0}. */
bool hc_json_next(hc_slice container, hc_slice *key, hc_slice *item);

/* Finds `count` members in one pass. One that is missing or null is {0}; a repeat is an error. */
hc_status hc_json_members(hc_slice object, const char *const *keys, size_t count, hc_slice *values,
                          hc_error *error);

static inline bool hc_json_is_list(hc_slice value) {
    return value.length > 0 && (*value.start == '[' || *value.start == '(');
}

/* What stands between the quotes of a string; {0} for any other value. */
hc_slice hc_json_string(hc_slice value);
