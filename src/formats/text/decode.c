#include "formats/text/decode.h"

#include "formats/binary.h"

#include <stdint.h>

enum { LONGEST_CHARACTER = 4, DROPPED = 0x110000, NO_BREAK_SPACE = 0xa0 };

typedef struct source {
    const uint8_t *next, *end;
    size_t width; /* bytes of a code unit */
    bool big_endian;
} source;

/* The first and last code point of each range, and what stands for them. */
static const uint32_t replacements[][3] = {
    {0x0b, 0x0c, '\n'},        {0x1a, 0x1a, DROPPED},    {0x85, 0x85, '\n'},
    {0xa0, 0xa0, ' '},         {0xd7, 0xd7, 'x'},        {0x2000, 0x200a, ' '},
    {0x200b, 0x200f, DROPPED}, {0x2010, 0x2014, '-'},    {0x2018, 0x201b, '\''},
    {0x201c, 0x201f, '"'},     {0x2028, 0x2029, '\n'},   {0x202f, 0x202f, ' '},
    {0x2060, 0x2060, DROPPED}, {0x2212, 0x2212, '-'},    {0x239b, 0x239d, '('},
    {0x239e, 0x23a0, ')'},     {0x23a1, 0x23a3, '['},    {0x23a4, 0x23a6, ']'},
    {0x2502, 0x2502, '|'},     {0x27e8, 0x27e8, '('},    {0x27e9, 0x27e9, ')'},
    {0x3000, 0x3000, ' '},     {0xfeff, 0xfeff, DROPPED}};

static uint32_t simplify(uint32_t point) {
    enum { WIDE_FIRST = 0xff01, WIDE_LAST = 0xff5e };
    if (point >= WIDE_FIRST && point <= WIDE_LAST)
        return point - WIDE_FIRST + '!';
    for (size_t i = 0; i < HC_COUNT(replacements) && point >= replacements[i][0]; i++)
        if (point <= replacements[i][1])
            return replacements[i][2];
    return point;
}

static uint32_t peek_unit(const source *from) {
    uint32_t unit = 0;
    for (size_t i = 0; i < from->width; i++)
        unit = unit << 8 | from->next[from->big_endian ? i : from->width - 1 - i];
    return unit;
}

/* By the byte-order mark, or else by the zero bytes of a first character that is ASCII. */
static source detect(const uint8_t *bytes, size_t count) {
    for (size_t width = 4; width > 1; width /= 2) {
        for (int big = 0; big < 2 && count >= width; big++) {
            source guess = {bytes, bytes + count, width, big};
            uint32_t first = peek_unit(&guess);
            if (first == 0xfeff || (first > 0 && first < 0x80))
                return guess;
        }
    }
    return (source){bytes, bytes + count, 1, false};
}

/* The rest of a UTF-8 sequence. */
static uint32_t continue_point(source *from, uint32_t lead) {
    size_t more = lead >= 0xf0 ? 3 : lead >= 0xe0 ? 2 : 1;
    uint32_t point = lead & (0x3fU >> more);
    bool valid = lead >= 0xc2 && lead <= 0xf4 && (size_t)(from->end - from->next) >= more;
    for (size_t i = 0; valid && i < more; i++) {
        valid = (from->next[i] & 0xc0) == 0x80;
        point = point << 6 | (from->next[i] & 0x3fU);
    }
    if (!valid || point < 0x80)
        return lead == NO_BREAK_SPACE ? ' ' : '?';
    from->next += more;
    return point;
}

static uint32_t next_point(source *from) {
    uint32_t point = peek_unit(from);
    from->next += from->width;
    if (point >= 0x80 && from->width == 1)
        point = continue_point(from, point);
    return point > 0xffff || (point >= 0xd800 && point < 0xe000) ? '?' : simplify(point);
}

static size_t encode(uint32_t point, uint8_t *to) {
    size_t more = point >= 0x800 ? 2 : point >= 0x80;
    to[0] = (uint8_t)((more ? 0xff80U >> more : 0) | point >> 6 * more);
    for (size_t i = 1; i <= more; i++)
        to[i] = (uint8_t)(0x80 | (point >> 6 * (more - i) & 0x3f));
    return more + 1;
}

static size_t count_plain(const source *from) {
    const uint8_t *at = from->next;
    while (at < from->end && *at >= ' ' && *at < 0x80)
        at++;
    return (size_t)(at - from->next);
}

hc_status hc_text_decode(const void *bytes, size_t count, hc_text *text, hc_error *error) {
    HC_TRY(hc_require_no_container((hc_slice){bytes, count}, error));
    source from = detect(count ? bytes : "", count);
    if (count % from.width != 0)
        return HC_FAIL(error, HC_BAD_INPUT, "the UTF-%zu text ends inside a character",
                       8 * from.width);
    size_t line = 1;
    bool after_return = false;
    while (from.next < from.end) {
        size_t plain = from.width == 1 ? count_plain(&from) : 0;
        if (plain > 0) {
            hc_text_append(text, from.next, plain);
            from.next += plain;
            after_return = false;
            continue;
        }
        uint32_t point = next_point(&from);
        if (point < ' ' && point != '\t' && point != '\n' && point != '\r')
            return HC_FAIL(error, HC_BAD_INPUT,
                           "line %zu: control character %u; this is not a text file", line, point);
        if (point != DROPPED && !(point == '\n' && after_return)) {
            uint8_t character[LONGEST_CHARACTER];
            hc_text_append(text, character, encode(point == '\r' ? '\n' : point, character));
            line += *character == '\n';
        }
        after_return = point == '\r';
    }
    hc_text_append(text, "", 0);
    return hc_text_status(text, error);
}
