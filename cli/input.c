#include "input.h"

#include "console.h"

#include "base/file.h"
#include "formats/text/decode.h"

#include <string.h>
#include <unistd.h>

const option input_options[] = {
    {"--input-format", OPTION_CHOICE, "words|symbols|pool|signs|hex",
     "how the file spells its words (default: found from it)", 0, 0},
    {"--header", OPTION_FLAG, NULL, "the file's first line is a header", 0, 0},
    {"--one-based", OPTION_FLAG, NULL, "the file's symbols start at 1", 0, 0},
    {"--complements", OPTION_FLAG, NULL, "add the complement of each binary word", 0, 0},
    {"--generator", OPTION_FLAG, NULL, "the file is a generator matrix over GF(q)", 0, 0},
    {"--parity-check", OPTION_FLAG, NULL, "the file is a parity-check matrix over GF(q)", 0, 0},
    {"--ring", OPTION_FLAG, NULL, "the matrix is over the integers mod q", 0, 0},
    {0}};

static hc_input_format named_format(const char *name) {
    static const char *const names[] = {[HC_INPUT_WORDS] = "words",
                                        [HC_INPUT_SYMBOLS] = "symbols",
                                        [HC_INPUT_POOL] = "pool",
                                        [HC_INPUT_SIGNS] = "signs",
                                        [HC_INPUT_HEX] = "hex"};
    for (hc_input_format format = HC_INPUT_WORDS; format < HC_COUNT(names); format++)
        if (strcmp(name, names[format]) == 0)
            return format;
    return HC_INPUT_AUTO;
}

hc_read_options input_settings(const arguments *given) {
    return (hc_read_options){.alphabets = arguments_text(given, "-q", NULL),
                             .n = (int)arguments_integer(given, "-n", 0),
                             .has_radius = arguments_have(given, "-R"),
                             .R = (int)arguments_integer(given, "-R", 0),
                             .format = named_format(arguments_text(given, "--input-format", "")),
                             .header = arguments_have(given, "--header"),
                             .one_based = arguments_have(given, "--one-based"),
                             .complements = arguments_have(given, "--complements"),
                             .generator = arguments_have(given, "--generator"),
                             .parity_check = arguments_have(given, "--parity-check"),
                             .ring = arguments_have(given, "--ring"),
                             .run = &given->run};
}

hc_status input_read_with(const hc_read_options *options, const char *path, hc_reading *reading,
                          hc_error *error) {
    HC_TRY(hc_code_read(path, options, reading, error));
    for (const char *note = hc_text_string(&reading->notes); *note;) {
        size_t length = strcspn(note, "\n");
        console_note("%s: %.*s", strcmp(path, "-") ? path : "standard input", (int)length, note);
        note += length + 1;
    }
    return HC_OK;
}

hc_status input_read(const arguments *given, const char *path, hc_reading *reading,
                     hc_error *error) {
    hc_read_options options = input_settings(given);
    return input_read_with(&options, path, reading, error);
}

answer input_each_file(const arguments *given, const char *name,
                       answer (*work)(const arguments *given, const char *path)) {
    if (given->operand_count == 0) {
        console_note("a file is missing (see hamcover %s --help)", name);
        return ANSWER_FAILED;
    }
    answer worst = ANSWER_YES;
    for (size_t i = 0; i < given->operand_count; i++) {
        if (console_interrupted())
            return console_fail(&(hc_error){"stopped before the last file"});
        answer next = work(given, given->operands[i]);
        worst = HC_MAX(worst, next);
    }
    return worst;
}

hc_status input_read_text(const char *path, size_t limit, hc_text *text, hc_error *error) {
    hc_text bytes = {0};
    hc_status status = hc_file_read(path, limit, &bytes, error);
    if (status == HC_OK)
        status = hc_text_decode(hc_text_string(&bytes), bytes.length, text, error);
    hc_text_clear(&bytes);
    return status;
}

hc_status input_read_group(const arguments *given, hc_text *text, hc_error *error) {
    enum { MAX_GROUP_BYTES = 1 << 20 };
    const char *value = arguments_text(given, "--group", "()");
    if (!strchr(value, '(') || access(value, F_OK) == 0)
        return input_read_text(value, MAX_GROUP_BYTES, text, error);
    hc_text_print(text, "%s", value);
    return hc_text_status(text, error);
}
