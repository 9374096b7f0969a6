#include "formats/read.h"

#include "base/file.h"
#include "formats/structured.h"
#include "formats/text/decode.h"
#include "formats/text/elements.h"

#include <stdlib.h>
#include <string.h>

/* The file, its decoded text, its symbols and its words are in memory together. */
enum { COPIES_OF_A_FILE = 8, MOST_JSON_BYTES = 64 << 20 };
#define BLANKS " \t\n"

static hc_status pack_words(const hc_grid *grid, const uint8_t *sizes, hc_code *code,
                            hc_error *error) {
    hc_space space;
    int n = (int)grid->spelling.n;
    HC_TRY(sizes ? hc_space_init(&space, n, sizes, error)
                 : hc_space_init_uniform(&space, grid->spelling.q, n, error));
    hc_code_init(code, &space);
    for (size_t i = 0; i < grid->rows; i++)
        HC_TRY(hc_code_add(code, hc_word_pack(&space, grid->symbols + i * (size_t)n), error));
    return HC_OK;
}

/* Clear the grid whether or not this succeeds. */
static hc_status read_grid(const char *text, const hc_grid_shape *shape,
                           const hc_read_options *options, hc_reading *reading, hc_grid *grid,
                           hc_error *error) {
    hc_ring field;
    hc_text replaced = {0};
    if (shape->q > 0 && !options->ring && strpbrk(text, "[(") &&
        hc_ring_init_field(&field, shape->q))
        hc_replace_elements(text, &field, &replaced);
    hc_status status = hc_text_status(&replaced, error);
    if (status == HC_OK)
        status = hc_grid_read(grid, replaced.data ? replaced.data : text, shape, options, error);
    hc_text_clear(&replaced);
    reading->titles = grid->titles;
    hc_text_append(&reading->notes, hc_text_string(&grid->notes), grid->notes.length);
    return status;
}

static hc_status read_words(const char *text, const hc_claims *claims,
                            const hc_read_options *options, hc_reading *reading, hc_error *error) {
    hc_grid_shape shape;
    hc_space mixed;
    HC_TRY(hc_claims_shape(claims, &shape, &mixed, error));
    hc_grid grid = {0};
    hc_status status = read_grid(text, &shape, options, reading, &grid, error);
    if (status == HC_OK)
        status = pack_words(&grid, shape.sizes, &reading->code, error);
    hc_grid_clear(&grid);
    return status;
}

static hc_status take_matrix(const hc_matrix *matrix, const hc_read_options *options,
                             hc_coset_code *code, hc_reading *reading, hc_error *error) {
    HC_TRY(options->generator ? hc_matrix_span(matrix, true, options->run, code, error)
                              : hc_matrix_kernel(matrix, code, error));
    HC_TRY(hc_coset_code_add(code, NULL, error));
    return hc_reading_take(reading, code, options->keep_cosets, options, error);
}

static hc_status read_matrix(const char *text, const hc_claims *claims,
                             const hc_read_options *options, hc_reading *reading, hc_error *error) {
    hc_ring ring;
    hc_grid_shape shape;
    HC_TRY(hc_matrix_shape(claims, !options->ring, &ring, &shape, error));
    hc_grid grid = {0};
    hc_coset_code code = {0};
    hc_status status = read_grid(text, &shape, options, reading, &grid, error);
    if (status == HC_OK)
        status = take_matrix(&(hc_matrix){&ring, grid.rows, grid.spelling.n, grid.symbols}, options,
                             &code, reading, error);
    hc_coset_code_clear(&code);
    hc_grid_clear(&grid);
    return status;
}

static hc_status read_rows(const char *text, const hc_claims *claims,
                           const hc_read_options *options, hc_reading *reading, hc_error *error) {
    bool matrix = options->generator || options->parity_check;
    return (matrix ? read_matrix : read_words)(text, claims, options, reading, error);
}

/* The rows under a key are read as a text with one on each line. It opens as a nested list, so
 * that no row is taken for a title. */
