/* One reading of a text: titles above, then rows in which everything must be a word. */
#include "formats/text/grid.h"

#include "base/memory.h"

#include <string.h>

enum { MOST_TITLES = 200, QUOTED_LENGTH = 40, POOL_SIGNS = 3 };

typedef struct filler {
    hc_grid *grid;
    const uint8_t *sizes;
    const hc_read_options *options;
    hc_lexer lexer;
    const char *title; /* the last one */
    hc_error *error;
} filler;

/* For "%.*s": the start of a line or token, cut between characters. */
static int quoted(const char *text, size_t length) {
    size_t shown = HC_MIN(length, QUOTED_LENGTH);
    while (shown > 0 && shown < length && (text[shown] & 0xc0) == 0x80)
        shown--;
    return (int)shown;
}

static hc_status skip_title(filler *self, const char *line, size_t number) {
    self->title = line;
    if (++self->grid->titles > MOST_TITLES)
        return HC_FAIL(self->error, HC_BAD_INPUT, "line %zu: over %d lines are not words", number,
                       MOST_TITLES);
    hc_text_print(&self->grid->notes, "line %zu: skipped as a title: %.*s\n", number,
                  quoted(line, strcspn(line, "\n")), line);
    return HC_OK;
}

static int alphabet(const filler *self, size_t column) {
    const hc_spelling *spelling = &self->grid->spelling;
    return spelling->format == HC_INPUT_POOL ? POOL_SIGNS
           : self->sizes                     ? self->sizes[column]
                                             : spelling->q;
}

static bool line_fits(const filler *self, const char *line) {
    hc_token token;
    for (size_t column = 0; hc_next_in_line(&line, &token); column++) {
        int value = hc_spell(&self->grid->spelling, token.start, token.length);
        if (value < 0 || value >= alphabet(self, column))
            return false;
    }
    return true;
}

/* Whether a line that numbers the columns is a header. A matrix typed with spaces has none. */
static hc_status judge_counting(filler *self, const char *line, bool *header) {
    *header = self->options->header || !line_fits(self, line);
    bool typed = self->grid->spelling.ring && strcspn(line, ",;\t") >= strcspn(line, "\n");
    if (*header || typed || self->options->format != HC_INPUT_AUTO)
        return HC_OK;
    self->grid->first_line = self->lexer.line;
    return HC_FAIL(self->error, HC_BAD_INPUT,
                   "line %zu: '%.*s' may be a header or a %s: give --header if it is a header, or "
                   "--input-format symbols if it is not",
                   self->lexer.line, quoted(line, strcspn(line, "\n")), line,
                   self->grid->spelling.ring ? "row" : "word");
}

/* Leaves the lexer at the first line that is no title. */
static hc_status skip_head(filler *self) {
    const hc_spelling *spelling = &self->grid->spelling;
    for (bool counted = false; *self->lexer.next; self->lexer.line++) {
        const char *line = self->lexer.next, *rest = hc_skip_line_prefix(line);
        hc_token token;
        bool title = hc_next_in_line(&rest, &token);
        if (!title && strcspn(line, "[({#\n") < strcspn(line, "#\n"))
            break;
        if (title && !counted && hc_line_counts(spelling, line)) {
            counted = true;
            HC_TRY(judge_counting(self, line, &title));
            if (!title)
                break;
        } else if (title && !(self->options->header && self->grid->titles == 0) &&
                   !hc_line_is_title(spelling, line)) {
            break;
        }
        if (title)
            HC_TRY(skip_title(self, line, self->lexer.line));
        line += strcspn(line, "\n");
        self->lexer.next = line + (*line == '\n');
    }
    return HC_OK;
}

static hc_status reject_symbol(const filler *self, const hc_token *token, const char *symbol,
                               size_t column) {
    const hc_spelling *spelling = &self->grid->spelling;
    size_t length = spelling->separated ? token->length : 1;
    while (symbol + length < token->start + token->length && (symbol[length] & 0xc0) == 0x80)
        length++;
    int q = alphabet(self, column), value = hc_spell(spelling, symbol, length);
    if (spelling->format != HC_INPUT_WORDS && spelling->format != HC_INPUT_SYMBOLS)
        return HC_FAIL(self->error, HC_BAD_INPUT, "line %zu: '%.*s' is not %s", token->line,
                       quoted(symbol, length), symbol,
                       spelling->format == HC_INPUT_POOL    ? "1, X or 2"
                       : spelling->format == HC_INPUT_SIGNS ? "1 or -1"
                                                            : "a hex digit");
    bool shifted = value == q && !spelling->one_based && !spelling->ring && !(self->grid->seen & 1);
    return HC_FAIL(
        self->error, HC_BAD_INPUT, "line %zu: '%.*s' in column %zu is not a symbol from %d to %d%s",
        token->line, quoted(symbol, length), symbol, column + 1, spelling->one_based,
        q - 1 + spelling->one_based, shifted ? " (give --one-based if symbols start at 1)" : "");
}

/* Appends the word that starts at `token`. */
static hc_status add_word(filler *self, const hc_token *token, uint8_t *word) {
    const hc_spelling *spelling = &self->grid->spelling;
    for (size_t i = 0; i < spelling->n; i++) {
        const hc_token *own = spelling->separated ? token + i : token;
        const char *symbol = spelling->separated ? own->start : own->start + i;
        int value = hc_spell(spelling, symbol, spelling->separated ? own->length : 1);
        if (value < 0 || value >= alphabet(self, i))
            return reject_symbol(self, own, symbol, i);
        word[i] = (uint8_t)value;
        self->grid->seen |= UINT64_C(1) << value;
    }
    return HC_OK;
}

