/* Between the dispatch on `kind` and the checker of each kind. */
#pragma once

#include "certificate/check.h"
#include "certificate/fields.h"

#include <stdio.h>

/* Sets the reason and yields false. */
#define HC_REJECT(verdict, ...) (snprintf((verdict)->reason, HC_REASON_SIZE, __VA_ARGS__), false)

/* Takes bytes from the memory that the check has left, or fails with HC_LIMIT. */
hc_status hc_check_spend(uint64_t *memory, uint64_t bytes, hc_error *error);

/* Parses a file's bytes, which may be in gzip, UTF-8 or UTF-16. Refuses what is too long, too deep
 * or has too many values. The caller releases the root. */
hc_status hc_certificate_unpack(const void *bytes, size_t count, uint64_t *memory, json_t **root,
                                hc_error *error);

/* Notes the bound that is proved, and says whether it meets the claim. */
bool hc_verdict_conclude(hc_certificate_verdict *verdict, const mpz_t bound, const mpz_t claim);

hc_status hc_sdp_check(const json_t *root, uint64_t memory, hc_certificate_verdict *verdict,
                       hc_error *error);
hc_status hc_counting_check(const json_t *root, uint64_t memory, hc_certificate_verdict *verdict,
                            hc_error *error);
