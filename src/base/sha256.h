/* SHA-256 (FIPS 180-4), by which verdicts on files are remembered. */
#pragma once

#include <stddef.h>

enum { HC_SHA256_SIZE = 65 };

/* In hexadecimal. Returns `hex`. */
const char *hc_sha256(const void *bytes, size_t count, char hex[HC_SHA256_SIZE]);
