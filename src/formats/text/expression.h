/* What a program or a formula puts around the rows, in whatever language:
 *
 *     C := GeneratorMatCode(Z(2) * [[1, 0], [0, 1]], GF(2));
 *     '-------------- head ------' '---- list ----''- tail -'
 *
 * Only what is known to leave the rows as they are is passed over. */
#pragma once

#include "formats/text/scan.h"

typedef struct hc_expression {
    const char *value; /* where the head ends */
    hc_slice label;    /* all before the = or :, if there is one */
    hc_slice name;     /* the identifier in the label that gets the value */
    bool has_list;     /* the value is a list that cannot be a title */
    int open_calls;
    uint64_t sizes[2]; /* the rows and columns that Matrix(F, 2, 3, [...]) gives */
    int size_count;
    hc_slice factor;  /* that multiplies the list */
    uint64_t modulus; /* after % or mod, or 0 */
    hc_slice unknown; /* a call or an operator that might change the rows */
} hc_expression;

/* The head at the start of a line. Without one, `value` is the line. */
hc_expression hc_expression_parse_head(const char *line);

/* Parses what follows a list, and returns its end. */
const char *hc_expression_parse_tail(hc_expression *expression, const char *tail);

/* Whether a function of this name only wraps its argument. */
bool hc_call_keeps_rows(hc_slice name);

/* Whether the label is one that people give to words or rows, and not to a parameter. */
bool hc_expression_names_rows(const hc_expression *expression, bool matrix);

/* Whether a line without a list builds another matrix out of an earlier one. */
bool hc_expression_changes_rows(const hc_expression *expression, hc_slice line);
