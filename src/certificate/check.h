/* The exact checker of lower-bound certificates. Safe to call from several threads at once. */
#ifndef HC_CERTIFICATE_CHECK_H
#define HC_CERTIFICATE_CHECK_H

#include "base/error.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The most bytes in a certificate, before and after gzip is undone. */
enum { HC_MAX_CERTIFICATE_BYTES = 32 << 20, HC_REASON_SIZE = 256 };

typedef struct hc_certificate_verdict {
    int q, n, R;
    bool valid;
    uint64_t lower_bound;        /* what the certificate proves; 0 unless valid */
    char reason[HC_REASON_SIZE]; /* why it proves nothing; empty if valid */
} hc_certificate_verdict;

/* Checks JSON, plain or gzip. HC_OK means that the whole check ran, and `valid` has its answer.
 * What is no certificate at all is HC_BAD_INPUT, and what is too large HC_LIMIT. */
hc_status hc_certificate_check(const void *bytes, size_t count, hc_certificate_verdict *verdict,
                               hc_error *error);

/* The same for a file, or "-". A failure names the path. */
hc_status hc_certificate_check_file(const char *path, hc_certificate_verdict *verdict,
                                    hc_error *error);

#endif
