#include "formats/reader.h"

#include "base/file.h"
#include "base/memory.h"
#include "code/listing.h"
#include "formats/binary.h"
#include "formats/description.h"
#include "formats/text/decode.h"
#include "formats/text/markup.h"

/* The file, its decoded text, its symbols and its words are in memory together. */
enum { COPIES_OF_A_FILE = 8, MOST_CODES = 100000, LONGEST_CELL = 1 << 20 };

/* With so few words and so many syndromes, the whole space is quicker to scan. */
static const double FEW_WORDS = 16, MANY_SYNDROMES = 1 << 24;

hc_status hc_reader_take_cosets(hc_reader *reader, hc_coset_code *code, bool keep) {
    hc_reading *reading = &reader->next;
    double syndromes = hc_span_size(&code->checks);
    bool tiny = syndromes > MANY_SYNDROMES && hc_coset_code_size(code) <= FEW_WORDS;
    if (keep && syndromes <= HC_MAX_SYNDROMES && !tiny) {
        reading->cosets = malloc(sizeof *code);
        if (!reading->cosets)
            return HC_FAIL_MEMORY(reader->error);
        *reading->cosets = *code;
        *code = (hc_coset_code){0};
        return HC_OK;
    }
    hc_status status = hc_coset_code_space(code, &reading->code.space, reader->error);
    if (status == HC_OK)
        status = hc_coset_code_list(code, reader->options->run, &reading->code, reader->error);
    if (status == HC_LIMIT)
        hc_error_prefix(reader->error, "%sthe words cannot be listed",
                        keep && !tiny ? "there are more than the limit of 2^33 syndromes, and "
                                      : "");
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

hc_status hc_reader_finish_code(hc_reader *reader, const hc_claims *claims) {
    hc_reading *reading = &reader->next;
    hc_readings *all = reader->readings;
    reading->duplicates = hc_code_sort(&reading->code);
    if (reading->duplicates > 0)
        hc_text_print(&reading->notes, "%zu repeated word%s counted once\n", reading->duplicates,
                      reading->duplicates == 1 ? " is" : "s are");
    if (reader->options->complements)
        HC_TRY(add_complements(&reading->code, reader->error));
    reading->cell = (hc_cell){reading->code.space, HC_MAX(claims->R, 0)};
    reading->has_radius = claims->R >= 0;
    reading->claimed_size = claims->size;
    reader->bytes += (double)(2 * sizeof *reading + reading->code.size * sizeof(hc_word));
    if (all->count > 0)
        HC_TRY(hc_run_require_memory(reader->options->run, reader->bytes, "the file's codes",
                                     reader->error));
    if (all->count == MOST_CODES)
        return HC_FAIL(reader->error, HC_LIMIT, "there are more than %d codes", MOST_CODES);
    if (reading->notes.failed || reading->skipped.failed ||
        !hc_reserve(&all->items, &all->capacity, all->count + 1, sizeof *reading))
        return HC_FAIL_MEMORY(reader->error);
    all->items[all->count++] = *reading;
    *reading = (hc_reading){0};
    return HC_OK;
}

static hc_status require_sense(const hc_read_options *options, hc_error *error) {
    bool matrix = options->generator || options->parity_check;
    bool spells_rows = options->format <= HC_INPUT_SYMBOLS || options->format == HC_INPUT_INTEGERS;
    if (options->generator && options->parity_check)
        return HC_FAIL(error, HC_BAD_INPUT, "give --generator or --parity-check, not both");
    if (options->ring && !matrix)
        return HC_FAIL(error, HC_BAD_INPUT, "--ring needs --generator or --parity-check");
    if (matrix && (options->one_based || options->complements || !spells_rows))
        return HC_FAIL(error, HC_BAD_INPUT,
                       "a matrix takes neither --one-based, nor --complements, nor an "
                       "--input-format other than words, symbols or integers");
    if (options->one_based && options->format > HC_INPUT_HEX)
        return HC_FAIL(error, HC_BAD_INPUT, "numbers that stand for words take no --one-based");
    return HC_OK;
}

/* Each spelling would cross such a stretch several times before it failed. */
static hc_status require_short_cells(const char *text, hc_error *error) {
    static const char separators[] = " \t,;\n";
    for (const char *at = text; *at;) {
        size_t cell = strcspn(at, separators), gap = strspn(at + cell, " \t,;");
        if (HC_MAX(cell, gap) > LONGEST_CELL)
            return HC_FAIL(error, HC_LIMIT,
                           "line %zu: a cell or a gap is longer than the limit of 1 MiB",
                           1 + hc_count_line_breaks(hc_slice_between(text, at)));
        at += cell + gap + (at[cell + gap] == '\n');
    }
    return HC_OK;
}

static hc_status read_description(hc_reader *reader, hc_slice bytes, hc_claims *claims) {
    const hc_read_options *options = reader->options;
    hc_code *code = &reader->next.code;
    hc_claims own = {0};
    hc_space claimed;
    if (options->generator || options->parity_check || options->one_based ||
        options->format != HC_INPUT_AUTO)
        return HC_FAIL(reader->error, HC_BAD_INPUT,
                       "a description takes no option on how to read it");
    HC_TRY(
        hc_description_read(bytes.start, bytes.length, options->run, code, &own.R, reader->error));
    hc_space_alphabets(&code->space, own.alphabets);
    own.n = code->space.n;
    hc_claims_merge(claims, &own);
    HC_TRY(hc_space_parse(&claimed, claims->alphabets, claims->n, reader->error));
    if (!hc_space_equal(&claimed, &code->space))
        return HC_FAIL(reader->error, HC_BAD_INPUT, "it describes a code with q = %s and n = %d",
                       own.alphabets, own.n);
    return hc_reader_finish_code(reader, claims);
}

static hc_status read_any_form(hc_reader *reader, const char *name, hc_slice bytes) {
    HC_TRY(require_sense(reader->options, reader->error));
    hc_claims claims = hc_claims_given(reader->options, name);

    HC_TRY(hc_read_plain(reader, bytes, &claims));
    if (reader->readings->count > 0)
        return HC_OK;
    HC_SCOPED(hc_text) text = {0};
    HC_TRY(hc_is_npy(bytes) ? hc_npy_print(bytes, &text, reader->error)
                            : hc_text_decode(bytes.start, bytes.length, &text, reader->error));
    if (hc_is_description(text.data, text.length))
        return read_description(reader, (hc_slice){text.data, text.length}, &claims);
    if (hc_holds_json_objects(text.data))
        return hc_read_json_objects(reader, text.data, &claims);
    HC_TRY(require_short_cells(text.data, reader->error));
    hc_claims keys = hc_claims_in_yaml(text.data);
    hc_claims_merge(&claims, &keys);
    HC_TRY(hc_markup_remove(text.data, reader->error));
    return hc_read_rows(reader, text.data, 1, &claims);
}

static hc_status fail_in(const char *name, hc_status status, hc_error *error) {
    if (name)
        hc_error_prefix(error, "%s", strcmp(name, "-") == 0 ? "standard input" : name);
    return status;
}

hc_status hc_codes_read_bytes(const char *name, const void *bytes, size_t count,
                              const hc_read_options *options, hc_readings *readings,
                              hc_error *error) {
    *readings = (hc_readings){0};
    hc_read_options settled = *options;
    hc_run run = options->run ? *options->run : hc_run_default();
    settled.run = &run;
    settled.keep_cosets &= !options->complements;
    hc_reader reader = {.options = &settled, .readings = readings, .error = error};
    hc_status status = read_any_form(&reader, name, (hc_slice){count ? bytes : "", count});
    hc_reading_clear(&reader.next);
    if (status == HC_OK)
        return HC_OK;
    hc_readings_clear(readings);
    return fail_in(name, status, error);
}

hc_status hc_codes_read(const char *path, const hc_read_options *options, hc_readings *readings,
                        hc_error *error) {
    *readings = (hc_readings){0};
    uint64_t memory = options->run ? options->run->memory : hc_run_default().memory;
    HC_SCOPED(hc_text) file = {0};
    hc_status status = hc_file_read(path, (size_t)(memory / COPIES_OF_A_FILE), &file, error);
    if (status == HC_LIMIT)
        hc_error_prefix(error, "too little memory is allowed (--memory)");
    HC_TRY(status);
    return hc_codes_read_bytes(path, file.data, file.length, options, readings, error);
}

static hc_status take_only_code(const char *name, hc_readings *readings, hc_reading *reading,
                                hc_error *error) {
    if (readings->count > 1) {
        hc_error_set(error,
                     "there are %zu codes, and one is needed here: save it alone, or give --codes "
                     "one if they are parts of one",
                     readings->count);
        return fail_in(name, HC_BAD_INPUT, error);
    }
    *reading = readings->items[--readings->count];
    return HC_OK;
}

hc_status hc_code_read(const char *path, const hc_read_options *options, hc_reading *reading,
                       hc_error *error) {
    *reading = (hc_reading){0};
    HC_SCOPED(hc_readings) readings = {0};
    HC_TRY(hc_codes_read(path, options, &readings, error));
    return take_only_code(path, &readings, reading, error);
}

hc_status hc_code_read_bytes(const char *name, const void *bytes, size_t count,
                             const hc_read_options *options, hc_reading *reading, hc_error *error) {
    *reading = (hc_reading){0};
    HC_SCOPED(hc_readings) readings = {0};
    HC_TRY(hc_codes_read_bytes(name, bytes, count, options, &readings, error));
    return take_only_code(name, &readings, reading, error);
}

void hc_reading_clear(hc_reading *reading) {
    if (reading->cosets)
        hc_coset_code_clear(reading->cosets);
    free(reading->cosets);
    hc_code_clear(&reading->code);
    hc_text_clear(&reading->skipped);
    hc_text_clear(&reading->notes);
    *reading = (hc_reading){0};
}

void hc_readings_clear(hc_readings *readings) {
    for (size_t i = 0; i < readings->count; i++)
        hc_reading_clear(&readings->items[i]);
    free(readings->items);
    *readings = (hc_readings){0};
}
