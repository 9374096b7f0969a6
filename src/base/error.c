#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void hc_error_set(hc_error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void hc_error_prefix(hc_error *error, const char *format, ...) {
    /* At most half the room, so that a long file name cannot push out the cause. */
    char prefix[HC_MESSAGE_SIZE / 2];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(prefix, sizeof prefix, format, arguments);
    va_end(arguments);
    hc_error cause = *error;
    hc_error_set(error, "%s: %s", prefix, cause.message);
}
