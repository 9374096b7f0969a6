/* Rows and block entries written out in the variables, exactly. The checker never needs that. */
#pragma once

#include "certificate/sdp/program.h"
#include "solver/double_double.h"

/* How many different words a triple of this type has. */
static inline int hc_type_words(hc_type type) {
    return type.e > 0 ? 3 : HC_MIN(3, 1 + (type.b > 0) + (type.c > 0) + (type.d > 0));
}

/* In the family 1 - chi(0), the row of the word 0, which follows the border, is all zeros. A
 * solver needs an interior, so that row is left out. */
static inline bool hc_has_zero_row(const hc_program_block *block) {
    return block->family == HC_FAMILY_OUT && block->k == 0;
}

static inline int hc_expand_order(const hc_program_block *block) {
    return block->order - hc_has_zero_row(block);
}

/* The block's row that is number i of those that are kept. */
static inline int hc_expand_index(const hc_program_block *block, int i) {
    return i + (i > 0 && hc_has_zero_row(block));
}

/* Each adds to variable_count + 1 coefficients. */
void hc_expand_row(const hc_program *program, const hc_program_row *row, mpz_t *form);

/* Entry (i, j), i >= j, of the rows that are kept. */
void hc_expand_entry(const hc_program *program, const hc_program_block *block, int i, int j,
                     mpz_t *form);

hc_dd hc_dd_from_integer(const mpz_t integer);