static hc_status read_json_rows(const json_t *root, const hc_claims *claims,
                                const hc_read_options *options, hc_reading *reading,
                                hc_error *error) {
    static const char *const keys[] = {"words", "codewords", "code", "solution"};
    const char *key = options->generator      ? "generator"
                      : options->parity_check ? "parity_check"
                                              : NULL;
    for (size_t i = 0; i < HC_COUNT(keys) && !key; i++)
        key = json_is_array(json_object_get(root, keys[i])) ? keys[i] : NULL;
    const json_t *list = key ? json_object_get(root, key) : NULL;
    if (!json_is_array(list))
        return HC_FAIL(error, HC_BAD_INPUT,
                       "the JSON object is not covering-code/v1, and has no list named \"%s\"",
                       key ? key : keys[0]);
    hc_text text = {0};
    for (size_t i = 0; i < json_array_size(list); i++) {
        char *row = json_dumps(json_array_get(list, i), JSON_ENCODE_ANY);
        hc_text_print(&text, "%s%s\n", i == 0 ? "[[] " : "", row ? row : "");
        text.failed |= !row;
        free(row);
    }
    hc_text_print(&text, "%s", text.length > 0 ? "]" : "");
    hc_status status = hc_text_status(&text, error);
    if (status == HC_OK)
        status = read_rows(hc_text_string(&text), claims, options, reading, error);
    if (status != HC_OK)
        hc_error_prefix(error, "in \"%s\", with one entry a line", key);
    hc_text_clear(&text);
    return status;
}

/* Moves past blank lines, comments and the fences of Markdown. */
static const char *skip_margin(const char *text) {
    while (text += strspn(text, BLANKS),
           *text == '#' || strncmp(text, "//", 2) == 0 || strncmp(text, "```", 3) == 0)
        text += strcspn(text, "\n");
    return text;
}

/* An object begins {"key": and so differs from a set of quoted words. */
static bool is_json_object(const char *text) {
    text = skip_margin(text);
    if (*text != '{')
        return false;
    text += 1 + strspn(text + 1, BLANKS);
    const char *end = *text == '"' ? strchr(text + 1, '"') : NULL;
    return end && end[1 + strspn(end + 1, BLANKS)] == ':';
}

static hc_status parse_json(const char *text, json_t **root, hc_error *error) {
    const char *start = skip_margin(text);
    json_error_t fault;
    *root = json_loads(start, JSON_REJECT_DUPLICATES | JSON_DISABLE_EOF_CHECK, &fault);
    if (*root && *skip_margin(start + fault.position) == '\0')
        return HC_OK;
    if (*root) {
        json_decref(*root);
        return HC_FAIL(error, HC_BAD_INPUT, "there is more text after the JSON object");
    }
    if (json_error_code(&fault) == json_error_out_of_memory)
        return HC_FAIL_MEMORY(error);
    for (; text < start; text++)
        fault.line += *text == '\n';
    return HC_FAIL(error, HC_BAD_INPUT, "line %d: bad JSON: %s", fault.line, fault.text);
}

static hc_status read_json(const char *text, hc_claims *claims, const hc_read_options *options,
                           hc_reading *reading, hc_error *error) {
    if (strlen(text) > MOST_JSON_BYTES)
        return HC_FAIL(error, HC_LIMIT, "a JSON object is limited to %d MiB",
                       MOST_JSON_BYTES >> 20);
    json_t *root;
    HC_TRY(parse_json(text, &root, error));
    const char *format = json_string_value(json_object_get(root, "format"));
    bool structured = format && strcmp(format, "covering-code/v1") == 0;
    hc_status status = hc_claims_add_json(claims, root, error);
    if (status == HC_OK)
        status = (structured ? hc_read_structured : read_json_rows)(root, claims, options, reading,
                                                                    error);
    json_decref(root);
    return status;
}

