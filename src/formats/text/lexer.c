#include "formats/text/lexer.h"

#include "base/memory.h"

#include <ctype.h>
#include <string.h>

#define BLANKS " \t"
#define OPENING "[({"
#define CLOSING "])}"
#define QUOTES "\"'"
#define BETWEEN_TOKENS BLANKS ",;|" QUOTES OPENING CLOSING

static bool among(char character, const char *set) {
    return character != '\0' && strchr(set, character);
}

static const char *skip_blanks(const char *text) {
    return text + strspn(text, BLANKS);
}

static const char *skip_name(const char *text) {
    if (isalpha((unsigned char)*text))
        while (isalnum((unsigned char)*text) || among(*text, "_."))
            text++;
    return text;
}

/* A dash is an item's unless the line holds only signs. */
static const char *skip_dash(const char *line) {
    line = skip_blanks(line);
    bool dash = line[0] == '-' && among(line[1], BLANKS);
    return dash && !among(line[strspn(line, BLANKS "+-")], "\n#") && line[strspn(line, BLANKS "+-")]
               ? skip_blanks(line + 1)
               : line;
}

static bool opens_list(const char *text) {
    return among(*text, OPENING) && among(*skip_blanks(text + 1), OPENING QUOTES "\n");
}

const char *hc_skip_line_prefix(const char *line) {
    line = skip_dash(skip_dash(line));
    const char *sign = skip_blanks(skip_name(line));
    if (sign == line)
        return line;
    const char *value = skip_blanks(sign + strspn(sign, ":="));
    if (among(*value, OPENING) && memchr(sign, '=', (size_t)(value - sign)))
        return value;
    return opens_list(skip_name(value)) ? skip_name(value) : line;
}

/* Spreadsheets keep leading zeros by writing ="0120". */
static bool between_tokens(const char *text) {
    return among(*text, BETWEEN_TOKENS) || (text[0] == '=' && text[1] == '"');
}

static size_t token_length(const char *text) {
    size_t length = 0;
    while (isalnum((unsigned char)text[length]))
        length++;
    return text[length] == '\n' ? length : length + strcspn(text + length, BETWEEN_TOKENS "#\n");
}

bool hc_next_in_line(const char **at, hc_token *token) {
    while (between_tokens(*at))
        ++*at;
    *token = (hc_token){.start = *at, .length = token_length(*at)};
    *at += token->length;
    return token->length > 0;
}

static hc_status push(hc_lexer *lexer, size_t length, hc_gap gap, hc_error *error) {
    if (!hc_reserve(&lexer->tokens, &lexer->capacity, lexer->count + 1, sizeof(hc_token)))
        return HC_FAIL_MEMORY(error);
    lexer->tokens[lexer->count++] = (hc_token){lexer->next, length, lexer->line, gap};
    lexer->next += length;
    lexer->row_depth = lexer->depth + 2 * (size_t)lexer->yaml_block;
    return HC_OK;
}

static int count_dashes(const char *line) {
    const char *first = skip_blanks(line), *second = skip_dash(first);
    return (second != first) + (skip_dash(second) != second);
}

/* Lines that are no words although they follow some: YAML's keys, and the end of a listing. */
static bool is_key_line(const hc_lexer *lexer) {
    const char *line = lexer->next, *end = skip_name(line);
    if (strncmp(line, "\\end{", 5) == 0 || strncmp(line, "```", 3) == 0)
        return true;
    return lexer->yaml && (strncmp(line, "...", 3) == 0 || (end != line && *end == ':'));
}

static hc_status begin_line(hc_lexer *lexer, hc_error *error) {
    lexer->mid_line = true;
    if (isdigit((unsigned char)*lexer->next) || lexer->depth > 0)
        return HC_OK;
    lexer->key = lexer->count == 0 && is_key_line(lexer);
    if (lexer->key)
        return push(lexer, strcspn(lexer->next, "\n"), HC_GAP_LINE, error);
    int dashes = count_dashes(lexer->next);
    lexer->yaml |= dashes > 0;
    lexer->yaml_block |= dashes == 2;
    lexer->next = hc_skip_line_prefix(lexer->next);
    return HC_OK;
}

static hc_gap widen(hc_gap gap, const char *at) {
    switch (*at) {
    case ' ':
        return HC_MAX(gap, at[1] == ' ' ? HC_GAP_SPACES : HC_GAP_SPACE);
    case ',':
        return HC_MAX(gap, HC_GAP_COMMA);
    case '\t':
        return HC_MAX(gap, HC_GAP_TAB);
    case ';':
    case '|':
        return HC_MAX(gap, HC_GAP_SEMICOLON);
    default:
        return HC_MAX(gap, HC_GAP_QUOTE);
    }
}

/* A lone } is let through: it ends the group that LaTeX opens above a listing. */
static hc_status pass_bracket(hc_lexer *lexer, hc_error *error) {
    char bracket = *lexer->next++;
    if (among(bracket, OPENING)) {
        if (lexer->depth++ == 0)
            lexer->opened_on = lexer->line;
    } else if (lexer->depth > 0) {
        lexer->depth--;
    } else if (bracket != '}') {
        return HC_FAIL(error, HC_BAD_INPUT, "line %zu: '%c' closes no bracket", lexer->line,
                       bracket);
    }
    return HC_OK;
}

static bool row_ends_here(const hc_lexer *lexer) {
    if (lexer->count == 0)
        return false;
    if (*lexer->next != '\n')
        return among(*lexer->next, OPENING CLOSING);
    return lexer->depth == 0 && !(lexer->yaml_block && count_dashes(lexer->next + 1) == 1);
}

hc_status hc_lexer_next(hc_lexer *lexer, hc_error *error) {
    lexer->count = 0;
    lexer->key = lexer->yaml_block = false;
    hc_gap gap = HC_GAP_SPACE;
    while (*lexer->next && !row_ends_here(lexer)) {
        if (!lexer->mid_line) {
            HC_TRY(begin_line(lexer, error));
        } else if (*lexer->next == '\n') {
            lexer->next++;
            lexer->line++;
            lexer->mid_line = false;
            gap = HC_GAP_LINE;
        } else if (*lexer->next == '#') {
            lexer->next += strcspn(lexer->next, "\n");
        } else if (isalnum((unsigned char)*lexer->next) || !between_tokens(lexer->next)) {
            HC_TRY(push(lexer, token_length(lexer->next), gap, error));
            gap = HC_GAP_SPACE;
        } else if (among(*lexer->next, OPENING CLOSING)) {
            HC_TRY(pass_bracket(lexer, error));
        } else {
            gap = widen(gap, lexer->next++);
        }
    }
    if (*lexer->next == '\0' && lexer->depth > 0 && lexer->count == 0)
        return HC_FAIL(error, HC_BAD_INPUT, "line %zu: the bracket is never closed",
                       lexer->opened_on);
    return HC_OK;
}
