/* Cycle notation, read and written.
 *
 * Commas and semicolons separate generators. Outside brackets so does a line break, unless the
 * next line is indented further, which is how GAP wraps a long permutation. */
#include "group/group.h"

#include <string.h>

enum { MOST_GENERATORS = 4096 };

typedef struct reader {
    hc_group *group;
    const char *at, *line_start;
    int line, depth;
    int generators; /* begun so far */
    bool open;      /* the last of them may have more cycles */
    int open_line;
    size_t open_indent;
    hc_point images[HC_MAX_POINTS];
    bool named[HC_MAX_POINTS];
} reader;

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static size_t continuation_length(const char *at) {
    if (*at != '\\')
        return 0;
    return at[1] == '\r' && at[2] == '\n' ? 3 : at[1] == '\r' || at[1] == '\n' ? 2 : 0;
}

static void skip_blanks(reader *in) {
    for (;;) {
        if (*in->at == '#') {
            in->at += strcspn(in->at, "\r\n");
        } else if (continuation_length(in->at)) {
            in->at += continuation_length(in->at);
        } else if (*in->at == '\n' || *in->at == '\r') {
            in->at += in->at[0] == '\r' && in->at[1] == '\n' ? 2 : 1;
            in->line++;
            in->line_start = in->at;
        } else if (*in->at == ' ' || *in->at == '\t') {
            in->at++;
        } else {
            return;
        }
    }
}

static hc_status unexpected(const reader *in, const char *wanted, hc_error *error) {
    unsigned char found = (unsigned char)*in->at;
    if (!found)
        return HC_FAIL(error, HC_BAD_INPUT, "expected %s, but the text ends", wanted);
    if (found <= ' ' || found > '~')
        return HC_FAIL(error, HC_BAD_INPUT, "expected %s, not the byte 0x%02x", wanted, found);
    return HC_FAIL(error, HC_BAD_INPUT, "expected %s, not '%c'", wanted, found);
}

static hc_status close_generator(reader *in, hc_error *error) {
    if (!in->open)
        return HC_OK;
    in->open = false;
    hc_status status = hc_group_add(in->group, in->images, error);
    if (status != HC_OK) {
        in->line = in->open_line;
        hc_error_prefix(error, "generator %d", in->generators);
    }
    return status;
}

static hc_status open_generator(reader *in, hc_error *error) {
    if (in->open && (in->depth > 0 || in->line == in->open_line))
        return HC_OK;
    size_t indent = strspn(in->line_start, " \t");
    if (in->open && indent > in->open_indent)
        return HC_OK;
    HC_TRY(close_generator(in, error));
    if (++in->generators > MOST_GENERATORS)
        return HC_FAIL(error, HC_LIMIT, "more than %d generators", MOST_GENERATORS);
    in->open = true;
    in->open_line = in->line;
    in->open_indent = indent;
    for (int point = 0; point < in->group->degree; point++) {
        in->images[point] = (hc_point)point;
        in->named[point] = false;
    }
    return HC_OK;
}

static hc_status read_point(reader *in, int *point, hc_error *error) {
    if (!is_digit(*in->at))
        return unexpected(in, "a point", error);
    int value = 0;
    while (is_digit(*in->at)) {
        value = HC_MIN(10 * value + (*in->at - '0'), HC_MAX_POINTS + 1);
        in->at += 1 + continuation_length(in->at + 1);
    }
    if (value < 1 || value > in->group->degree)
        return HC_FAIL(error, HC_BAD_INPUT,
                       "generator %d has a point outside 1..%d, the coordinate-symbol pairs of "
                       "this space",
                       in->generators, in->group->degree);
    if (in->named[value - 1])
        return HC_FAIL(error, HC_BAD_INPUT, "generator %d names point %d twice", in->generators,
                       value);
    in->named[value - 1] = true;
    *point = value - 1;
    return HC_OK;
}

static hc_status read_cycle(reader *in, hc_error *error) {
    HC_TRY(open_generator(in, error));
    in->at++;
    skip_blanks(in);
    int head = -1, last = -1;
    while (*in->at != ')') {
        if (last >= 0 && *in->at == ',') {
            in->at++;
            skip_blanks(in);
        }
        int point = 0;
        HC_TRY(read_point(in, &point, error));
        if (last >= 0)
            in->images[last] = (hc_point)point;
        else
            head = point;
        in->images[point] = (hc_point)head;
        last = point;
        skip_blanks(in);
    }
    in->at++;
    return HC_OK;
}

/* Skips a byte-order mark, "NAME :=" and "Group(". */
static void skip_heading(reader *in) {
    static const char letters[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_";
    if (strncmp(in->at, "\xef\xbb\xbf", 3) == 0)
        in->line_start = in->at += 3;
    skip_blanks(in);
    const char *after_name = in->at + strspn(in->at, letters);
    after_name += strspn(after_name, " \t");
    if (strncmp(after_name, ":=", 2) == 0) {
        in->at = after_name + 2;
        skip_blanks(in);
    }
    if (strncmp(in->at, "Group(", strlen("Group(")) == 0) {
        in->at += strlen("Group(");
        in->depth++;
    }
}

static hc_status read_generators(reader *in, hc_error *error) {
    skip_heading(in);
    bool listed = in->depth > 0;
    for (skip_blanks(in); *in->at; skip_blanks(in)) {
        char next = *in->at;
        if (next == '(') {
            HC_TRY(read_cycle(in, error));
            continue;
        }
        bool closes = in->depth > 0 && (next == ']' || next == ')');
        if (!closes && next != '[' && next != ',' && next != ';')
            return unexpected(in, "a cycle such as (1,2,3)", error);
        HC_TRY(close_generator(in, error));
        in->depth += (next == '[') - closes;
        listed |= next == '[';
        in->at++;
    }
    if (in->depth > 0)
        return unexpected(in, "a closing bracket", error);
    if (!listed && in->generators == 0)
        return unexpected(in, "a cycle such as (1,2,3)", error);
    return close_generator(in, error);
}

hc_status hc_group_parse(hc_group *group, const hc_space *space, const char *text,
                         hc_error *error) {
    hc_group_init(group, space);
    reader in = {.group = group, .at = text, .line_start = text, .line = 1};
    hc_status status = read_generators(&in, error);
    if (status != HC_OK) {
        hc_error_prefix(error, "the group, line %d", in.line);
        hc_group_clear(group);
    }
    return status;
}

static void format_cycles(const hc_point *images, int degree, hc_text *text) {
    bool written[HC_MAX_POINTS] = {false};
    for (int head = 0; head < degree; head++) {
        if (written[head] || images[head] == head)
            continue;
        for (int point = head; !written[point]; point = images[point]) {
            hc_text_print(text, "%c%d", point == head ? '(' : ',', point + 1);
            written[point] = true;
        }
        hc_text_print(text, ")");
    }
}

void hc_group_format(const hc_group *group, hc_text *text) {
    if (group->count == 0)
        hc_text_print(text, "()");
    for (size_t i = 0; i < group->count; i++) {
        if (i > 0)
            hc_text_print(text, ", ");
        format_cycles(hc_group_generator(group, i), group->degree, text);
    }
}