/* The first coordinate is the highest bit. */
static hc_status add_hex_word(filler *self, const hc_token *token, uint8_t *word) {
    size_t n = self->grid->spelling.n, bit = 0;
    memset(word, 0, n);
    for (size_t i = token->length; i-- > hc_hex_prefix(token);) {
        int digit = hc_spell(&self->grid->spelling, token->start + i, 1);
        if (digit < 0)
            return reject_symbol(self, token, token->start + i, 0);
        for (int place = 0; place < 4; place++, bit++) {
            if (bit < n)
                word[n - 1 - bit] = digit >> place & 1;
            else if (digit >> place & 1)
                return HC_FAIL(self->error, HC_BAD_INPUT, "line %zu: '%.*s' has over %zu bits",
                               token->line, quoted(token->start, token->length), token->start, n);
        }
    }
    return HC_OK;
}

/* Whether every n-th gap of the row is stronger than all the others. */
static bool splits_into(const hc_lexer *row, size_t n) {
    int between = HC_GAP_LINE, within = -1;
    for (size_t i = 1; i < row->count; i++) {
        if (i % n == 0)
            between = HC_MIN(between, (int)row->tokens[i].gap);
        else
            within = HC_MAX(within, (int)row->tokens[i].gap);
    }
    return row->count == n || (row->count % n == 0 && between > within && n > 1);
}

static hc_status add_row(filler *self) {
    hc_grid *grid = self->grid;
    const hc_lexer *row = &self->lexer;
    size_t n = grid->spelling.n, step = grid->spelling.separated ? n : 1;
    bool hex = grid->spelling.format == HC_INPUT_HEX;
    if (grid->spelling.separated && !splits_into(row, n))
        return HC_FAIL(self->error, HC_BAD_INPUT, "line %zu: the row has %zu symbols, not %zu",
                       row->tokens->line, row->count, n);
    for (const hc_token *token = row->tokens; token < row->tokens + row->count; token += step) {
        if (!grid->spelling.separated && !hex && token->length != n)
            return HC_FAIL(self->error, HC_BAD_INPUT, "line %zu: '%.*s' has %zu symbols, not %zu",
                           token->line, quoted(token->start, token->length), token->start,
                           token->length, n);
        if (!hc_reserve(&grid->symbols, &grid->capacity, (grid->rows + 1) * n, 1))
            return HC_FAIL_MEMORY(self->error);
        HC_TRY((hex ? add_hex_word : add_word)(self, token, grid->symbols + grid->rows * n));
        grid->first_line = grid->rows++ == 0 ? token->line : grid->first_line;
    }
    return HC_OK;
}

/* The length of the first word of the row. */
static size_t first_length(const hc_spelling *spelling, const hc_lexer *row) {
    if (spelling->format == HC_INPUT_HEX)
        return 4 * (row->tokens->length - hc_hex_prefix(row->tokens));
    if (!spelling->separated)
        return row->count > 1 && row->tokens->length == 1 ? row->count : row->tokens->length;
    size_t n = 2;
    while (n < row->count && row->tokens[n].gap <= HC_MAX(row->tokens[1].gap, HC_GAP_SPACES))
        n++;
    return row->row_depth < 2 && splits_into(row, n) ? n : row->count;
}

/* Reads all rows, or while the length is unknown, finds it from the first. */
static hc_status read_rows(filler *self, const char *text) {
    hc_grid *grid = self->grid;
    self->lexer = (hc_lexer){
        .next = text, .line = 1, .tokens = self->lexer.tokens, .capacity = self->lexer.capacity};
    grid->titles = 0;
    hc_text_clear(&grid->notes);
    HC_TRY(skip_head(self));
    for (;;) {
        HC_TRY(hc_lexer_next(&self->lexer, self->error));
        if (self->lexer.count == 0)
            break;
        if (grid->spelling.n == 0) {
            grid->spelling.n = first_length(&grid->spelling, &self->lexer);
            return HC_OK;
        }
        HC_TRY(self->lexer.key ? skip_title(self, self->lexer.tokens->start, self->lexer.line)
                               : add_row(self));
    }
    if (grid->rows == 0 && self->title)
        return HC_FAIL(self->error, HC_BAD_INPUT,
                       "no line holds words and nothing else; the last one is '%.*s'",
                       quoted(self->title, strcspn(self->title, "\n")), self->title);
    if (grid->rows == 0)
        return HC_FAIL(self->error, HC_BAD_INPUT, "the file holds no words");
    return hc_text_status(&grid->notes, self->error);
}

hc_status hc_grid_fill(hc_grid *grid, const char *text, const uint8_t *sizes,
                       const hc_read_options *options, hc_error *error) {
    filler self = {.grid = grid, .sizes = sizes, .options = options, .error = error};
    hc_status status = grid->spelling.n == 0 ? read_rows(&self, text) : HC_OK;
    size_t longest = grid->spelling.ring ? HC_MAX_COLUMNS : HC_MAX_LENGTH;
    if (status == HC_OK && grid->spelling.n > longest)
        status = HC_FAIL(
            error, HC_LIMIT, "the length is %zu, and the limit is %zu%s", grid->spelling.n, longest,
            grid->spelling.ring ? "" : " (for a matrix give --generator or --parity-check)");
    if (status == HC_OK)
        status = read_rows(&self, text);
    free(self.lexer.tokens);
    return status;
}

void hc_grid_clear(hc_grid *grid) {
    free(grid->symbols);
    hc_text_clear(&grid->notes);
    *grid = (hc_grid){0};
}
