#include "jobs/input.h"

#include "formats/text/decode.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { MOST_GROUP_BYTES = 1 << 20, MOST_CELLS_BYTES = 1 << 20 };

static hc_status find_format(const char *name, hc_input_format *format, hc_error *error) {
    static const char *const names[] = {
        [HC_INPUT_AUTO] = "auto", [HC_INPUT_WORDS] = "words", [HC_INPUT_SYMBOLS] = "symbols",
        [HC_INPUT_POOL] = "pool", [HC_INPUT_SIGNS] = "signs", [HC_INPUT_HEX] = "hex"};
    for (*format = HC_INPUT_AUTO; *format < HC_COUNT(names); ++*format)
        if (!name || strcmp(name, names[*format]) == 0)
            return HC_OK;
    return HC_FAIL(error, HC_BAD_INPUT, "there is no input format '%.20s'", name);
}

hc_status hc_call_read_options(hc_call *call, hc_read_options *options, hc_error *error) {
    const hc_settings *given = &call->settings;
    const hc_query *query = &call->query;
    *options = (hc_read_options){.n = HC_MAX(query->n, 0),
                                 .has_radius = query->R != HC_ANY,
                                 .R = HC_MAX(query->R, 0),
                                 .header = given->header,
                                 .one_based = given->one_based,
                                 .complements = given->complements,
                                 .generator = given->generator,
                                 .parity_check = given->parity_check,
                                 .ring = given->ring,
                                 .run = &call->run};
    char name[HC_NAME_SIZE];
    hc_cell cell;
    if (query->alphabets) {
        HC_TRY(hc_call_cell(call, true, &cell, error));
        options->alphabets = hc_call_string(call, hc_space_alphabets(&cell.space, name));
    } else if (query->q != HC_ANY) {
        snprintf(name, sizeof name, "%d", query->q);
        options->alphabets = hc_call_string(call, name);
    }
    return find_format(given->input_format, &options->format, error);
}

hc_status hc_call_read(hc_call *call, const hc_read_options *options, hc_reading *reading,
                       hc_error *error) {
    const char *path = call->settings.input;
    if (!path)
        return HC_FAIL(error, HC_BAD_INPUT, "a file is missing");
    HC_TRY(hc_code_read(path, options, reading, error));
    for (const char *note = hc_text_string(&reading->notes); *note; note = strchr(note, '\n') + 1)
        hc_run_note(&call->run, "%s: %.*s", strcmp(path, "-") ? path : "standard input",
                    (int)strcspn(note, "\n"), note);
    return HC_OK;
}

hc_status hc_call_read_words(hc_call *call, bool any_radius, hc_cell *cell, hc_code *code,
                             hc_error *error) {
    hc_read_options options;
    HC_SCOPED(hc_reading) reading = {0};
    HC_TRY(hc_call_read_options(call, &options, error));
    HC_TRY(hc_call_read(call, &options, &reading, error));
    if (!reading.has_radius && !any_radius)
        return HC_FAIL(error, HC_BAD_INPUT, "the radius is missing: give -R");
    *cell = reading.cell;
    hc_code_move(code, &reading.code);
    call->result->q = hc_space_uniform(&cell->space);
    call->result->n = cell->space.n;
    call->result->R = reading.has_radius ? cell->R : HC_ANY;
    call->result->duplicates = reading.duplicates;
    return HC_OK;
}

static hc_status read_code(hc_call *call, hc_error *error) {
    hc_cell cell;
    HC_SCOPED(hc_code) code = {0};
    HC_TRY(hc_call_read_words(call, true, &cell, &code, error));
    hc_call_give_words(call, &code);
    call->result->success = true;
    hc_call_report(call, hc_json_with(hc_json_cell(&cell), "{s:I}", "size", (json_int_t)code.size));
    return HC_OK;
}

hc_status hc_read_code(const hc_query *query, const hc_settings *settings, hc_result **result,
                       hc_error *error) {
    return hc_call_run(read_code, query, settings, NULL, result, error);
}

hc_status hc_read_text(const char *path, size_t limit, hc_text *text, hc_error *error) {
    HC_SCOPED(hc_text) bytes = {0};
    HC_TRY(hc_file_read(path, limit, &bytes, error));
    return hc_text_decode(hc_text_string(&bytes), bytes.length, text, error);
}

hc_status hc_call_read_group(hc_call *call, hc_text *text, hc_error *error) {
    const char *group = call->settings.group;
    if (group && *group && (!strchr(group, '(') || access(group, F_OK) == 0))
        return hc_read_text(group, MOST_GROUP_BYTES, text, error);
    if (group)
        hc_text_print(text, "%s", group);
    return hc_text_status(text, error);
}

hc_status hc_call_read_cells(hc_call *call, hc_selection *cells, hc_error *error) {
    const char *given = call->settings.cells ? call->settings.cells : "all";
    HC_SCOPED(hc_text) file = {0};
    bool is_file = strcmp(given, "-") == 0 || access(given, F_OK) == 0;
    hc_status status = is_file ? hc_read_text(given, MOST_CELLS_BYTES, &file, error) : HC_OK;
    if (status == HC_OK)
        status = hc_selection_parse(cells, is_file ? hc_text_string(&file) : given, error);
    return hc_error_within(status, "--cells", error);
}
