/* A union of cosets of an additive code, of any length. */
#pragma once

#include "algebra/span.h"
#include "base/text.h"

#define HC_MAX_SYNDROMES 0x1p33

/* Starts as {0}. */
typedef struct hc_coset_code {
    hc_addition addition;
    hc_span checks;   /* reduced; its size is the number of syndromes */
    uint8_t *leaders; /* the digits of a word of each coset; a coset may come twice */
    size_t count, capacity;
} hc_coset_code;

void hc_coset_code_clear(hc_coset_code *code);

/* NULL stands for the zero word. */
hc_status hc_coset_code_add(hc_coset_code *code, const uint8_t *digits, hc_error *error);

/* The number of words, repeats included, or infinity. */
double hc_coset_code_size(const hc_coset_code *code);

/* Appends the number of words in that many cosets, in decimal. */
void hc_coset_code_print_words(const hc_coset_code *code, uint64_t cosets, hc_text *text);

/* Fails if the space is too large for packed words. */
hc_status hc_coset_code_space(const hc_coset_code *code, hc_space *space, hc_error *error);
