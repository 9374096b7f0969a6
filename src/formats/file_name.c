#include "formats/file_name.h"

#include "base/file.h"

#include <ctype.h>
#include <limits.h>
#include <string.h>

/* Reads `label` and a number, and moves past them. A number too large counts as the largest. */
static bool read_field(const char **text, const char *label, uint64_t *value) {
    size_t length = strlen(label);
    if (strncmp(*text, label, length) != 0 || !isdigit((unsigned char)(*text)[length]))
        return false;
    *value = 0;
    for (*text += length; isdigit((unsigned char)**text); ++*text)
        if (__builtin_mul_overflow(*value, 10U, value) ||
            __builtin_add_overflow(*value, **text - '0', value))
            *value = UINT64_MAX;
    return true;
}

static bool parse_at(const char *text, hc_file_name *name) {
    bool labelled = *text == 'q';
    if ((*text != 'K' && !labelled) || !isdigit((unsigned char)text[1]))
        return false;
    size_t length = strspn(++text, "0123456789^,");
    const char *next = text + length;
    uint64_t n, R;
    if (length >= HC_NAME_SIZE || !read_field(&next, labelled ? "_n" : "_", &n) ||
        !read_field(&next, labelled ? "_R" : "_", &R) || n == 0 || n > INT_MAX || R > INT_MAX)
        return false;
    bool sized =
        read_field(&next, "_M", &name->size) || read_field(&next, "_L", &name->lower_bound);
    /* Binary codes go by names like K20_3_1536: length, radius and size. */
    if (!sized && !labelled && R > n)
        return false;
    memcpy(name->alphabets, text, length);
    name->n = (int)n;
    name->R = (int)R;
    name->rest = next;
    return true;
}

bool hc_file_name_parse(const char *path, hc_file_name *name) {
    *name = (hc_file_name){0};
    const char *start = hc_path_name(path);
    for (const char *next = start; *next; next++)
        if ((next == start || !isalnum((unsigned char)next[-1])) && parse_at(next, name))
            return true;
    return false;
}

hc_status hc_file_name_cell(const hc_file_name *name, hc_cell *cell, hc_error *error) {
    cell->R = name->R;
    return hc_space_parse(&cell->space, name->alphabets, name->n, error);
}
