#include "code/read.h"

#include "base/file.h"
#include "code/claims.h"
#include "code/text/decode.h"

#include <string.h>

/* The file, its decoded text, its symbols and its words are in memory together. */
enum { COPIES_OF_A_FILE = 8 };

static hc_status pack_words(const hc_table *table, const uint8_t *sizes, hc_code *code,
                            hc_error *error) {
    hc_space space;
    int n = (int)table->spelling.n;
    HC_TRY(sizes ? hc_space_init(&space, n, sizes, error)
                 : hc_space_init_uniform(&space, table->spelling.q, n, error));
    hc_code_init(code, &space);
    for (size_t i = 0; i < table->rows; i++)
        HC_TRY(hc_code_add(code, hc_word_pack(&space, table->symbols + i * (size_t)n), error));
    return HC_OK;
}

static hc_status read_words(const char *text, const hc_claims *claims,
                            const hc_read_options *options, hc_reading *reading, hc_error *error) {
    hc_table_shape shape;
    hc_space mixed;
    HC_TRY(hc_claims_shape(claims, &shape, &mixed, error));
    hc_table table = {0};
    hc_status status = hc_table_read(&table, text, &shape, options, error);
    if (status == HC_OK)
        status = pack_words(&table, shape.sizes, &reading->code, error);
    reading->titles = table.titles;
    hc_text_append(&reading->notes, hc_text_string(&table.notes), table.notes.length);
    hc_table_release(&table);
    return status;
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
    if (options->generator || options->parity_check)
        return HC_FAIL(error, HC_UNAVAILABLE, "matrices cannot be read");
    hc_claims claims = hc_claims_given(options, name), keys = hc_claims_in_yaml(text);
    hc_claims_merge(&claims, &keys);
    HC_TRY(read_words(text, &claims, options, reading, error));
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
    hc_text text = {0};
    hc_status status = hc_text_decode(bytes, count, &text, error);
    if (status == HC_OK)
        status = read_text(name, hc_text_string(&text), options, reading, error);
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
    hc_code_clear(&reading->code);
    hc_text_clear(&reading->notes);
    *reading = (hc_reading){0};
}
