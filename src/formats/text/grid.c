/* One reading of one code: titles above, then lines in which everything must be a word. The code
 * ends at the next title or name, or with the brackets around its words. */
#include "formats/text/grid.h"

#include "formats/text/stated_ring.h"
#include "formats/text/title.h"

#include <inttypes.h>
#include <stdlib.h>

enum { MOST_TITLES = 200, DEEPEST_LIST = 16 };

typedef struct filler {
    hc_grid *grid;
    const hc_read_options *options;
    hc_error *error;
    hc_stated_ring stated;
    bool named_length; /* a name with one cell after it may set the length */
    bool done, header_judged, yaml;
    bool closed; /* a list of words has ended */
    size_t rows_before[DEEPEST_LIST + 1], opened_on;
    size_t expression_row; /* the first row of the expression */
    int row_depth;
    size_t lines, named_lines; /* that hold rows */
    size_t indent;             /* of the last such line */
    bool numbered;
    uint64_t number; /* of the last row */
} filler;

#define FAIL_ON_LINE(self, format, ...)                                                            \
    HC_FAIL((self)->error, HC_BAD_INPUT, "line %zu: " format, (self)->grid->cursor.lexer.line,     \
            __VA_ARGS__)

static void note_skipped(filler *self, const char *how, hc_slice text) {
    hc_text_print(&self->grid->skipped, "line %zu: skipped %s: %.*s\n",
                  self->grid->cursor.lexer.line, how, HC_QUOTE(hc_slice_trim(text)));
}

static void take_title(hc_grid *grid, hc_slice title, const hc_expression *head) {
    grid->last_title = title;
    grid->first_title = grid->first_title.start ? grid->first_title : title;
    grid->name = head->name;
}

static hc_status skip_title(filler *self, const char *line, const hc_expression *head,
                            bool forced) {
    hc_grid *grid = self->grid;
    hc_slice title = hc_line_at(line), trimmed = hc_slice_trim(title);
    /* An expression ends at its semicolon if another one with a list follows. */
    const char *end = memchr(title.start, ';', title.length);
    if (end && !forced && hc_expression_parse_head(end + strspn(end, ";")).has_list)
        title = hc_slice_between(line, end + strspn(end, ";"));
    bool below = grid->rows > 0 || grid->cursor.follows_code;
    bool ends_yaml = self->yaml && hc_slice_is(trimmed, "...");
    if (!forced && !ends_yaml &&
        (hc_slice_is(trimmed, "... .... \\vdots \\dots \\cdots \\ldots "
                              "\xe2\x80\xa6 \xe2\x8b\xae etc.")))
        return FAIL_ON_LINE(self, "'%.*s' shows that words are left out", HC_QUOTE(trimmed));
    if (below && hc_expression_changes_rows(head, trimmed))
        return FAIL_ON_LINE(self, "hamcover cannot carry out '%.*s': save its result instead",
                            HC_QUOTE(trimmed));
    if (++grid->titles > MOST_TITLES)
        return FAIL_ON_LINE(self, "over %d lines are not words", MOST_TITLES);
    hc_slice value = hc_slice_trim(hc_line_at(head->value));
    size_t call = strcspn(value.start, " (<\n");
    if (!forced && call < value.length && value.start[call] != ' ')
        hc_stated_ring_scan(&self->stated, value);
    note_skipped(self, "as a title", title);
    take_title(grid, title, head);
    hc_lexer_move(&grid->cursor.lexer, title.start + title.length);
    return HC_OK;
}

/* Whether a line that numbers the columns is a header. A matrix typed with spaces has none. */
static hc_status judge_header(filler *self, const char *line, bool *title) {
    const hc_spelling *spelling = &self->grid->spelling;
    bool fits = true, symbols = hc_cells_are_symbols(spelling);
    size_t count = symbols ? hc_line_numbers_columns(spelling, line, &fits) : 0;
    bool above_index = spelling->indexed && hc_is_among(*line, " \t,;\"") &&
                       (spelling->n == 0 || count == spelling->n);
    bool whole =
        spelling->n > 0 ? count == spelling->n + spelling->indexed : spelling->transposed && !fits;
    if (count == 0 || self->header_judged || !(above_index || whole))
        return HC_OK;
    self->header_judged = true;
    *title = above_index || self->options->header || !fits;
    bool typed = spelling->matrix && strcspn(line, ",;\t") >= strcspn(line, "\n");
    if (*title || typed || self->options->format != HC_INPUT_AUTO)
        return HC_OK;
    self->grid->first_line = self->grid->last_line = self->grid->cursor.lexer.line;
    return FAIL_ON_LINE(self,
                        "'%.*s' may be a header or a %s: give --header if it is a header, or "
                        "--input-format symbols if it is not",
                        HC_QUOTE(hc_line_at(line)), spelling->matrix ? "row" : "word");
}

