/* Failures travel as a status and a message that names the cause. */
#pragma once

#include "hamcover.h"

#define HC_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

void hc_error_set(hc_error *error, const char *format, ...) HC_PRINTF(2, 3);

/* Puts "<text>: " before the message that is already there, such as a file name. */
void hc_error_prefix(hc_error *error, const char *format, ...) HC_PRINTF(2, 3);

/* Returns the status; if that is a failure, with the place before its message. */
static inline hc_status hc_error_within(hc_status status, const char *place, hc_error *error) {
    if (status != HC_OK)
        hc_error_prefix(error, "%s", place);
    return status;
}

/* Sets the message and yields the status. A macro, so that analysers see the value. */
#define HC_FAIL(error, status, ...) (hc_error_set(error, __VA_ARGS__), (hc_status)(status))
#define HC_FAIL_MEMORY(error) HC_FAIL(error, HC_NO_MEMORY, "out of memory")

/* Passes a failure on. Whatever the function holds must be HC_SCOPED or HC_FREED. */
#define HC_TRY(call)                                                                               \
    do {                                                                                           \
        hc_status tried_ = (call);                                                                 \
        if (tried_ != HC_OK)                                                                       \
            return tried_;                                                                         \
    } while (0)

#define HC_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define HC_MIN(a, b) ((a) < (b) ? (a) : (b))
#define HC_MAX(a, b) ((a) > (b) ? (a) : (b))
