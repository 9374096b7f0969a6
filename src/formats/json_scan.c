#include "formats/json_scan.h"

enum { DEEPEST_VALUE = 64 };

static const char *skip_space(const char *at) {
    while (*at == ' ' || *at == '\n' || *at == '\t')
        at++;
    return at;
}

static bool pass_scalar(const char **text) {
    const char *start = *text, *at = start;
    if (*start != '"' && *start != '\'') {
        while (hc_is_digit(*at) || hc_is_letter(*at) || *at == '.' || *at == '-' || *at == '+')
            at++;
        return (*text = at) > start;
    }
    for (at++; *at != *start && !hc_ends_line(*at); at++)
        at += *at == '\\' && at[1];
    *text = at + (*at == *start);
    return *at == *start;
}

static bool pass_key(const char **text) {
    return hc_is_among(**text, "\"'") && pass_scalar(text) &&
           (*text = skip_space(*text), hc_scan_text(text, ":"));
}

/* NOLINTNEXTLINE(misc-no-recursion): the depth is limited. */
static bool pass_value(const char **text, int depth) {
    *text = skip_space(*text);
    int closer = **text == '{' ? '}' : **text == '[' ? ']' : **text == '(' ? ')' : 0;
    if (!closer || depth == DEEPEST_VALUE)
        return pass_scalar(text);
    do {
        *text = skip_space(*text + 1);
        if (**text == closer)
            break;
        if ((closer == '}' && !pass_key(text)) || !pass_value(text, depth + 1))
            return false;
        *text = skip_space(*text);
    } while (**text == ',');
    return **text == closer && ++*text;
}

bool hc_json_pass(const char **text) {
    return pass_value(text, 0);
}

hc_slice hc_json_string(hc_slice value) {
    bool quoted = value.length > 1 && (*value.start == '"' || *value.start == '\'');
    return quoted ? (hc_slice){value.start + 1, value.length - 2} : (hc_slice){0};
}

bool hc_json_next(hc_slice container, hc_slice *key, hc_slice *item) {
    if (container.length == 0 || !(key ? *container.start == '{' : hc_json_is_list(container)))
        return false;
    const char *at = skip_space(item->start ? item->start + item->length : container.start + 1);
    const char *start = at = skip_space(at + (*at == ','));
    if (at + 1 >= container.start + container.length)
        return false;
    if (key) {
        pass_scalar(&at);
        *key = hc_json_string(hc_slice_between(start, at));
        start = at = skip_space(skip_space(at) + 1);
    }
    pass_value(&at, 0);
    *item = hc_slice_between(start, at);
    return true;
}

hc_status hc_json_members(hc_slice object, const char *const *keys, size_t count, hc_slice *values,
                          hc_error *error) {
    memset(values, 0, count * sizeof *values);
    for (hc_slice key, value = {0}; hc_json_next(object, &key, &value);) {
        if (hc_slice_holds(key, "\\u004 \\u005 \\u006 \\u007"))
            return HC_FAIL(error, HC_BAD_INPUT, "write the key \"%.*s\" in plain letters",
                           HC_QUOTE(key));
        for (size_t i = 0; i < count && !hc_slice_is(value, "null None"); i++) {
            if (!hc_slice_equal(key, (hc_slice){keys[i], strlen(keys[i])}))
                continue;
            if (values[i].start)
                return HC_FAIL(error, HC_BAD_INPUT, "bad JSON: the key \"%s\" is repeated",
                               keys[i]);
            values[i] = value;
        }
    }
    return HC_OK;
}
