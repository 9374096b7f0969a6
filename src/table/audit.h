/* Whether a file is what its name says.
 *
 * A verdict that took time to reach is remembered as an empty file in the user's cache, named by
 * the hash of the version, the claim and the content. It is never kept in the store, where whoever
 * supplied the files could have put it. */
#pragma once

#include "table/store.h"

/* Fills in the cell, and the shape, side and value of the claim. False unless the name is a usual
 * one, perhaps with a number before its extension. */
bool hc_audit_name(const char *name, hc_cell *cell, hc_claim *claim);

/* HC_OK if the file proves its claim; the message does not name it. If `code` is not NULL it gets
 * the words. `anew` ignores what is remembered. */
hc_status hc_audit_file(const hc_stored *file, bool anew, const hc_run *run, hc_code *code,
                        hc_error *error);

/* HC_BAD_INPUT if the sorted code leaves a word uncovered. */
hc_status hc_audit_code(const hc_code *code, int R, const hc_run *run, hc_error *error);

/* HC_BAD_INPUT if the certificate proves nothing; else it says what. */
hc_status hc_audit_certificate(const void *bytes, size_t count, const hc_run *run, hc_cell *cell,
                               uint64_t *value, hc_error *error);

/* Remembers that a file with this content is sound, if finding that out began long enough ago. */
void hc_audit_remember(const hc_stored *file, const hc_text *content, double began);
