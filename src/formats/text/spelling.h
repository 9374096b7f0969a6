/* One way to read tokens as symbols, and what it makes of a line above the words. */
#pragma once

#include "algebra/ring.h"
#include "formats/read.h"
#include "formats/text/lexer.h"

typedef struct hc_spelling {
    hc_input_format format; /* never auto */
    bool separated;         /* a token is a symbol, not a word */
    bool one_based;
    const hc_ring *ring; /* of a matrix, whose entries may be negative; else NULL */
    int q;               /* the largest alphabet */
    size_t n;            /* 0 while it is unknown */
} hc_spelling;

/* The symbol that a separated token or one character spells, or -1. It may be q or more. For hex
 * it is the value of the digit. */
int hc_spell(const hc_spelling *spelling, const char *text, size_t length);

/* The length of a leading 0x, or 0. */
size_t hc_hex_prefix(const hc_token *token);

/* Whether the line numbers n columns, from 0 or from 1, outside brackets. */
bool hc_line_counts(const hc_spelling *spelling, const char *line);

/* Whether a line with tokens is far from being words. Anything close to them is not, so that a
 * damaged first word is an error and never goes missing. */
bool hc_line_is_title(const hc_spelling *spelling, const char *line);
