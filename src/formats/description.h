/* hamcover-code/1: a code described by its structure, as docs/store.md specifies. */
#pragma once

#include "code/part.h"

#include <jansson.h>

#define HC_DESCRIPTION_FORMAT "hamcover-code/1"

/* Whether the bytes begin as such a file does, with the key "format". */
bool hc_is_description(const char *bytes, size_t count);

/* Lists the words, sorted, into a zeroed code. They are as many as the description states. */
hc_status hc_description_list(const json_t *description, const hc_run *run, hc_code *code,
                              hc_error *error);

/* The same from the text of a file, with its radius, or -1 if it states none. */
hc_status hc_description_read(const char *bytes, size_t count, const hc_run *run, hc_code *code,
                              int *R, hc_error *error);

/* NULL without memory. */
json_t *hc_json_part(const hc_code_part *part);

/* The text of a file: one line for each key. */
void hc_description_format(const json_t *description, hc_text *text);
