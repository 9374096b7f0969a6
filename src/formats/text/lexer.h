/* Cuts decoded text into rows of tokens. A row is what an innermost pair of brackets holds, over
 * any number of lines, or else a line. Separators, quotes and # comments part the tokens. */
#pragma once

#include "base/error.h"

#include <stdbool.h>
#include <stddef.h>

/* From the weakest. Words that share a row are parted more strongly than their symbols. */
typedef enum hc_gap {
    HC_GAP_SPACE,
    HC_GAP_SPACES,
    HC_GAP_COMMA,
    HC_GAP_TAB,
    HC_GAP_SEMICOLON,
    HC_GAP_QUOTE,
    HC_GAP_LINE
} hc_gap;

typedef struct hc_token {
    const char *start;
    size_t length, line;
    hc_gap gap; /* the strongest separator before it */
} hc_token;

/* Starts zeroed but for `next` and `line`. Free `tokens` at the end. */
typedef struct hc_lexer {
    const char *next;
    size_t line;
    bool mid_line;
    size_t depth, opened_on; /* brackets still open, and the line of the outermost */
    bool yaml, yaml_block;   /* an item "- x" was seen; the row began with "- - x" */
    hc_token *tokens;        /* of the current row */
    size_t count, capacity, row_depth;
    bool key; /* the row is one token: a whole "key: value" line among YAML items */
} hc_lexer;

/* The next row; `count` is 0 at the end of the text. */
hc_status hc_lexer_next(hc_lexer *lexer, hc_error *error);

/* Moves past the dashes of YAML items, or past "name =" or "array" before a bracket. */
const char *hc_skip_line_prefix(const char *line);

/* Finds the next token of the line, whatever its brackets, and moves `at` past it. */
bool hc_next_in_line(const char **at, hc_token *token);