/* The rows are counted from 0 or 1, unless the user or a header says that there is an index. */
static hc_status take_row_number(filler *self, uint64_t number, bool vouched) {
    bool follows = self->numbered ? number == self->number + 1 : number <= 1;
    if (!vouched && (!follows || self->numbered != (self->lines > 0)))
        return FAIL_ON_LINE(self,
                            "the rows' numbers skip to %" PRIu64 " (--index-column yes "
                            "drops any first column)",
                            number);
    self->numbered = true;
    self->number = number;
    return HC_OK;
}

/* A ticket's label M6 promises six tickets; else `tickets` stays 0. */
static hc_status skip_index(filler *self, const char *line, uint64_t *tickets) {
    hc_grid *grid = self->grid;
    const hc_spelling *spelling = &grid->spelling;
    if (self->lines == 0 && grid->last_title.start)
        grid->index_marked = hc_header_marks_index(spelling, grid->last_title.start, line);
    bool vouched = grid->index_marked || self->options->index_column == HC_CHOICE_YES;
    hc_slice label = hc_skip_row_label(spelling, &grid->cursor.lexer, self->lines + 1);
    if (self->lines == 0)
        note_skipped(self, "the first column from here on, as an index", label);
    hc_lexer ahead = grid->cursor.lexer;
    uint64_t number;
    size_t right;
    if (label.length == 0 || hc_lexer_next(&ahead).kind == HC_TOKEN_END)
        return FAIL_ON_LINE(self, "%s", "the row has no index, or nothing else");
    if (hc_spell_whole_number(label, &number))
        return take_row_number(self, number, vouched);
    const char *count = label.start + 1;
    if (spelling->signs && hc_is_among(*label.start, "EMem") &&
        (label.length == 1 || hc_scan_number(&count, tickets))) {
        *tickets += label.length == 1 && hc_is_among(*label.start, "Ee");
        grid->ticket_labels = true;
    }
    if (!vouched &&
        (self->numbered || !hc_is_letter(*label.start) ||
         hc_count_symbols(spelling, label, &right) <= right + (label.length > 2 && right > 1) ||
         (label.length == 1 && !grid->length_stated)))
        return FAIL_ON_LINE(self, "'%.*s' is no label of a row", HC_QUOTE(label));
    grid->index_marked |= self->lines > 0 || (grid->length_stated && grid->spelling.signs);
    return HC_OK;
}

static bool same_but_for_numbers(hc_slice a, hc_slice b) {
    size_t stem = 0;
    while (stem < a.length && !hc_is_digit(a.start[stem]))
        stem++;
    return stem < a.length && stem < b.length && memcmp(a.start, b.start, stem) == 0 &&
           (a.length != b.length || memcmp(a.start, b.start, a.length) != 0);
}

/* Whether a name below the first row still belongs to this code: as c2 after c1 with one word, or
 * as the name in the margin of a matrix's middle row. */
static bool continues_code(const filler *self, const hc_expression *head, size_t indent) {
    const hc_grid *grid = self->grid;
    if (self->named_lines == 0)
        return indent == self->indent && !self->closed;
    return self->named_lines == grid->rows && self->row_depth < 2 &&
           same_but_for_numbers(grid->last_title, head->label);
}

