/* Every spelling is tried on the whole text. The one whose words begin first wins, since the others
 * took words for titles. Two that fit and differ are a doubt for the user to settle. */
#include "formats/text/grid.h"

#include <ctype.h>
#include <string.h>

static const struct candidate {
    hc_input_format format;
    bool separated, on_request;
    int q; /* that the spelling implies, or 0 */
} candidates[] = {
    {HC_INPUT_WORDS, false, false, 0}, {HC_INPUT_SYMBOLS, true, false, 0},
    {HC_INPUT_POOL, false, false, 3},  {HC_INPUT_POOL, true, false, 3},
    {HC_INPUT_SIGNS, true, false, 2},  {HC_INPUT_SIGNS, false, true, 2},
    {HC_INPUT_HEX, false, true, 2},
};

typedef struct attempt {
    hc_grid grid;
    hc_status status;
    hc_error error;
} attempt;

static bool applies(const struct candidate *way, const hc_grid_shape *shape,
                    const hc_read_options *options) {
    if (options->format != HC_INPUT_AUTO && options->format != way->format)
        return false;
    if (options->format == HC_INPUT_AUTO && way->q && (way->on_request || shape->ring))
        return false;
    return way->q ? shape->q <= way->q && !options->one_based : shape->q > 0;
}

/* Unasked, 1X2 and signs count only once an X or a -1 is seen. Both spell the symbol 1. */
static bool is_evident(const hc_grid *grid, const hc_read_options *options) {
    hc_input_format format = grid->spelling.format;
    return options->format != HC_INPUT_AUTO || format == HC_INPUT_WORDS ||
           format == HC_INPUT_SYMBOLS || (grid->seen & 2);
}

/* Whether the first line of numbers looks like separated symbols. It decides whose error is
 * shown when no spelling reads even one word. */
static bool looks_separated(const char *text) {
    for (; *text; text += strcspn(text, "\n"), text += *text == '\n') {
        size_t tokens = 0, numbers = 0;
        const char *line = hc_skip_line_prefix(text);
        for (hc_token token; hc_next_in_line(&line, &token); tokens++)
            numbers += token.length <= 2 && strspn(token.start, "-0123456789") >= token.length;
        if (isdigit((unsigned char)*text) || 2 * numbers > tokens)
            return tokens > 1 && 2 * numbers >= tokens;
    }
    return false;
}

static bool is_better(const attempt *a, const attempt *b, const char *text) {
    if (a->grid.first_line != b->grid.first_line)
        return a->grid.first_line - 1 < b->grid.first_line - 1;
    if (a->status == HC_OK || b->status == HC_OK)
        return b->status != HC_OK;
    if (a->grid.rows != b->grid.rows)
        return a->grid.rows > b->grid.rows;
    return a->grid.spelling.separated && !b->grid.spelling.separated && looks_separated(text);
}

static bool in_doubt(const attempt *a, const attempt *b) {
    const hc_grid *x = &a->grid, *y = &b->grid;
    return a->status == HC_OK && b->status == HC_OK && x->first_line == y->first_line &&
           (x->rows != y->rows || x->spelling.n != y->spelling.n ||
            memcmp(x->symbols, y->symbols, x->rows * x->spelling.n) != 0);
}

/* A match with two picks shows two of the signs, which become 0 and 1 in their order. */
static hc_status narrow_doubles(hc_grid *grid, const uint8_t *sizes, hc_error *error) {
    size_t n = grid->spelling.n, total = grid->rows * n;
    for (size_t column = 0; column < n; column++) {
        if ((sizes ? sizes[column] : grid->spelling.q) != 2)
            continue;
        unsigned used = 0;
        for (size_t i = column; i < total; i += n)
            used |= 1U << grid->symbols[i];
        if (used == 7)
            return HC_FAIL(error, HC_BAD_INPUT,
                           "column %zu has 1, X and 2, but its alphabet has two symbols",
                           column + 1);
        for (size_t i = column; i < total && (used & 4); i += n)
            grid->symbols[i] = grid->symbols[i] == 2;
    }
    return HC_OK;
}

