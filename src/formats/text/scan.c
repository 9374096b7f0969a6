#include "formats/text/scan.h"

#include <strings.h>

enum { QUOTED_BYTES = 40, MOST_DIGITS = 64 };

bool hc_scan_text(const char **text, const char *expected) {
    bool found = hc_starts_with(*text, expected);
    *text += found ? strlen(expected) : 0;
    return found;
}

bool hc_scan_number(const char **text, uint64_t *value) {
    const char *at = *text;
    for (*value = 0; hc_is_digit(*at); at++)
        if (at - *text > MOST_DIGITS || __builtin_mul_overflow(*value, 10U, value) ||
            __builtin_add_overflow(*value, *at - '0', value))
            return false;
    bool found = at > *text;
    *text = at;
    return found;
}

hc_slice hc_line_at(const char *text) {
    return (hc_slice){text, strcspn(text, "\n")};
}

size_t hc_count_line_breaks(hc_slice slice) {
    size_t count = 0;
    for (size_t i = 0; i < slice.length; i++)
        count += slice.start[i] == '\n' || slice.start[i] == '\v';
    return count;
}

hc_slice hc_slice_trim(hc_slice slice) {
    while (slice.length > 0 && hc_is_among(*slice.start, " \t\v\n"))
        slice = (hc_slice){slice.start + 1, slice.length - 1};
    while (slice.length > 0 && hc_is_among(slice.start[slice.length - 1], " \t\v\n"))
        slice.length--;
    return slice;
}

static size_t find_word(hc_slice slice, const char *words, bool whole) {
    for (size_t at = 0, length; (length = strcspn(words + at, " "));
         at += length + (words[at + length] == ' '))
        for (size_t i = 0; i + length <= slice.length && (!whole || length == slice.length); i++)
            if ((slice.start[i] | ' ') == (words[at] | ' ') &&
                strncasecmp(slice.start + i, words + at, length) == 0)
                return at;
    return SIZE_MAX;
}

size_t hc_slice_rank(hc_slice slice, const char *words) {
    return find_word(slice, words, true);
}

bool hc_slice_is(hc_slice slice, const char *words) {
    return find_word(slice, words, true) != SIZE_MAX;
}

bool hc_slice_holds(hc_slice slice, const char *words) {
    return find_word(slice, words, false) != SIZE_MAX;
}

/* The cut falls between characters. */
int hc_quoted_length(hc_slice slice) {
    size_t shown = 0;
    while (shown < HC_MIN(slice.length, QUOTED_BYTES) && !hc_is_among(slice.start[shown], "\n\v"))
        shown++;
    while (shown > 0 && shown < slice.length && (slice.start[shown] & 0xc0) == 0x80)
        shown--;
    return (int)shown;
}
