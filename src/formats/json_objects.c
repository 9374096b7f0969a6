/* A JSON object holds its words or its matrix under a key. The list there is read as any other text
 * is, where it stands. */
#include "formats/reader.h"

#include "formats/json_scan.h"

enum { MOST_SKIPPED_KEYS = 20 };

/* Of two keys that an object has, the earlier one counts. */
static const char WORD_KEYS[] =
    "words codewords code solution code_words codes tickets rows data C";
static const char GENERATOR_KEYS[] = "generator generator_matrix generatorMatrix generators "
                                     "gen_matrix basis G matrix rows data";
static const char CHECK_KEYS[] = "parity_check parity_check_matrix parityCheck parityCheckMatrix "
                                 "parity-check check_matrix H matrix rows data";

/* Moves past blank lines, comments and the fences of Markdown. */
static const char *skip_margin(const char *text) {
    while (text += strspn(text, " \t\n"),
           *text == '#' || hc_starts_with(text, "//") || hc_starts_with(text, "```"))
        text += strcspn(text, "\n");
    return text;
}

/* An object begins {"key": and so differs from a set of quoted words. */
bool hc_holds_json_objects(const char *text) {
    text = skip_margin(text);
    text = *text == '[' ? skip_margin(text + 1) : text;
    if (*text != '{')
        return false;
    text = skip_margin(text + 1);
    return hc_is_among(*text, "\"'") && hc_json_pass(&text) && *skip_margin(text) == ':';
}

typedef struct document {
    hc_reader *reader;
    char *text;
    hc_lexer place; /* counts the lines */
} document;

static hc_slice find_list(hc_slice object, const char *names, hc_slice *found_key) {
    hc_slice found = {0};
    size_t best = SIZE_MAX;
    for (hc_slice key, value = {0}; hc_json_next(object, &key, &value);) {
        size_t rank = hc_slice_rank(key, names);
        if (rank < best && hc_json_is_list(value)) {
            best = rank;
            *found_key = key;
            found = value;
        }
    }
    return found;
}

static hc_status note_other_lists(hc_reader *reader, hc_slice object, hc_slice taken) {
    size_t count = 0;
    for (hc_slice key, value = {0}; hc_json_next(object, &key, &value);) {
        if (key.start != taken.start && hc_slice_equal(key, taken))
            return HC_FAIL(reader->error, HC_BAD_INPUT, "bad JSON: the key \"%.*s\" is repeated",
                           HC_QUOTE(key));
        if (key.start != taken.start && hc_is_among(*value.start, "[({") &&
            count++ < MOST_SKIPPED_KEYS)
            hc_text_print(&reader->next.skipped, "skipped the key \"%.*s\"\n", HC_QUOTE(key));
    }
    return HC_OK;
}

static hc_status reject_object(const hc_reader *reader, hc_slice object, const char *names) {
    hc_slice key;
    bool words = names == WORD_KEYS;
    if (words && (find_list(object, GENERATOR_KEYS, &key).start ||
                  find_list(object, CHECK_KEYS, &key).start))
        return HC_FAIL(reader->error, HC_BAD_INPUT,
                       "\"%.*s\" is a matrix: give --generator or --parity-check", HC_QUOTE(key));
    return HC_FAIL(reader->error, HC_BAD_INPUT,
                   "the JSON object is not covering-code/v1, and has no list named \"%.*s\"",
                   (int)strcspn(names, " "), names);
}

static hc_status read_list(document *self, hc_slice list, const hc_claims *claims) {
    hc_lexer_move(&self->place, list.start);
    char *end = self->text + (list.start - self->text) + list.length, after = *end;
    *end = '\0';
    hc_status status = hc_read_rows(self->reader, list.start, self->place.line, claims);
    *end = after;
    return status;
}

/* NOLINTNEXTLINE(misc-no-recursion): hc_json_pass has limited the depth. */
static hc_status read_value(document *self, hc_slice value, hc_claims claims) {
    hc_reader *reader = self->reader;
    if (hc_json_is_list(value) && *skip_margin(value.start + 1) != '{')
        return read_list(self, value, &claims);
    for (hc_slice item = {0}; hc_json_next(value, NULL, &item);)
        HC_TRY(read_value(self, item, claims));
    if (hc_json_is_list(value))
        return HC_OK;
    bool structured;
    HC_TRY(hc_claims_add_json(&claims, value, &structured, reader->error));
    if (structured)
        return hc_read_structured(reader, value, &claims);
    const char *names = reader->options->generator      ? GENERATOR_KEYS
                        : reader->options->parity_check ? CHECK_KEYS
                                                        : WORD_KEYS;
    hc_slice key = {0}, list = find_list(value, names, &key);
    if (!list.start)
        return reject_object(reader, value, names);
    HC_TRY(note_other_lists(reader, value, key));
    hc_status status = read_value(self, list, claims);
    if (status != HC_OK)
        hc_error_prefix(reader->error, "in \"%.*s\"", HC_QUOTE(key));
    return status;
}

hc_status hc_read_json_objects(hc_reader *reader, char *text, const hc_claims *claims) {
    document self = {reader, text, {.next = text, .line = 1}};
    for (const char *at = skip_margin(text), *start; *(start = at);) {
        if (!hc_json_pass(&at)) {
            hc_lexer_move(&self.place, at);
            return HC_FAIL(reader->error, HC_BAD_INPUT, "line %zu: bad JSON at '%.*s'",
                           self.place.line, HC_QUOTE(hc_line_at(at)));
        }
        const char *next = skip_margin(at);
        if (*next && *next != '{')
            return HC_FAIL(reader->error, HC_BAD_INPUT, "there is more text after the JSON object");
        HC_TRY(read_value(&self, hc_slice_between(start, at), *claims));
        at = next;
    }
    return HC_OK;
}
