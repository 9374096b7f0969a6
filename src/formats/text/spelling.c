#include "formats/text/spelling.h"

#include <ctype.h>

enum { TOO_LARGE = 1000000, EXPONENT_LENGTH = 4, DECIMAL = 10, HEXADECIMAL = 16 };

int hc_digit_value(char character) {
    return hc_is_digit(character)    ? character - '0'
           : hc_is_letter(character) ? (character | ('a' ^ 'A')) - 'a' + DECIMAL
                                     : -1;
}

/* An exponent that asks for digits which are not written shows that they were rounded away. */
bool hc_spell_whole_number(hc_slice text, uint64_t *value) {
    const char *at = text.start, *end = at + text.length;
    int shift = 0;
    if (text.length > EXPONENT_LENGTH && hc_is_digit(end[-1]) &&
        hc_slice_is((hc_slice){end - EXPONENT_LENGTH, EXPONENT_LENGTH - 1}, "e+0")) {
        shift = end[-1] - '0';
        end -= EXPONENT_LENGTH;
    }
    if (!hc_scan_number(&at, value) || at > end || (at < end && *at++ != '.') ||
        (shift > 0 && *value > TOO_LARGE) || shift > end - at + 1)
        return false;
    for (; at < end || shift > 0; shift--) {
        int digit = at < end ? *at++ - '0' : 0;
        if (digit < 0 || digit > (shift > 0 ? 9 : 0))
            return false;
        *value = shift > 0 ? DECIMAL * *value + (uint64_t)digit : *value;
    }
    return true;
}

static int small_number(const char *start, size_t length) {
    uint64_t value;
    return hc_spell_whole_number((hc_slice){start, length}, &value) ? (int)HC_MIN(value, TOO_LARGE)
                                                                    : -1;
}

static int spell_pool_sign(const hc_spelling *spelling, char sign) {
    const char *found = strchr(spelling->signs, toupper((unsigned char)sign));
    return found ? (int)(found - spelling->signs) : -1;
}

static int spell_plus_or_minus(hc_slice text) {
    bool sign = *text.start == '+' || *text.start == '-';
    bool one =
        (sign && text.length == 1) || small_number(text.start + sign, text.length - sign) == 1;
    return one ? *text.start == '-' : -1;
}

static int spell_integer(const hc_spelling *spelling, hc_slice text) {
    char first = *text.start;
    if (text.length == 1 && (hc_is_digit(first) || first == '.'))
        return first == '.' ? 0 : first - '0';
    if (text.length == 1)
        return spelling->matrix || spelling->role == HC_CELL_IS_ELEMENT ? -1
                                                                        : hc_digit_value(first);
    if (spelling->matrix && first == '-') {
        int value = small_number(text.start + 1, text.length - 1);
        return value >= 0 && value < spelling->q ? spelling->ring->negative[value] : -1;
    }
    if (hc_slice_is(text, "true false"))
        return spelling->q == 2 && !spelling->one_based ? text.length == strlen("true") : -1;
    /* Symbols are padded to two digits at most, and only if some need two. */
    if (first == '0' && hc_is_digit(text.start[1]) &&
        (text.length > 2 || spelling->q + spelling->one_based <= DECIMAL))
        return -1;
    return small_number(text.start, text.length);
}

/* In a run of a matrix, a dot is zero, and a or w is the field's root unless it is a symbol. */
static int spell_character(const hc_spelling *spelling, hc_slice text, hc_element_use *use) {
    int value = hc_digit_value(*text.start);
    if (!spelling->matrix || (value >= 0 && value < spelling->q))
        return value;
    return *text.start == '.'               ? 0
           : hc_is_among(*text.start, "aw") ? hc_element_parse(spelling->ring, text, use)
                                            : value;
}

int hc_spell_symbol(const hc_spelling *spelling, hc_slice text, hc_element_use *use) {
    if (spelling->format == HC_INPUT_POOL)
        return text.length == 1 ? spell_pool_sign(spelling, *text.start) : -1;
    if (spelling->format == HC_INPUT_SIGNS)
        return spell_plus_or_minus(text);
    int value = spelling->role == HC_CELL_IS_RUN ? spell_character(spelling, text, use)
                                                 : spell_integer(spelling, text);
    if (value < 0 && spelling->role == HC_CELL_IS_ELEMENT)
        return hc_element_parse(spelling->ring, text, use);
    return value < 0 ? -1 : value - spelling->one_based;
}

unsigned hc_spell_pick(const hc_spelling *spelling, hc_slice text) {
    unsigned pick = 0;
    for (size_t i = 0; i < text.length; i++) {
        int sign = spell_pool_sign(spelling, text.start[i]);
        if (sign >= 0 ? pick >> sign & 1 : text.start[i] != '/')
            return 0;
        pick |= sign >= 0 ? 1U << sign : 0;
    }
    return pick;
}

bool hc_spell_number(const hc_spelling *spelling, hc_slice text, uint64_t *value, size_t *digits) {
    hc_slice prefix = {text.start, text.length > 2 ? 2 : 0};
    bool hex = spelling->format == HC_INPUT_HEX, padded = spelling->format == HC_INPUT_PADDED;
    bool prefixed = !padded && hc_slice_is(prefix, hex ? "0x" : "0x 0b");
    int base = padded                             ? spelling->q + spelling->one_based
               : hex || hc_slice_is(prefix, "0x") ? HEXADECIMAL
                                                  : 2;
    *digits = text.length - (prefixed ? prefix.length : 0);
    if (!hex && !padded && !prefixed)
        return hc_spell_whole_number(text, value);
    *value = 0;
    for (size_t i = text.length - *digits; i < text.length; i++) {
        int digit = hc_digit_value(text.start[i]);
        if (digit < 0 || digit >= base || __builtin_mul_overflow(*value, base, value) ||
            __builtin_add_overflow(*value, digit, value))
            return false;
    }
    return true;
}

size_t hc_count_symbols(const hc_spelling *spelling, hc_slice cell, size_t *right) {
    uint64_t value;
    size_t step = spelling->role == HC_CELL_IS_RUN ? 1 : cell.length, digits;
    if (spelling->role == HC_CELL_IS_NUMBER || spelling->role == HC_CELL_IS_PICK) {
        *right = spelling->role == HC_CELL_IS_PICK
                     ? hc_spell_pick(spelling, cell) != 0
                     : hc_spell_number(spelling, cell, &value, &digits);
        return 1;
    }
    *right = 0;
    for (size_t i = 0; i < cell.length; i += step) {
        int symbol =
            hc_spell_symbol(spelling, (hc_slice){cell.start + i, step}, &(hc_element_use){0});
        *right += symbol >= 0 && (symbol < spelling->q || spelling->format == HC_INPUT_POOL);
    }
    return spelling->role == HC_CELL_IS_RUN ? cell.length : 1;
}

int hc_alphabet_of_column(const hc_spelling *spelling, size_t column) {
    return spelling->format == HC_INPUT_POOL ? (int)strlen(spelling->signs)
           : spelling->sizes                 ? spelling->sizes[column]
                                             : spelling->q;
}

hc_lexer hc_spelling_lexer(const hc_spelling *spelling, const char *at) {
    return (hc_lexer){.next = at,
                      .formulas = spelling->role == HC_CELL_IS_ELEMENT,
                      .dashes = spelling->format == HC_INPUT_POOL};
}
