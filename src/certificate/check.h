/* The exact checker of lower-bound certificates. Safe to call from several threads at once. */
#pragma once

#include "base/text.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The most bytes in a certificate, before and after gzip is undone. */
enum { HC_MAX_CERTIFICATE_BYTES = 32 << 20, HC_REASON_SIZE = 256 };

typedef struct hc_certificate_verdict {
    const char *kind; /* "sdp" or "counting"; NULL until that is known */
    int q, n, R;
    bool valid;
    uint64_t lower_bound; /* what the certificate proves; 0 unless valid */
    double value; /* of a counting certificate: the bound before rounding, only for display */
    char reason[HC_REASON_SIZE]; /* why it proves nothing; empty if valid */
} hc_certificate_verdict;

/* Checks JSON, plain or gzip. HC_OK means that the whole check ran, and `valid` has its answer.
 * What is no certificate at all is HC_BAD_INPUT, and what is too large, or needs more than
 * `memory` bytes, HC_LIMIT. */
hc_status hc_certificate_check(const void *bytes, size_t count, uint64_t memory,
                               hc_certificate_verdict *verdict, hc_error *error);

/* Appends the bytes of a file, or "-", unless they are too many for a certificate. */
hc_status hc_certificate_read_file(const char *path, uint64_t memory, hc_text *bytes,
                                   hc_error *error);

/* Reads and checks. A failure names the path. */
hc_status hc_certificate_check_file(const char *path, uint64_t memory,
                                    hc_certificate_verdict *verdict, hc_error *error);
