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

void hc_text_print(hc_text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t count = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (!make_room(text, count))
        return;
    va_start(arguments, format);
    vsnprintf(text->data + text->length, count + 1, format, arguments);
    va_end(arguments);
    text->length += count;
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
