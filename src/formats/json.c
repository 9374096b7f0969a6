#include "formats/json.h"

#include "base/file.h"
#include "base/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

json_t *hc_json_cell(const hc_cell *cell) {
    char name[HC_NAME_SIZE];
    int q = hc_space_uniform(&cell->space);
    return json_pack("{s:o,s:i,s:i}", "q",
                     q ? json_integer(q) : json_string(hc_space_alphabets(&cell->space, name)), "n",
                     cell->space.n, "R", cell->R);
}

json_t *hc_json_text(const char *text) {
    json_t *string = text ? json_string(text) : json_null();
    char *copy = string || !text ? NULL : strdup(text);
    if (!copy)
        return string;
    for (char *next = copy; *next; next++)
        if ((unsigned char)*next > 127)
            *next = '?';
    string = json_string(copy);
    free(copy);
    return string;
}

json_t *hc_json_lines(const hc_text *lines) {
    json_t *list = json_array();
    for (const char *next = hc_text_string(lines); *next; next = strchr(next, '\n') + 1) {
        HC_FREED char *line = strndup(next, strcspn(next, "\n"));
        list = hc_json_push(list, line ? hc_json_text(line) : NULL);
    }
    return list;
}

json_t *hc_json_merge(json_t *first, json_t *second) {
    if (json_object_update_new(first, second) == 0)
        return first;
    json_decref(first);
    return NULL;
}

void hc_json_append(hc_text *text, const json_t *value, size_t flags) {
    static const char marker[] = "\"\\u0000";
    HC_FREED char *dumped = value ? json_dumps(value, flags) : NULL;
    const char *rest = dumped ? dumped : "";
    for (const char *found; (found = strstr(rest, marker));) {
        const char *numbers = found + strlen(marker);
        size_t length = strcspn(numbers, "\"");
        hc_text_append(text, rest, (size_t)(found - rest));
        hc_text_append(text, numbers, length);
        rest = numbers + length + 1;
    }
    hc_text_append(text, rest, strlen(rest));
    text->failed |= !dumped;
}

hc_status hc_json_save(const json_t *value, const char *path, hc_error *error) {
    hc_text text = {0};
    hc_json_append(&text, value, JSON_INDENT(1));
    hc_text_append(&text, "\n", 1);
    hc_status status =
        text.failed ? HC_FAIL_MEMORY(error) : hc_file_save(path, text.data, text.length, error);
    hc_text_clear(&text);
    return status;
}

json_t *hc_json_with(json_t *object, const char *format, ...) {
    va_list values;
    va_start(values, format);
    json_t *more = json_vpack_ex(NULL, 0, format, values);
    va_end(values);
    return hc_json_merge(object, more);
}

json_t *hc_json_push(json_t *array, json_t *item) {
    if (json_array_append_new(array, item) == 0)
        return array;
    json_decref(array);
    return NULL;
}

/* The marker is a zero byte, which no other string of ours has. */
json_t *hc_json_numbers(const char *format, ...) {
    HC_SCOPED(hc_text) text = {0};
    va_list values;
    va_start(values, format);
    hc_text_append(&text, "", 1);
    hc_text_vprint(&text, format, values);
    va_end(values);
    return text.failed ? NULL : json_stringn(text.data, text.length);
}

json_t *hc_json_size(uint64_t size) {
    return size > INT64_MAX ? hc_json_numbers("%" PRIu64, size) : json_integer((json_int_t)size);
}

json_t *hc_json_build(void) {
    extern const char hc_commit[];
    return json_pack("{s:s,s:s*}", "version", HC_VERSION, "commit", *hc_commit ? hc_commit : NULL);
}

hc_status hc_json_read_cell(const json_t *object, hc_cell *cell, hc_error *error) {
    const json_t *q = json_object_get(object, "q");
    json_int_t n = json_integer_value(json_object_get(object, "n"));
    json_int_t R = json_integer_value(json_object_get(object, "R"));
    if (!q || n < 1 || n > HC_MAX_LENGTH || R < 0 || R > UINT8_MAX)
        return HC_FAIL(error, HC_BAD_INPUT, "\"q\", \"n\" or \"R\" is missing or out of range");
    char number[32];
    snprintf(number, sizeof number, "%" JSON_INTEGER_FORMAT, json_integer_value(q));
    cell->R = (int)R;
    return hc_space_parse(&cell->space, json_is_string(q) ? json_string_value(q) : number, (int)n,
                          error);
}
