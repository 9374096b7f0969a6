#include "formats/text/lexer.h"

#include "formats/text/expression.h"

#include <limits.h>

static const bool ENDS_CELL[UCHAR_MAX + 1] = {
    ['\0'] = true, ['\n'] = true, ['\v'] = true, ['\t'] = true, [' '] = true,  [','] = true,
    [';'] = true,  ['|'] = true,  ['&'] = true,  ['"'] = true,  ['\''] = true, ['['] = true,
    [']'] = true,  ['('] = true,  [')'] = true,  ['{'] = true,  ['}'] = true};

/* A dash is an item's unless the line holds only signs. */
int hc_skip_item_dashes(const char **line) {
    int count = 0;
    for (const char *at = hc_skip_blanks(*line); count < 2 && *at == '-' && at[1] == ' '; count++) {
        if (hc_ends_line(at[strspn(at, " \t+-")]))
            break;
        *line = at = hc_skip_blanks(at + 1);
    }
    return count;
}

/* An operator with a space on both sides joins; "1 -1" is two cells. */
static size_t formula_part(const char *at) {
    if (at[0] == ' ' && hc_is_among(at[1], "+-*") && at[2] == ' ')
        return 3;
    size_t inside = at[0] == '(' && at[-1] == 'Z' ? strspn(at + 1, "0123456789^") : 0;
    return inside > 0 && at[1 + inside] == ')' ? inside + 2 : 0;
}

static const char *end_of_cell(const hc_lexer *lexer, const char *start) {
    const char *at = start;
    for (size_t step = 1; step > 0 && at - start <= HC_MAX_COLUMNS; at += step) {
        step = !ENDS_CELL[(unsigned char)*at] && !(*at == '-' && lexer->dashes);
        if (step == 0 && lexer->formulas)
            step = formula_part(at);
    }
    return at;
}

/* What may stand right before a bracket or a quote: Lean's ![, Magma's V![, array( and the ="0120"
 * by which spreadsheets keep leading zeros. */
static bool is_prefix(hc_slice cell) {
    char last = cell.start[cell.length - 1], next = cell.start[cell.length];
    return (next == '[' && last == '!') || (next == '"' && last == '=' && cell.length == 1) ||
           (next == '(' && cell.length > 1 && hc_call_keeps_rows(cell));
}

/* Moves past one separator, if there is one. */
static bool pass_separator(hc_lexer *lexer, hc_token *token) {
    const char *at = lexer->next, *next = at + 1;
    hc_gap gap = HC_GAP_SPACE;
    switch (*at) {
    case '\n':
        if (lexer->depth == 0 && !(lexer->yaml_block && hc_skip_item_dashes(&next) == 1))
            return false;
        gap = HC_GAP_LINE;
        lexer->line++;
        break;
    case '\v':
        lexer->line++;
        break;
    case ' ':
        gap = *next == ' ' ? HC_GAP_SPACES : HC_GAP_SPACE;
        next += *next == ' ' ? strspn(next, " ") : 0;
        break;
    case '"':
    case '\'':
        gap = HC_GAP_QUOTE;
        break;
    case ',':
    case '\t':
    case '&':
    case '|':
    case ';':
        gap = *at == ',' ? HC_GAP_COMMA : *at == ';' ? HC_GAP_SEMICOLON : HC_GAP_TAB;
        gap = *at == '|' ? HC_GAP_BAR : gap;
        token->dividers++;
        break;
    default:
        if (*at != '-' || !lexer->dashes)
            return false;
    }
    token->gap = HC_MAX(token->gap, gap);
    lexer->next = next;
    return true;
}

hc_token hc_lexer_next(hc_lexer *lexer) {
    hc_token token = {.kind = HC_TOKEN_END};
    do {
        while (pass_separator(lexer, &token))
            continue;
        const char *start = lexer->next;
        if (ENDS_CELL[(unsigned char)*start]) {
            token.kind = hc_ends_line(*start)         ? HC_TOKEN_END
                         : hc_is_among(*start, "[({") ? HC_TOKEN_OPEN
                                                      : HC_TOKEN_CLOSE;
            lexer->next += token.kind != HC_TOKEN_END;
        } else {
            token.kind = HC_TOKEN_CELL;
            lexer->next = end_of_cell(lexer, start);
        }
        token.text = hc_slice_between(start, lexer->next);
    } while (token.kind == HC_TOKEN_CELL && is_prefix(token.text));
    return token;
}

bool hc_lexer_next_cell(hc_lexer *lexer, hc_token *cell) {
    do
        *cell = hc_lexer_next(lexer);
    while (cell->kind == HC_TOKEN_OPEN || cell->kind == HC_TOKEN_CLOSE);
    return cell->kind == HC_TOKEN_CELL;
}

void hc_lexer_move(hc_lexer *lexer, const char *to) {
    lexer->line += hc_count_line_breaks(hc_slice_between(lexer->next, to));
    lexer->next = to;
}