/* Readings that only rename the symbols give the same distances, so they need no decision. */
static void note_renamings(hc_grid *grid, const hc_read_options *options) {
    if (options->format == HC_INPUT_AUTO && !options->one_based && !grid->spelling.ring &&
        grid->spelling.format <= HC_INPUT_SYMBOLS && !(grid->seen & 1))
        hc_text_print(&grid->notes,
                      "no 0 occurs, and symbols were read as counting from 0: give --one-based%s "
                      "if they do not\n",
                      grid->spelling.q == 3 ? " or --input-format pool" : "");
}

static hc_status explain_failure(const attempt *best, const hc_grid_shape *shape,
                                 const hc_read_options *options, hc_error *error) {
    const hc_grid *grid = &best->grid;
    if (grid->spelling.format == HC_INPUT_AUTO)
        return HC_FAIL(error, HC_BAD_INPUT, "%s",
                       shape->q == 0 ? "the alphabet is missing: give -q"
                                     : "--input-format does not fit the alphabet or --one-based");
    bool at_start = grid->first_line == 0 && best->status == HC_BAD_INPUT &&
                    strncmp(best->error.message, "line", 4) == 0;
    bool guessed = shape->n == 0 && grid->rows == 1;
    bool maybe_title = (at_start || guessed) && grid->titles == 0;
    bool maybe_hex = options->format == HC_INPUT_AUTO && shape->q == 2 && grid->rows <= 1 &&
                     !grid->spelling.separated;
    return HC_FAIL(error, best->status, "%.500s%s%s%s", best->error.message,
                   guessed ? " (without -n, the first word sets the length)" : "",
                   maybe_title ? " (--header skips a first line that is a title)" : "",
                   maybe_hex ? " (words in hex need --input-format hex)" : "");
}

/* These would pass for comments, and take the rest of their row with them. */
static hc_status refuse_error_cells(const char *text, hc_error *error) {
    static const char *const cells[] = {"#N/A",   "#DIV/0!", "#VALUE!", "#REF!",
                                        "#NAME?", "#NUM!",   "#NULL!"};
    for (const char *mark = text; (mark = strchr(mark, '#')); mark += strcspn(mark, "\n")) {
        for (size_t i = 0; i < HC_COUNT(cells); i++) {
            if (strncmp(mark, cells[i], strlen(cells[i])) != 0)
                continue;
            size_t line = 1;
            for (; text < mark; text++)
                line += *text == '\n';
            return HC_FAIL(error, HC_BAD_INPUT,
                           "line %zu: %s is a spreadsheet's error, not a symbol", line, cells[i]);
        }
    }
    return HC_OK;
}

hc_status hc_grid_read(hc_grid *grid, const char *text, const hc_grid_shape *shape,
                       const hc_read_options *options, hc_error *error) {
    HC_TRY(refuse_error_cells(text, error));
    attempt best = {.status = HC_BAD_INPUT};
    bool doubt = false;
    for (const struct candidate *way = candidates; way < candidates + HC_COUNT(candidates); way++) {
        if (!applies(way, shape, options) || best.status == HC_NO_MEMORY)
            continue;
        attempt next = {.grid.spelling = {way->format, way->separated, options->one_based,
                                          shape->ring, shape->q ? shape->q : way->q, shape->n}};
        next.status = hc_grid_fill(&next.grid, text, shape->sizes, options, &next.error);
        bool evident = is_evident(&next.grid, options);
        doubt |= evident && in_doubt(&next, &best);
        if (next.status == HC_NO_MEMORY ||
            (evident &&
             (best.grid.spelling.format == HC_INPUT_AUTO || is_better(&next, &best, text)))) {
            hc_grid_clear(&best.grid);
            best = next;
        } else {
            hc_grid_clear(&next.grid);
        }
    }
    *grid = best.grid;
    if (best.status != HC_OK)
        return explain_failure(&best, shape, options, error);
    if (doubt)
        return HC_FAIL(error, HC_BAD_INPUT,
                       "line %zu: each number may be a word or a symbol: give --input-format words "
                       "or --input-format symbols",
                       grid->first_line);
    note_renamings(grid, options);
    return grid->spelling.format == HC_INPUT_POOL ? narrow_doubles(grid, shape->sizes, error)
                                                  : HC_OK;
}
