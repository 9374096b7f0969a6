/* The form that hamcover writes, in one pass over the bytes. What it takes, the general reader
 * would read as the same words. */
#include "formats/reader.h"

#include "base/memory.h"

#include <limits.h>

static const char *skip_comments(const char *at, const char *end) {
    while (end - at > 1 && at[0] == '#' && at[1] == ' ') {
        while (at < end && *at >= ' ' && *at <= '~')
            at++;
        while (at < end && (*at == '\n' || *at == '\r'))
            at++;
    }
    return at;
}

static bool find_space(hc_slice line, const hc_claims *claims, hc_space *space) {
    hc_error ignored;
    int n = 0;
    while ((size_t)n < line.length && n <= HC_MAX_LENGTH && hc_digit_value(line.start[n]) >= 0)
        n++;
    return (claims->n == 0 || claims->n == n) && n > 0 &&
           hc_space_parse(space, claims->alphabets, n, &ignored) == HC_OK;
}

/* Without a zero the user needs a note, which is the general reader's to give. */
static bool pack_lines(const char *at, const char *end, hc_code *code) {
    const hc_space *space = &code->space;
    uint8_t values[UCHAR_MAX + 1];
    for (int i = 0; i <= UCHAR_MAX; i++)
        values[i] = (uint8_t)hc_digit_value((char)i);
    bool has_zero = memchr(at, '0', (size_t)(end - at));
    for (int n = space->n; has_zero && end - at >= n;) {
        hc_word word = 0;
        for (int i = 0; i < n; i++) {
            uint8_t symbol = values[(unsigned char)at[i]];
            if (symbol >= space->q[i])
                return false;
            word += symbol * space->stride[i];
        }
        code->words[code->size++] = word;
        const char *after = at += n;
        while (at < end && (*at == '\n' || *at == '\r'))
            at++;
        if (at == after)
            break;
    }
    return has_zero && at == end;
}

hc_status hc_read_plain(hc_reader *reader, hc_slice bytes, const hc_claims *claims) {
    const hc_read_options *options = reader->options;
    const char *end = bytes.start + bytes.length, *start = skip_comments(bytes.start, end);
    bool as_written = options->format <= HC_INPUT_WORDS && !options->header &&
                      !options->one_based && !options->generator && !options->parity_check &&
                      options->index_column != HC_CHOICE_YES &&
                      options->in_columns != HC_CHOICE_YES;
    HC_SCOPED(hc_code) code = {0};
    if (!as_written || !find_space(hc_slice_between(start, end), claims, &code.space))
        return HC_OK;
    size_t most = bytes.length / ((size_t)code.space.n + 1) + 1;
    if (most > HC_MAX_CODE_SIZE || bytes.length + 2 * most * sizeof(hc_word) > options->run->memory)
        return HC_OK;
    code.words = hc_allocate_raw(code.capacity = most, sizeof(hc_word));
    if (!code.words)
        return HC_FAIL_MEMORY(reader->error);
    if (!pack_lines(start, end, &code))
        return HC_OK;
    hc_code_move(&reader->next.code, &code);
    return hc_reader_finish_code(reader, claims);
}
