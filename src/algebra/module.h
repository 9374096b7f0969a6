/* A space as a module: every alphabet is written as a product of small rings.
 *
 * Each factor of each coordinate is a *place*, and the places that share a ring form a *part*. A
 * word is then a tuple of ring elements, and a code that is linear on every part is a subgroup of
 * the space. Six symbols are Z2 x Z3; eight are GF(8), Z8, Z2^3 or Z2 x Z4. */
#pragma once

#include "algebra/addition.h"
#include "algebra/ring.h"

enum {
    HC_MAX_PLACES = 64, /* a place has two values or more, and a space at most 2^63 words */
    HC_MAX_PARTS = 18   /* the prime powers up to 36 */
};

/* What becomes of a factor p^e of an alphabet size. */
typedef enum hc_module_style {
    HC_MODULE_FIELDS,     /* GF(p^e) */
    HC_MODULE_CYCLIC,     /* Z_(p^e) */
    HC_MODULE_ELEMENTARY, /* Z_p^e */
    HC_MODULE_SPLIT,      /* Z_p x Z_(p^(e-1)) */
    HC_MODULE_ENLARGED,   /* the whole alphabet grows to the next field */
    HC_MODULE_STYLES
} hc_module_style;

typedef struct hc_tuple {
    uint8_t at[HC_MAX_PLACES];
} hc_tuple;

typedef struct hc_component {
    hc_ring ring;
    int first, end; /* its places */
} hc_component;

typedef struct hc_module {
    hc_cell cell; /* with the enlarged alphabets, if any */
    hc_module_style style;
    int parts, places;
    hc_component part[HC_MAX_PARTS];
    uint8_t part_of[HC_MAX_PLACES], coordinate_of[HC_MAX_PLACES];
    uint8_t factors[HC_MAX_LENGTH], place[HC_MAX_LENGTH][HC_MAX_SYMBOL_DIGITS];
    /* A symbol is the sum of value * worth over its places, modulo q. */
    uint8_t worth[HC_MAX_PLACES];
    uint8_t values[HC_MAX_ALPHABET + 1][HC_MAX_ALPHABET][HC_MAX_SYMBOL_DIGITS]; /* [q][symbol] */
} hc_module;

/* False if the style does not apply, or gives what an earlier one gives. The first always does. */
bool hc_module_init(hc_module *module, const hc_cell *cell, hc_module_style style);

/* How the words of such a module add. */
hc_addition_kind hc_module_addition(hc_module_style style);

static inline const hc_ring *hc_module_ring(const hc_module *module, int place) {
    return &module->part[module->part_of[place]].ring;
}

/* sum += factor * term, on one part. */
static inline void hc_component_add(const hc_component *part, hc_tuple *sum, const hc_tuple *term,
                                    uint8_t factor) {
    hc_ring_add_multiple(&part->ring, sum->at + part->first, factor, term->at + part->first,
                         part->end - part->first);
}

void hc_module_add(const hc_module *module, hc_tuple *sum, const hc_tuple *term);

/* Writes 1, x, x^2, ... times the row, which generate its multiples by addition.
 * Returns how many there are; each has the characteristic as its order. */
int hc_component_generators(const hc_component *part, const hc_tuple *row, hc_tuple *generators);

void hc_module_symbols(const hc_module *module, const hc_tuple *tuple, uint8_t *symbols);
hc_tuple hc_module_tuple(const hc_module *module, const uint8_t *symbols);

hc_word hc_module_pack(const hc_module *module, const hc_tuple *tuple);
hc_tuple hc_module_unpack(const hc_module *module, hc_word word);
