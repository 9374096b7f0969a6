#include "formats/text/elements.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_NUMBER = 2 };

static bool pass(const char **text, const char *expected) {
    bool found = strncmp(*text, expected, strlen(expected)) == 0;
    *text += found ? strlen(expected) : 0;
    return found;
}

/* A small number, or -1. */
static int pass_number(const char **text) {
    int value = -1;
    for (int i = 0; i < LONGEST_NUMBER && isdigit((unsigned char)**text); i++)
        value = 10 * HC_MAX(value, 0) + *(*text)++ - '0';
    return value;
}

static int pass_exponent(const char **text) {
    return pass(text, "^") ? pass_number(text) : 1;
}

static int power(const hc_ring *field, int base, int exponent) {
    int result = 1;
    while (exponent-- > 0)
        result = field->multiply[result][base];
    return result;
}

/* The root of the Conway polynomial: x, or in a prime field the least primitive root. */
static int primitive_element(const hc_ring *field) {
    for (int root = field->degree > 1 ? field->characteristic : 1;; root++) {
        int order = 1;
        while (power(field, root, order) != 1)
            order++;
        if (order == field->q - 1)
            return root;
    }
}

/* Z(s) generates the subfield of s elements. */
static int pass_gap_element(const char **text, const hc_ring *field) {
    bool zero = pass(text, "0*");
    if (!pass(text, "Z("))
        return -1;
    int base = pass_number(text), degree = pass_exponent(text), size = 1;
    for (; degree > 0 && size <= field->q && base > 1; degree--)
        size *= base;
    int exponent = pass(text, ")") ? pass_exponent(text) : -1, tower = size;
    while (size > 1 && tower < field->q)
        tower *= size;
    if (exponent < 0 || tower != field->q)
        return -1;
    return zero ? 0
                : power(field, primitive_element(field), (field->q - 1) / (size - 1) * exponent);
}

static int pass_polynomial(const char **text, const hc_ring *field) {
    const char generator[] = {'z', (char)('0' + field->degree), '\0'};
    int sum = 0;
    bool variable = false;
    do {
        int coefficient = pass_number(text), exponent = 0;
        if (coefficient < 0 || pass(text, "*")) {
            variable = pass(text, "a") || pass(text, generator);
            exponent = variable ? pass_exponent(text) : -1;
            coefficient = coefficient < 0 ? 1 : coefficient;
        }
        if (exponent < 0 || coefficient >= field->characteristic)
            return -1;
        sum =
            field->add[sum]
                      [field->multiply[coefficient][power(field, field->characteristic, exponent)]];
    } while (variable && (pass(text, " + ") || pass(text, "+")));
    return variable ? sum : -1;
}

/* The element at the start of the text, if a separator follows it; else -1. */
static int pass_element(const char **text, const hc_ring *field) {
    const char *end = *text;
    int value = pass_gap_element(&end, field);
    if (value < 0 && field->degree > 1) {
        end = *text;
        value = pass_polynomial(&end, field);
    }
    if (value < 0 || !strchr(" ,])\n", *end))
        return -1;
    *text = end;
    return value;
}

void hc_replace_elements(const char *text, const hc_ring *field, hc_text *replaced) {
    const char *copied = text;
    for (size_t depth = 0; *text;) {
        const char *start = text;
        int value = depth > 0 && strchr(" ,[(\n", text[-1]) ? pass_element(&text, field) : -1;
        if (value >= 0) {
            hc_text_append(replaced, copied, (size_t)(start - copied));
            hc_text_print(replaced, "%d", value);
            copied = text;
        } else {
            depth += *text == '[' || *text == '(';
            depth -= depth > 0 && (*text == ']' || *text == ')');
            text += *text == '#' ? strcspn(text, "\n") : 1;
        }
    }
    hc_text_append(replaced, copied, (size_t)(text - copied));
}