static hc_status take_head(filler *self, const char *line, const hc_expression *head) {
    hc_grid *grid = self->grid;
    hc_slice text = hc_slice_between(line, head->value);
    size_t indent = (size_t)(hc_skip_blanks(head->value) - line);
    if (head->label.length > 0 && grid->rows > 0 && !continues_code(self, head, indent) &&
        self->options->several != HC_CHOICE_NO) {
        self->done = true;
        return HC_OK;
    }
    if (head->unknown.start || hc_text_holds_word(&grid->spelling, head->label)) {
        grid->first_line = grid->last_line = grid->cursor.lexer.line;
        return FAIL_ON_LINE(self, "hamcover cannot carry out '%.*s': save its result instead",
                            HC_QUOTE(head->unknown.start ? head->unknown : head->label));
    }
    hc_stated_ring_scan(&self->stated, head->has_list ? text : (hc_slice){line, 0});
    self->stated.converted |= head->open_calls > 0;
    if (self->named_lines < 2 && self->lines < MOST_TITLES)
        note_skipped(self,
                     self->named_lines ? "the names of the rows from here on" : "before the rows",
                     text);
    if (head->label.length > 0)
        take_title(grid, head->label, head);
    self->named_lines += head->label.length > 0;
    self->indent = indent;
    grid->cursor.expression = *head;
    hc_lexer_move(&grid->cursor.lexer, head->value);
    return HC_OK;
}

static hc_status end_expression(filler *self) {
    hc_grid *grid = self->grid;
    hc_expression *expression = &grid->cursor.expression;
    const hc_spelling *spelling = &grid->spelling;
    const char *start = grid->cursor.lexer.next, *end = hc_expression_parse_tail(expression, start);
    hc_slice tail = hc_slice_between(start, end), factor = expression->factor;
    int scalar = !factor.start ? 1
                 : spelling->ring && self->expression_row <= grid->rows
                     ? hc_element_parse(spelling->ring, factor, &(hc_element_use){0})
                     : -1;
    if (expression->unknown.start && hc_is_among(*expression->unknown.start, "])"))
        return FAIL_ON_LINE(self, "'%c' closes no bracket", *expression->unknown.start);
    bool reduces = expression->modulus > 0 && expression->modulus != (uint64_t)spelling->q;
    if (expression->unknown.start || scalar <= 0 || reduces)
        return FAIL_ON_LINE(self, "hamcover cannot carry out '%.*s': save its result instead",
                            HC_QUOTE(expression->unknown.start ? expression->unknown
                                     : reduces                 ? tail
                                                               : factor));
    size_t rows = grid->rows - self->expression_row;
    if (expression->size_count > 0 && self->row_depth == 1 && rows != expression->sizes[0] &&
        (expression->size_count > 1 || spelling->n != expression->sizes[0]))
        return FAIL_ON_LINE(self,
                            "the call's size %" PRIu64 " does not fit rows of length %zu: "
                            "give -n",
                            expression->sizes[0], spelling->n);
    for (size_t i = self->expression_row * spelling->n; scalar > 1 && i < grid->rows * spelling->n;
         i++)
        grid->symbols[i] = spelling->ring->multiply[scalar][grid->symbols[i]];
    if (strspn(start, " \t\v\n,;.|)") < tail.length) {
        hc_stated_ring_scan(&self->stated, tail);
        if (self->lines < 2)
            note_skipped(self, "after the rows", tail);
    }
    self->stated.converted |= factor.length > 0;
    hc_lexer_move(&grid->cursor.lexer, end);
    grid->cursor.in_expression = false;
    return HC_OK;
}

/* A lone } is let through: it ends the group that LaTeX opens above a listing. */
static hc_status close_bracket(filler *self, char bracket) {
    hc_grid *grid = self->grid;
    hc_lexer *lexer = &grid->cursor.lexer;
    if (lexer->depth == 0)
        return bracket == '}' ? HC_OK : FAIL_ON_LINE(self, "'%c' closes no bracket", bracket);
    size_t before = self->rows_before[lexer->depth--];
    bool list = grid->rows - before > 1 && grid->spelling.role != HC_CELL_IS_PICK;
    grid->listed |= list || (self->row_depth > 1 && lexer->depth == 0);
    if (list && self->options->several != HC_CHOICE_NO) {
        if (before > 0)
            return FAIL_ON_LINE(self, "%s",
                                "a list of words ends that holds only some of them: "
                                "give --codes one if all are one code");
        self->closed = true;
    }
    const char *next = lexer->next;
    next += strspn(next, grid->cursor.expression.open_calls > 0 ? " \t\v\n,;" : " \t\v,;");
    return lexer->depth > 0 || hc_is_among(*next, "[({") ? HC_OK : end_expression(self);
}