static hc_status require_sense(const hc_read_options *options, hc_error *error) {
    bool matrix = options->generator || options->parity_check;
    if (options->generator && options->parity_check)
        return HC_FAIL(error, HC_BAD_INPUT, "give --generator or --parity-check, not both");
    if (options->ring && !matrix)
        return HC_FAIL(error, HC_BAD_INPUT, "--ring needs --generator or --parity-check");
    if (matrix &&
        (options->one_based || options->complements || options->format > HC_INPUT_SYMBOLS))
        return HC_FAIL(error, HC_BAD_INPUT,
                       "a matrix takes neither --one-based, nor --complements, nor an "
                       "--input-format other than words or symbols");
    return HC_OK;
}

/* A word whose complement is listed too is no duplicate. */
static hc_status add_complements(hc_code *code, hc_error *error) {
    if (hc_space_uniform(&code->space) != 2)
        return HC_FAIL(error, HC_BAD_INPUT, "--complements needs a binary code");
    for (size_t i = 0, listed = code->size; i < listed; i++)
        HC_TRY(hc_code_add(code, code->space.volume - 1 - code->words[i], error));
    hc_code_sort(code);
    return HC_OK;
}

static hc_status read_text(const char *name, const char *text, const hc_read_options *options,
                           hc_reading *reading, hc_error *error) {
    HC_TRY(require_sense(options, error));
    hc_claims claims = hc_claims_given(options, name);
    if (is_json_object(text)) {
        HC_TRY(read_json(text, &claims, options, reading, error));
    } else {
        hc_claims keys = hc_claims_in_yaml(text);
        hc_claims_merge(&claims, &keys);
        HC_TRY(read_rows(text, &claims, options, reading, error));
    }
    reading->duplicates = hc_code_sort(&reading->code);
    if (reading->duplicates > 0)
        hc_text_print(&reading->notes, "%zu repeated word%s counted once\n", reading->duplicates,
                      reading->duplicates == 1 ? " is" : "s are");
    if (options->complements)
        HC_TRY(add_complements(&reading->code, error));
    reading->cell = (hc_cell){reading->code.space, HC_MAX(claims.R, 0)};
    reading->has_radius = claims.R >= 0;
    reading->claimed_size = claims.size;
    return hc_text_status(&reading->notes, error);
}

hc_status hc_code_read_bytes(const char *name, const void *bytes, size_t count,
                             const hc_read_options *options, hc_reading *reading, hc_error *error) {
    *reading = (hc_reading){0};
    hc_read_options settled = *options;
    hc_run run = options->run ? *options->run : hc_run_default();
    settled.run = &run;
    settled.keep_cosets &= !options->complements;
    hc_text text = {0};
    hc_status status = hc_text_decode(bytes, count, &text, error);
    if (status == HC_OK)
        status = read_text(name, hc_text_string(&text), &settled, reading, error);
    hc_text_clear(&text);
    if (status != HC_OK)
        hc_reading_clear(reading);
    if (status != HC_OK && name)
        hc_error_prefix(error, "%s", strcmp(name, "-") == 0 ? "standard input" : name);
    return status;
}

hc_status hc_code_read(const char *path, const hc_read_options *options, hc_reading *reading,
                       hc_error *error) {
    *reading = (hc_reading){0};
    uint64_t memory = options->run ? options->run->memory : hc_run_default().memory;
    hc_text file = {0};
    hc_status status = hc_file_read(path, (size_t)(memory / COPIES_OF_A_FILE), &file, error);
    if (status == HC_LIMIT)
        hc_error_prefix(error, "too little memory is allowed (--memory)");
    if (status == HC_OK)
        status = hc_code_read_bytes(path, file.data, file.length, options, reading, error);
    hc_text_clear(&file);
    return status;
}

void hc_reading_clear(hc_reading *reading) {
    if (reading->cosets)
        hc_coset_code_clear(reading->cosets);
    free(reading->cosets);
    hc_code_clear(&reading->code);
    hc_text_clear(&reading->notes);
    *reading = (hc_reading){0};
}
