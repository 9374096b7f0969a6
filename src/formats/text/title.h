/* Which lines and cells are no symbols: titles, headers and the labels of rows. Anything close to a
 * word is none of these, so that a damaged word is an error and never goes missing. */
#pragma once

#include "formats/text/expression.h"
#include "formats/text/spelling.h"

/* Whether the line, which begins with that head, is far from being words. Below the first word, it
 * has to be farther. */
bool hc_line_is_title(const hc_spelling *spelling, const char *line, const hc_expression *head,
                      bool below_words);

/* Whether a part of a line could be a word. */
bool hc_text_holds_word(const hc_spelling *spelling, hc_slice text);

/* The number of columns if the line numbers them, from 0, 1 or a; else 0. `fits` tells whether it
 * is also a row of symbols. */
size_t hc_line_numbers_columns(const hc_spelling *spelling, const char *line, bool *fits);

/* Whether a header shows that the first cell of the row below it is an index. */
bool hc_header_marks_index(const hc_spelling *spelling, const char *header, const char *row);

/* Moves past the number of a row such as "3.", "3)", "3:" or R's "[3,]". */
bool hc_scan_row_number(const char **line, uint64_t *number);

/* Moves past the first column of the row with that ordinal, and gives its first cell. */
hc_slice hc_skip_row_label(const hc_spelling *spelling, hc_lexer *lexer, size_t ordinal);