static hc_status read_row(filler *self) {
    hc_grid *grid = self->grid;
    int depth = grid->cursor.lexer.depth;
    if (grid->spelling.n == 0) {
        self->done = true;
        return hc_grid_find_length(grid, self->error);
    }
    self->stated.in_brackets |= depth > 0;
    HC_TRY(hc_grid_add_row(grid, self->options, self->error));
    if (self->row_depth >= 0 && depth != self->row_depth && hc_cells_are_symbols(&grid->spelling) &&
        self->options->several != HC_CHOICE_NO)
        return FAIL_ON_LINE(self, "%s", "the row is not inside as many brackets as the one before");
    self->row_depth = depth;
    return HC_OK;
}

/* Reads rows and brackets up to the end of the expression. */
static hc_status read_expression(filler *self) {
    hc_grid *grid = self->grid;
    hc_lexer *lexer = &grid->cursor.lexer;
    for (grid->cursor.in_expression = true; grid->cursor.in_expression && !self->done;) {
        hc_lexer ahead = *lexer;
        hc_token token = hc_lexer_next(&ahead);
        if (token.kind == HC_TOKEN_OPEN && token.gap == HC_GAP_BAR && grid->rows > 0)
            return FAIL_ON_LINE(self, "%s", "matrices stand side by side: write whole rows");
        if (self->closed && (token.kind == HC_TOKEN_CELL || token.kind == HC_TOKEN_OPEN)) {
            self->done = true;
        } else if (token.kind == HC_TOKEN_CELL) {
            HC_TRY(read_row(self));
        } else if (token.kind == HC_TOKEN_END && lexer->depth > 0) {
            lexer->line = self->opened_on;
            return FAIL_ON_LINE(self, "%s", "the bracket is never closed");
        } else if (token.kind == HC_TOKEN_END) {
            *lexer = ahead;
            grid->cursor.in_expression = false;
        } else if (token.kind == HC_TOKEN_CLOSE) {
            *lexer = ahead;
            HC_TRY(close_bracket(self, *token.text.start));
        } else if (lexer->depth == DEEPEST_LIST) {
            return FAIL_ON_LINE(self, "brackets are nested over %d deep", DEEPEST_LIST);
        } else {
            *lexer = ahead;
            self->opened_on = lexer->depth == 0 ? lexer->line : self->opened_on;
            self->rows_before[++lexer->depth] = grid->rows;
        }
    }
    return HC_OK;
}

static hc_status read_line_of_rows(filler *self, const char *line, const hc_expression *head) {
    hc_grid *grid = self->grid;
    uint64_t number, tickets = 0;
    grid->cursor.expression = (hc_expression){0};
    self->expression_row = grid->rows;
    if (head->has_list || hc_expression_names_rows(head, grid->spelling.matrix)) {
        HC_TRY(take_head(self, line, head));
    } else if (hc_scan_row_number(&grid->cursor.lexer.next, &number)) {
        if (self->lines == 0)
            note_skipped(self, "the numbers of the rows from here on",
                         hc_slice_between(line, grid->cursor.lexer.next));
        HC_TRY(take_row_number(self, number, self->options->index_column == HC_CHOICE_YES));
    } else if (grid->spelling.indexed) {
        HC_TRY(skip_index(self, line, &tickets));
    } else {
        self->indent = (size_t)(hc_skip_blanks(line) - line);
    }
    if (!self->done)
        HC_TRY(read_expression(self));
    self->lines++;
    if (!self->done && self->named_lines > 1 && self->named_lines != grid->rows &&
        self->options->several != HC_CHOICE_NO)
        return FAIL_ON_LINE(self, "%s",
                            "the names above are those of rows or of codes: give "
                            "--codes one, or put each code in brackets");
    if (tickets > 0 && !self->done && tickets != grid->rows - self->expression_row)
        return FAIL_ON_LINE(self, "the row's label says %" PRIu64 " tickets, and it has %zu",
                            tickets, grid->rows - self->expression_row);
    return HC_OK;
}

/* Most lines below the first row are digits and separators alone. */
static bool is_plain_row(const char *line) {
    return hc_is_digit(*line) && hc_ends_line(line[strspn(line, "0123456789 ,;\t")]);
}

