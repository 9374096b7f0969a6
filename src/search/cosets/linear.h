/* A code that is linear on every part of a module, in systematic form, and its syndromes.
 *
 * Row r is 1 at its pivot and 0 at the other pivots. The other places are the *checks*. The
 * syndrome of a word is what remains on the checks once rows have cleared its pivots. */
#pragma once

#include "algebra/module.h"
#include "group/group.h"
#include "search/common/syndromes/quotient.h"

/* All the codes of one module that have given dimensions. They share a group of syndromes. */
typedef struct hc_linear_type {
    const hc_module *module;
    uint8_t k[HC_MAX_PARTS];
    uint64_t size; /* words in the code */
    hc_quotient group;
    hc_group places; /* the trivial group of the space that has a coordinate for each place */
} hc_linear_type;

/* False if there would be more than HC_MAX_SEARCHED_SYNDROMES syndromes. */
bool hc_linear_type_init(hc_linear_type *type, const hc_module *module, const uint8_t *k,
                         hc_vector_path path);

typedef struct hc_linear {
    const hc_linear_type *type;
    int rows, checks;
    uint8_t pivot[HC_MAX_PLACES];
    uint8_t check[HC_SYNDROME_DIGITS]; /* in the order of the digits as given to the group */
    uint64_t pivot_coordinates;        /* a mask */
    hc_tuple row[HC_MAX_PLACES];       /* part by part */
} hc_linear;

/* Brings the rows, which the caller has set, to systematic form. False if it has none. */
bool hc_linear_reduce(hc_linear *code);

hc_syndrome hc_linear_syndrome(const hc_linear *code, const hc_tuple *word);

/* The word of that syndrome that is 0 on the pivots. */
hc_tuple hc_linear_lift(const hc_linear *code, const hc_syndrome *syndrome);

static inline hc_tuple hc_linear_image(const hc_linear_type *type, const hc_symmetry *symmetry,
                                       const hc_tuple *word) {
    hc_tuple image = {{0}};
    hc_symmetry_apply(&type->places, symmetry->image, word->at, image.at);
    return image;
}

/* Adds factor * row r. */
void hc_linear_add_row(const hc_linear *code, hc_tuple *word, int r, uint8_t factor);
