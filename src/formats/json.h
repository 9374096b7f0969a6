/* Pieces of JSON that results and records have in common. Each is NULL without memory. */
#pragma once

#include "base/text.h"
#include "space/space.h"

#include <jansson.h>

/* An object with the keys q, n and R. For a mixed space q is a string like "3^4,2^5". */
json_t *hc_json_cell(const hc_cell *cell);

/* Reads those keys; without "R" the radius is 0. */
hc_status hc_json_read_cell(const json_t *object, hc_cell *cell, hc_error *error);

/* The keys `version` and, for a program that was built in a repository, `commit`. */
json_t *hc_json_build(void);

/* A string for text that may not be UTF-8, such as a file name; null for NULL. */
json_t *hc_json_text(const char *text);

/* A list of the lines. */
json_t *hc_json_lines(const hc_text *lines);

/* `first` with the keys of `second` added. Takes both over, and either may be NULL. */
json_t *hc_json_merge(json_t *first, json_t *second);

/* Jansson's integers end below 2^63, and a real would be printed rounded. So a number, or a list of
 * them, may be given as text, which hc_json_append prints without quotes. */
json_t *hc_json_numbers(const char *format, ...) HC_PRINTF(1, 2);
json_t *hc_json_size(uint64_t size);

/* The object with more keys, which are given as for json_pack. Takes it over; it may be NULL. */
json_t *hc_json_with(json_t *object, const char *format, ...);

/* The array with one more item. Takes both over, and either may be NULL. */
json_t *hc_json_push(json_t *array, json_t *item);

/* With Jansson's flags. NULL marks the text as failed. */
void hc_json_append(hc_text *text, const json_t *value, size_t flags);

/* Saves it by rename, indented. NULL counts as a failed allocation. */
hc_status hc_json_save(const json_t *value, const char *path, hc_error *error);
