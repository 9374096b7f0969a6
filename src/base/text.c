#include "base/text.h"

#include "base/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static bool make_room(hc_text *text, size_t count) {
    if (!text->failed && !hc_reserve(&text->data, &text->capacity, text->length + count + 1, 1))
        text->failed = true;
    return !text->failed;
}

void hc_text_append(hc_text *text, const void *bytes, size_t count) {
    if (!make_room(text, count))
        return;
    if (count > 0)
        memcpy(text->data + text->length, bytes, count);
    text->length += count;
    text->data[text->length] = '\0';
}

void hc_text_vprint(hc_text *text, const char *format, va_list values) {
    va_list again;
    va_copy(again, values);
    size_t count = (size_t)vsnprintf(NULL, 0, format, again);
    va_end(again);
    text->failed |= !hc_reserve(&text->data, &text->capacity, text->length + count + 1, 1);
    if (!text->failed)
        text->length += (size_t)vsnprintf(text->data + text->length, count + 1, format, values);
}

void hc_text_print(hc_text *text, const char *format, ...) {
    va_list values;
    va_start(values, format);
    hc_text_vprint(text, format, values);
    va_end(values);
}

void hc_text_clear(hc_text *text) {
    free(text->data);
    *text = (hc_text){0};
}

const char *hc_text_string(const hc_text *text) {
    return text->data ? text->data : "";
}

hc_status hc_text_status(const hc_text *text, hc_error *error) {
    return text->failed ? HC_FAIL_MEMORY(error) : HC_OK;
}

bool hc_ends_with(const char *text, const char *end) {
    size_t length = strlen(text);
    return length >= strlen(end) && strcmp(text + length - strlen(end), end) == 0;
}
