/* Small steps over zero-terminated text, which all the readers take. */
#pragma once

#include "base/error.h"

#include <stdbool.h>
#include <string.h>

/* A piece of a longer text. */
typedef struct hc_slice {
    const char *start;
    size_t length;
} hc_slice;

/* The arguments of "%.*s" for the start of a slice's first line. */
#define HC_QUOTE(slice) hc_quoted_length(slice), (slice).start

static inline bool hc_is_digit(char character) {
    return character >= '0' && character <= '9';
}

static inline bool hc_is_letter(char character) {
    return (character | ('a' ^ 'A')) >= 'a' && (character | ('a' ^ 'A')) <= 'z';
}

static inline bool hc_is_among(char character, const char *set) {
    return character != '\0' && strchr(set, character);
}

static inline bool hc_ends_line(char character) {
    return character == '\n' || character == '\0';
}

/* A vertical tab stands for a line break that ends no row. */
static inline const char *hc_skip_blanks(const char *text) {
    while (*text == ' ' || *text == '\t' || *text == '\v')
        text++;
    return text;
}

static inline hc_slice hc_slice_between(const char *start, const char *end) {
    return (hc_slice){start, (size_t)(end - start)};
}

static inline bool hc_slice_equal(hc_slice a, hc_slice b) {
    return a.length == b.length && (a.length == 0 || memcmp(a.start, b.start, a.length) == 0);
}

static inline bool hc_starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

/* Moves past `expected` if it is there. */
bool hc_scan_text(const char **text, const char *expected);

/* Moves past a run of decimal digits. False if there is none, or if it reaches 2^64. */
bool hc_scan_number(const char **text, uint64_t *value);

/* The rest of the line, without its end. */
hc_slice hc_line_at(const char *text);

static inline const char *hc_next_line(const char *text) {
    text += strcspn(text, "\n");
    return text + (*text == '\n');
}

size_t hc_count_line_breaks(hc_slice slice);

/* Without blanks and line breaks at either end. */
hc_slice hc_slice_trim(hc_slice slice);

/* Whether the slice is, or holds, one of the `words`, which are parted by spaces. Case is ignored.
 */
bool hc_slice_is(hc_slice slice, const char *words);
bool hc_slice_holds(hc_slice slice, const char *words);

/* Where the slice stands in `words`, or SIZE_MAX. */
size_t hc_slice_rank(hc_slice slice, const char *words);

int hc_quoted_length(hc_slice slice);
