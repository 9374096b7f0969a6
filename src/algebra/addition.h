/* An abelian group on the words of a space of any length.
 *
 * Each alphabet is a product of cyclic groups of prime-power order, so that a word becomes a vector
 * of digits, each with its modulus. A symbol is the sum of digit * worth, modulo q. */
#pragma once

#include "space/space.h"

#include <stddef.h>

/* What becomes of each prime power p^e in an alphabet's size. */
typedef enum hc_addition_kind {
    HC_ADD_CYCLIC,    /* Z_(p^e), so that symbols add modulo q */
    HC_ADD_DIGITWISE, /* Z_p^e, as in GF(p^e) */
    HC_ADD_SPLIT,     /* Z_p x Z_(p^(e-1)) */
    HC_ADDITION_KINDS
} hc_addition_kind;

enum { HC_MAX_SYMBOL_DIGITS = 5 };

typedef struct hc_symbol_digits {
    size_t count;
    uint8_t modulus[HC_MAX_SYMBOL_DIGITS], worth[HC_MAX_SYMBOL_DIGITS];
    uint8_t of[HC_MAX_ALPHABET][HC_MAX_SYMBOL_DIGITS];
} hc_symbol_digits;

void hc_symbol_digits_init(hc_symbol_digits *digits, hc_addition_kind kind, int q);

/* Whether the kind adds some alphabet of the space differently from the kinds before it. */
bool hc_addition_is_new(const hc_space *space, hc_addition_kind kind);

typedef struct hc_addition {
    size_t n, width; /* coordinates and digits */
    uint8_t *q, *modulus;
    hc_symbol_digits digits[HC_MAX_ALPHABET + 1]; /* by the alphabet's size */
} hc_addition;

/* The alphabets are `sizes`, or all q if that is NULL. Clear it also after a failure. */
hc_status hc_addition_init(hc_addition *addition, hc_addition_kind kind, size_t n, int q,
                           const uint8_t *sizes, hc_error *error);
void hc_addition_clear(hc_addition *addition);

void hc_addition_split(const hc_addition *addition, const uint8_t *symbols, uint8_t *digits);
void hc_addition_join(const hc_addition *addition, const uint8_t *digits, uint8_t *symbols);

/* The same for packed words, which have at most HC_MAX_LENGTH digits. */
void hc_addition_unpack(const hc_addition *addition, hc_word word, uint8_t *digits);
hc_word hc_addition_pack(const hc_addition *addition, const uint8_t *digits);

/* The smallest prime that divides a number above 1. */
int hc_smallest_prime(int number);
