#include "formats/algebra_systems.h"

#include "algebra/ring.h"

#include <stdio.h>

enum { ELEMENT_SIZE = 32 };

/* `root` is NULL for integers. Else it names the root of the Conway polynomial, whose powers are
 * all the elements but 0. */
static void print_words(const hc_code *code, const char *root, const char *zero, hc_text *text) {
    char names[HC_MAX_ALPHABET][ELEMENT_SIZE];
    for (int symbol = 0; symbol < HC_MAX_ALPHABET; symbol++)
        snprintf(names[symbol], ELEMENT_SIZE, "%d", symbol);
    hc_ring field;
    if (root && hc_ring_init_field(&field, code->space.q[0])) {
        snprintf(names[0], ELEMENT_SIZE, "%s", zero);
        for (int k = 0, power = 1; k < field.q - 1; k++) {
            snprintf(names[power], ELEMENT_SIZE, "%.12s^%d", root, k);
            power = field.multiply[power][field.characteristic];
        }
    }
    for (size_t k = 0; k < code->size; k++) {
        uint8_t symbols[HC_MAX_LENGTH];
        hc_word_unpack(&code->space, code->words[k], symbols);
        for (int i = 0; i < code->space.n; i++)
            hc_text_print(text, "%s%s",
                          i > 0   ? ", "
                          : k > 0 ? "],\n  ["
                                  : "[\n  [",
                          names[symbols[i]]);
    }
    hc_text_print(text, "]]");
}

/* 0 if the alphabet is no field. */
static int field_degree(const hc_code *code) {
    hc_ring field;
    int q = hc_space_uniform(&code->space);
    return q > 0 && hc_ring_init_field(&field, q) ? field.degree : 0;
}

void hc_code_format_gap(const hc_code *code, hc_text *text) {
    int q = code->space.q[0], degree = field_degree(code);
    char zero[ELEMENT_SIZE];
    snprintf(zero, sizeof zero, "0*Z(%d)", q);
    hc_text_print(text, degree ? "LoadPackage(\"guava\");;\nC := ElementsCode(" : "C := ");
    print_words(code, degree > 1 ? zero + 2 : NULL, zero, text);
    if (degree == 1)
        hc_text_print(text, " * One(GF(%d))", q);
    if (degree > 0)
        hc_text_print(text, ", GF(%d))", q);
    hc_text_print(text, ";;\n");
}

void hc_code_format_sage(const hc_code *code, hc_text *text) {
    int q = code->space.q[0], degree = field_degree(code);
    if (degree > 1)
        hc_text_print(text, "F.<a> = GF(%d)\nC = matrix(F, ", q);
    else if (degree == 1)
        hc_text_print(text, "C = matrix(GF(%d), ", q);
    else
        hc_text_print(text, "C = matrix(ZZ, ");
    print_words(code, degree > 1 ? "a" : NULL, "0", text);
    hc_text_print(text, ").rows()\n");
}
