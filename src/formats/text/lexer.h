/* Cuts text without markup into cells, brackets and ends of lines. A lexer is a plain value: a copy
 * of it looks ahead, so that no row is ever held in memory. */
#pragma once

#include "formats/text/scan.h"

/* The most columns of a matrix. No cell is followed much further. */
enum { HC_MAX_COLUMNS = 100000 };

/* From the weakest. Words that share a row are parted more strongly than their symbols. */
typedef enum hc_gap {
    HC_GAP_SPACE,
    HC_GAP_SPACES,
    HC_GAP_COMMA,
    HC_GAP_TAB, /* also LaTeX's & */
    HC_GAP_BAR,
    HC_GAP_SEMICOLON,
    HC_GAP_QUOTE,
    HC_GAP_LINE /* inside brackets */
} hc_gap;

typedef enum hc_token_kind {
    HC_TOKEN_CELL,
    HC_TOKEN_OPEN,
    HC_TOKEN_CLOSE,
    HC_TOKEN_END /* of a line outside brackets, or of the text; the lexer stays before it */
} hc_token_kind;

typedef struct hc_token {
    hc_token_kind kind;
    hc_slice text;
    hc_gap gap;        /* the strongest separator before it */
    unsigned dividers; /* commas, tabs and the like before it: two enclose an empty cell */
} hc_token;

typedef struct hc_lexer {
    const char *next;
    size_t line;
    int depth;       /* open brackets, as the caller counts them */
    bool yaml_block; /* the row began with "- - x", and goes on in lines "- y" */
    bool formulas;   /* Z(4) and a + 1 are one cell each */
    bool dashes;     /* a dash parts cells */
} hc_lexer;

hc_token hc_lexer_next(hc_lexer *lexer);

/* The next cell of the line, whatever its brackets. The depth must be 0. */
bool hc_lexer_next_cell(hc_lexer *lexer, hc_token *cell);

/* Moves to a later place, and counts the lines on the way. */
void hc_lexer_move(hc_lexer *lexer, const char *to);

/* Moves past the dashes of YAML's items at the start of a line, and counts them. */
int hc_skip_item_dashes(const char **line);
