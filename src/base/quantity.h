/* Numbers as people write them: 1e10, 90s, 8G. No locale affects them. */
#pragma once

#include "base/error.h"

#include <stdint.h>

hc_status hc_parse_integer(const char *text, uint64_t least, uint64_t most, uint64_t *value,
                           hc_error *error);

/* Not negative. */
hc_status hc_parse_real(const char *text, double *value, hc_error *error);

/* Seconds, or with s, m, h or d. */
hc_status hc_parse_time(const char *text, double *seconds, hc_error *error);

/* Bytes, or with K, M, G or T for powers of 1024, perhaps followed by B or iB. */
hc_status hc_parse_bytes(const char *text, uint64_t *bytes, hc_error *error);
