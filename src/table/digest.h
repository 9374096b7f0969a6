/* SHA-256 (FIPS 180-4), by which verdicts on files are remembered. */
#pragma once

#include <stddef.h>

enum { HC_DIGEST_SIZE = 65 };

/* In hexadecimal. Returns `hex`. */
const char *hc_digest(const void *bytes, size_t count, char hex[HC_DIGEST_SIZE]);
