/* From the grids of a text to its codes. */
#include "formats/reader.h"

#include "base/memory.h"
#include "formats/text/grid.h"

static void append_text(hc_text *to, const hc_text *from) {
    if (from->length > 0)
        hc_text_append(to, from->data, from->length);
    to->failed |= from->failed;
}

static void pass_notes(const hc_grid *grid, hc_reading *reading) {
    reading->titles += grid->titles;
    append_text(&reading->skipped, &grid->skipped);
    append_text(&reading->notes, &grid->notes);
}

static hc_status take_words(hc_reader *reader, const hc_grid *grid) {
    const hc_spelling *spelling = &grid->spelling;
    hc_code *code = &reader->next.code;
    int n = (int)spelling->n;
    HC_TRY(spelling->sizes ? hc_space_init(&code->space, n, spelling->sizes, reader->error)
                           : hc_space_init_uniform(&code->space, spelling->q, n, reader->error));
    for (size_t i = 0; i < grid->rows; i++)
        HC_TRY(hc_code_add(code, hc_word_pack(&code->space, grid->symbols + i * spelling->n),
                           reader->error));
    return HC_OK;
}

static hc_status take_matrix(hc_reader *reader, const hc_grid *grid) {
    const hc_read_options *options = reader->options;
    hc_matrix matrix = {grid->spelling.ring, grid->rows, grid->spelling.n, grid->symbols};
    HC_SCOPED(hc_coset_code) code = {0};
    HC_TRY(options->generator ? hc_matrix_span(&matrix, true, options->run, &code, reader->error)
                              : hc_matrix_kernel(&matrix, &code, reader->error));
    HC_TRY(hc_coset_code_add(&code, NULL, reader->error));
    return hc_reader_take_cosets(reader, &code, options->keep_cosets);
}

/* Whether its name or title makes it the other kind of matrix than the one that is asked for. */
static bool is_other_matrix(const hc_grid *grid, const hc_read_options *options) {
    bool checks = hc_slice_is(grid->name, "H") || hc_slice_holds(grid->last_title, "parity check");
    bool spans = hc_slice_is(grid->name, "G") || hc_slice_holds(grid->last_title, "generat");
    return checks != spans && (checks ? options->generator : options->parity_check);
}

/* Brackets part codes, and so do names or titles if each code has its own, unless those speak of
 * pages or other parts of one. */
static hc_status require_parted(const hc_reader *reader, const hc_grid *before,
                                const hc_grid *grid) {
    hc_slice first = hc_slice_trim(before->last_title), second = hc_slice_trim(grid->last_title);
    bool part = hc_slice_holds(second, "page cont part coset orbit block");
    bool titled = first.length > 0 && !hc_slice_equal(first, second) &&
                  (grid->name.length > 0 || hc_slice_holds(second, "code matrix solution words") ||
                   hc_slice_holds(grid->first_title, "code matrix solution words"));
    if (reader->options->several == HC_CHOICE_YES ||
        (!part && (titled || (before->listed && grid->listed))))
        return HC_OK;
    return HC_FAIL(reader->error, HC_BAD_INPUT,
                   "line %zu: the code may go on here, or another may begin: give --codes one or "
                   "--codes each",
                   grid->first_line);
}

/* A matrix of the other kind is passed over, unless it is the only one. */
static hc_status take_grid(hc_reader *reader, const hc_grid *grid, bool alone,
                           const hc_claims *claims) {
    pass_notes(grid, &reader->next);
    if (is_other_matrix(grid, reader->options)) {
        hc_text_print(alone ? &reader->next.notes : &reader->next.skipped,
                      "line %zu: %s a %s matrix\n", grid->first_line,
                      alone ? "by its name this is" : "skipped as",
                      reader->options->generator ? "parity-check" : "generator");
        if (!alone)
            return HC_OK;
    }
    HC_TRY((grid->spelling.matrix ? take_matrix : take_words)(reader, grid));
    return hc_reader_finish_code(reader, claims);
}

static hc_status read_grids(hc_reader *reader, const hc_text_cursor *start, hc_spelling *known,
                            const hc_claims *claims) {
    hc_readings *all = reader->readings;
    size_t count = all->count;
    HC_SCOPED(hc_grid) grid = {0};
    HC_TRY(hc_grid_read(&grid, start, known, reader->options, reader->error));
    if (grid.rows == 0 && grid.titles > 0)
        return HC_FAIL(reader->error, HC_BAD_INPUT,
                       "no line holds words and nothing else; the last one is '%.*s' (numbers need "
                       "--input-format hex or integers)",
                       HC_QUOTE(grid.last_title));
    for (bool first = true; grid.rows > 0; first = false) {
        HC_SCOPED(hc_grid) before = grid;
        grid = (hc_grid){0};
        before.cursor.follows_code = true;
        known->q = before.spelling.q;
        HC_TRY(hc_grid_read(&grid, &before.cursor, known, reader->options, reader->error));
        if (grid.rows > 0)
            HC_TRY(require_parted(reader, &before, &grid));
        HC_TRY(take_grid(reader, &before, first && grid.rows == 0, claims));
    }
    if (all->count == count)
        return HC_FAIL(reader->error, HC_BAD_INPUT, "the file holds no %s",
                       known->matrix ? "such matrix" : "words");
    hc_reading *last = &all->items[all->count - 1];
    append_text(&last->skipped, &reader->next.skipped);
    hc_reading_clear(&reader->next);
    pass_notes(&grid, last);
    return hc_text_status(&last->skipped, reader->error);
}

hc_status hc_read_rows(hc_reader *reader, const char *text, size_t line, const hc_claims *claims) {
    const hc_read_options *options = reader->options;
    hc_spelling known;
    hc_space mixed;
    hc_ring ring;
    if (options->generator || options->parity_check) {
        HC_TRY(hc_claims_matrix(claims, !options->ring, &ring, &known, reader->error));
    } else {
        HC_TRY(hc_claims_words(claims, &known, &mixed, reader->error));
        known.ring = known.q > 0 && hc_ring_init_field(&ring, known.q) ? &ring : NULL;
    }
    if (options->format > HC_INPUT_HEX && !known.matrix && known.n == 0)
        return HC_FAIL(reader->error, HC_BAD_INPUT, "numbers do not tell the length: give -n");
    return read_grids(reader, &(hc_text_cursor){.lexer = {.next = text, .line = line}}, &known,
                      claims);
}
