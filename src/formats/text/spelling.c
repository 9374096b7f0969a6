#include "formats/text/spelling.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { TOO_LARGE = 1000000, HEX_DIGITS = 16, SHORTEST_TELLING_WORD = 4 };

static int digit_value(char character) {
    int lower = character | ('a' ^ 'A');
    return character >= '0' && character <= '9' ? character - '0'
           : lower >= 'a' && lower <= 'z'       ? lower - 'a' + 10
                                                : -1;
}

/* A whole number, also as spreadsheets and NumPy write it: 2.0, 2. or 1.2000e+01. Else -1. */
static int whole_number(const char *text, const char *end) {
    int value = 0, shift = 0;
    const char *start = text, *exponent = end - 4;
    if (end - text > 4 && strncmp(exponent + 1, "+0", 2) == 0 &&
        (*exponent == 'e' || *exponent == 'E') && isdigit((unsigned char)end[-1])) {
        shift = end[-1] - '0';
        end = exponent;
    }
    for (; text < end && isdigit((unsigned char)*text); text++)
        value = HC_MIN(10 * value + *text - '0', TOO_LARGE);
    if (text == start || (text < end && *text++ != '.'))
        return -1;
    for (; text < end || shift > 0; shift--) {
        int digit = text < end ? *text++ - '0' : 0;
        if (digit < 0 || digit > (shift > 0 ? 9 : 0))
            return -1;
        value = shift > 0 ? HC_MIN(10 * value + digit, TOO_LARGE) : value;
    }
    return value;
}

static int spell_pick(char pick) {
    return pick == '1' ? 0 : pick == 'X' || pick == 'x' ? 1 : pick == '2' ? 2 : -1;
}

static int spell_sign(const char *text, size_t length) {
    bool sign = *text == '+' || *text == '-';
    return (sign && length == 1) || whole_number(text + sign, text + length) == 1 ? *text == '-'
                                                                                  : -1;
}

static int spell_integer(const hc_spelling *spelling, const char *text, size_t length) {
    if (spelling->ring && *text == '-') {
        int value = whole_number(text + 1, text + length);
        return value >= 0 && value < spelling->q ? spelling->ring->negative[value] : -1;
    }
    if (length == 1 && !spelling->ring)
        return digit_value(*text);
    /* Symbols are padded to two digits at most, and only if some need two. */
    if (length > 1 && *text == '0' && isdigit((unsigned char)text[1]) &&
        (length > 2 || spelling->q + spelling->one_based <= 10))
        return -1;
    return whole_number(text, text + length);
}

int hc_spell(const hc_spelling *spelling, const char *text, size_t length) {
    int value = digit_value(*text);
    switch (spelling->format) {
    case HC_INPUT_POOL:
        return length == 1 ? spell_pick(*text) : -1;
    case HC_INPUT_SIGNS:
        return spell_sign(text, length);
    case HC_INPUT_HEX:
        return value < HEX_DIGITS ? value : -1;
    case HC_INPUT_SYMBOLS:
        value = spell_integer(spelling, text, length);
        break;
    default:
        break;
    }
    return value < 0 ? -1 : value - spelling->one_based;
}

size_t hc_hex_prefix(const hc_token *token) {
    return token->length > 2 && strncasecmp(token->start, "0x", 2) == 0 ? 2 : 0;
}

bool hc_line_counts(const hc_spelling *spelling, const char *line) {
    if (!spelling->separated || strcspn(line, "[({-") < strcspn(line, "#\n"))
        return false;
    hc_token token;
    size_t count = 0;
    int first = 0;
    for (; hc_next_in_line(&line, &token); count++) {
        int value = token.length == 1 && digit_value(*token.start) >= 10
                        ? digit_value(*token.start) - 10
                        : whole_number(token.start, token.start + token.length);
        first = count == 0 ? value : first;
        if (first < 0 || first > 1 || value != first + (int)count)
            return false;
    }
    return count > 1 && count == spelling->n;
}

static bool is_symbol(const hc_spelling *spelling, const char *text, size_t length) {
    int value = hc_spell(spelling, text, length);
    return value >= 0 && (value < spelling->q || spelling->format == HC_INPUT_HEX ||
                          spelling->format == HC_INPUT_POOL);
}

/* A unit is what should be one symbol: a token if they are separated, and else a character. */
typedef struct census {
    size_t tokens, characters, units, symbols, letters, digits;
    size_t near_words; /* tokens within one of the length of a word */
    bool begins_with_word, formula;
} census;

static census take_census(const hc_spelling *spelling, const char *line) {
    size_t length = spelling->format == HC_INPUT_HEX ? (spelling->n + 3) / 4 : spelling->n;
    census found = {0};
    for (hc_token token; hc_next_in_line(&line, &token); found.tokens++) {
        size_t step = spelling->separated ? token.length : 1;
        for (size_t i = spelling->format == HC_INPUT_HEX ? hc_hex_prefix(&token) : 0;
             i < token.length; i += step, found.units++)
            found.symbols += is_symbol(spelling, token.start + i, step);
        for (size_t i = 0; i < token.length; i++) {
            found.letters += digit_value(token.start[i]) >= 10;
            found.digits += isdigit((unsigned char)token.start[i]) != 0;
            found.formula |= token.start[i] == '=';
        }
        found.formula |= digit_value(*token.start) >= 10 && *line == '(';
        found.characters += token.length;
        found.near_words += token.length + 1 >= length && token.length <= length + 1;
        found.begins_with_word |= found.symbols == found.units && found.units == length &&
                                  found.digits > 0 && length >= SHORTEST_TELLING_WORD &&
                                  (spelling->separated || found.tokens == 0);
    }
    return found;
}

static bool opens_nested_list(const char *line) {
    for (; *(line += strcspn(line, "[#\n")) == '['; line++)
        if (line[1 + strspn(line + 1, " ")] == '[' || line[1 + strspn(line + 1, " ")] == '(')
            return true;
    return false;
}

bool hc_line_is_title(const hc_spelling *spelling, const char *line) {
    census found = take_census(spelling, hc_skip_line_prefix(line));
    bool any_length = spelling->n == 0 || spelling->format == HC_INPUT_HEX;
    if (found.symbols == found.units && (any_length || found.digits > 0) &&
        (spelling->separated || found.tokens == 1))
        return false;
    if (opens_nested_list(line) || found.begins_with_word)
        return false;
    if (found.formula)
        return true;
    if (found.letters == 0 && found.digits > 0)
        return false;
    if (spelling->n == 0)
        return found.symbols < found.units || found.near_words == found.tokens;
    bool shaped =
        spelling->separated ? 2 * found.symbols > spelling->n : found.near_words == found.tokens;
    bool one_slip =
        found.characters == spelling->n && found.symbols + 1 == spelling->n && found.digits > 0;
    return !one_slip && (!shaped || 2 * found.symbols <= found.units);
}
