/* One way to read the cells of a text as symbols. */
#pragma once

#include "formats/read.h"
#include "formats/text/element.h"
#include "formats/text/lexer.h"

typedef enum hc_cell_role {
    HC_CELL_IS_RUN,     /* of symbols: a word, or a group of its digits */
    HC_CELL_IS_SYMBOL,  /* an integer, a letter or a sign */
    HC_CELL_IS_ELEMENT, /* an integer, or a formula for an element of the field */
    HC_CELL_IS_PICK,    /* the signs of one match in a system row */
    HC_CELL_IS_NUMBER   /* that stands for a whole word */
} hc_cell_role;

typedef struct hc_spelling {
    hc_input_format format;
    hc_cell_role role;
    const char *signs; /* of a pool: home, draw and away */
    bool one_based, matrix;
    bool indexed;         /* the first column numbers or names the rows */
    bool transposed;      /* the words stand in columns */
    const hc_ring *ring;  /* of the matrix, or the field of q elements, or NULL */
    const uint8_t *sizes; /* the alphabets of a mixed space, or NULL */
    int q;                /* the largest alphabet */
    size_t n;             /* the symbols of a row; 0 while that is unknown */
} hc_spelling;

static inline bool hc_cells_are_symbols(const hc_spelling *spelling) {
    return spelling->role != HC_CELL_IS_RUN && spelling->role != HC_CELL_IS_NUMBER;
}

/* The value of 0-9a-z in either case, or -1. */
int hc_digit_value(char character);

/* A whole number, also as spreadsheets and NumPy write it: 2.0, 2. or 1.2000e+01. */
bool hc_spell_whole_number(hc_slice text, uint64_t *value);

/* The symbol that a cell, or one character of a run, spells; or -1. It may be q or more. */
int hc_spell_symbol(const hc_spelling *spelling, hc_slice text, hc_element_use *use);

/* A bit for each sign of a pick such as 1X, or 0. */
unsigned hc_spell_pick(const hc_spelling *spelling, hc_slice text);

/* The number that a cell spells, and how many digits it is written with. */
bool hc_spell_number(const hc_spelling *spelling, hc_slice text, uint64_t *value, size_t *digits);

/* How many symbols the cell stands for, and how many of them are right. */
size_t hc_count_symbols(const hc_spelling *spelling, hc_slice cell, size_t *right);

int hc_alphabet_of_column(const hc_spelling *spelling, size_t column);

/* A lexer for the spelling, at that place. */
hc_lexer hc_spelling_lexer(const hc_spelling *spelling, const char *at);
