/* Certificates as files. */
#pragma once

#include "base/text.h"
#include "space/space.h"

/* "K13_6_2_L2302.json". Returns `name`. */
const char *hc_certificate_file_name(const hc_cell *cell, uint64_t lower_bound,
                                     char name[HC_NAME_SIZE]);

/* Appends a comma and the key `provenance`. The command must need no escapes. */
void hc_certificate_print_provenance(hc_text *json, const char *command);

/* Appends the bytes to `packed` as a gzip file. */
hc_status hc_certificate_gzip(const void *bytes, size_t count, hc_text *packed, hc_error *error);

/* Saves JSON as hc_file_save does, in gzip if the path ends in ".gz". */
hc_status hc_certificate_save(const char *path, const void *json, size_t count, hc_error *error);