static hc_status read_line(filler *self) {
    hc_grid *grid = self->grid;
    hc_lexer *lexer = &grid->cursor.lexer, ahead = hc_spelling_lexer(&grid->spelling, lexer->next);
    if (hc_lexer_next(&ahead).kind == HC_TOKEN_END) {
        self->done = *ahead.next == '\0';
        hc_lexer_move(lexer, ahead.next + !self->done);
        return HC_OK;
    }
    hc_text_cursor at_start = grid->cursor;
    int dashes = hc_skip_item_dashes(&lexer->next);
    self->yaml |= dashes > 0;
    lexer->yaml_block = dashes == 2;
    const char *line = lexer->next, *after_number = line;
    hc_expression head = hc_expression_parse_head(line);
    hc_scan_row_number(&after_number, &(uint64_t){0});
    bool forced = self->options->header && grid->titles + grid->rows == 0 && !at_start.follows_code;
    bool single = self->named_length && hc_expression_names_rows(&head, grid->spelling.matrix) &&
                  hc_is_digit(*hc_skip_blanks(head.value));
    bool title = !single && !(grid->rows > 0 && is_plain_row(line)) &&
                 hc_line_is_title(&grid->spelling, after_number, &head, grid->rows > 0);
    bool header_unseen = !self->header_judged;
    if (grid->rows == 0 && dashes == 0)
        HC_TRY(judge_header(self, line, &title));
    title |= forced && header_unseen && !self->header_judged;
    bool last = self->yaml && hc_slice_is(hc_slice_trim(hc_line_at(title ? line : "")), "...");
    if (title && (grid->rows == 0 || last || self->options->several == HC_CHOICE_NO))
        return skip_title(self, line, &head, forced);
    self->done = title || self->closed;
    if (!self->done)
        HC_TRY(read_line_of_rows(self, line, &head));
    if (self->done && !grid->cursor.in_expression)
        grid->cursor = at_start;
    return HC_OK;
}

/* Reads all rows, or while the length is unknown, finds it from the first. */
static hc_status read_code(hc_grid *grid, const hc_text_cursor *start, bool named_length,
                           const hc_read_options *options, hc_error *error) {
    hc_grid fresh = {
        .spelling = grid->spelling, .cursor = *start, .length_stated = grid->length_stated};
    hc_grid_clear(grid);
    *grid = fresh;
    hc_lexer modes = hc_spelling_lexer(&grid->spelling, NULL);
    grid->cursor.lexer.formulas = modes.formulas;
    grid->cursor.lexer.dashes = modes.dashes;
    filler self = {grid,
                   options,
                   error,
                   .named_length = named_length,
                   .row_depth = -1,
                   .expression_row = SIZE_MAX,
                   .opened_on = start->lexer.line};
    if (start->in_expression)
        HC_TRY(read_expression(&self));
    while (!self.done)
        HC_TRY(read_line(&self));
    HC_TRY(hc_text_status(&grid->skipped, error));
    if (grid->rows == 0 && !start->follows_code)
        return HC_OK;
    if (grid->rows == 0)
        self.stated = (hc_stated_ring){.linear = self.stated.linear};
    /* Too few numbers to be no symbols might be one-based symbols, or a mistake. */
    grid->index_marked |= grid->spelling.indexed && self.number > (uint64_t)grid->spelling.q;
    return hc_stated_ring_check(&self.stated, grid, options, error);
}

hc_status hc_grid_fill(hc_grid *grid, const hc_read_options *options, hc_error *error) {
    const hc_spelling *spelling = &grid->spelling;
    hc_text_cursor start = grid->cursor;
    grid->length_stated = spelling->n > 0;
    for (int named = 0; named < 2 && spelling->n == 0; named++)
        HC_TRY(read_code(grid, &start, named, options, error));
    bool is_word = !spelling->matrix && !spelling->transposed;
    size_t longest = is_word ? HC_MAX_LENGTH : HC_MAX_COLUMNS;
    if (spelling->n > longest)
        return HC_FAIL(error, HC_LIMIT, "the length is %s%zu, and the limit is %zu%s",
                       spelling->n > HC_MAX_COLUMNS ? "over " : "",
                       HC_MIN(spelling->n, HC_MAX_COLUMNS), longest,
                       is_word ? " (for a matrix give --generator or --parity-check)" : "");
    return spelling->n > 0 ? read_code(grid, &start, false, options, error) : HC_OK;
}

void hc_grid_clear(hc_grid *grid) {
    free(grid->symbols);
    hc_text_clear(&grid->skipped);
    hc_text_clear(&grid->notes);
    *grid = (hc_grid){0};
}
