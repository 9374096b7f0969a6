/* From a file's bytes to parsed JSON of a bounded size. */
#include "base/text.h"
#include "certificate/kinds.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

/* The largest program has under 400,000 multipliers and entries. */
enum { MAX_DEPTH = 16, MAX_VALUES = 500000, GZIP_WINDOW = 16 + MAX_WBITS, CHUNK = 1 << 15 };

/* A value takes this much beside its digits, in Jansson's tree and then as an integer. */
enum { VALUE_BYTES = 160 };

static hc_status fail_length(hc_error *error) {
    return HC_FAIL(error, HC_LIMIT, "the certificate is longer than the limit of %d bytes",
                   HC_MAX_CERTIFICATE_BYTES);
}

/* With `text` NULL it only measures, so that a file that swells is refused before it is stored. */
static hc_status gunzip(const unsigned char *bytes, size_t count, hc_text *text, size_t *length,
                        hc_error *error) {
    z_stream stream = {.next_in = bytes, .avail_in = (uInt)count};
    if (inflateInit2(&stream, GZIP_WINDOW) != Z_OK)
        return HC_FAIL_MEMORY(error);
    unsigned char chunk[CHUNK];
    size_t total = 0;
    int state = Z_OK;
    while (state == Z_OK && total <= HC_MAX_CERTIFICATE_BYTES) {
        stream.next_out = chunk;
        stream.avail_out = CHUNK;
        state = inflate(&stream, Z_NO_FLUSH);
        total += CHUNK - stream.avail_out;
        if (text)
            hc_text_append(text, chunk, CHUNK - stream.avail_out);
        if (state == Z_STREAM_END && stream.avail_in > 0)
            state = inflateReset(&stream);
    }
    inflateEnd(&stream);
    *length = total;
    if (total > HC_MAX_CERTIFICATE_BYTES)
        return fail_length(error);
    if (state == Z_MEM_ERROR)
        return HC_FAIL_MEMORY(error);
    return state == Z_STREAM_END
               ? HC_OK
               : HC_FAIL(error, HC_BAD_INPUT, "the gzip data is damaged or cut short");
}

/* Whatever matters in a certificate is ASCII, so other characters of UTF-16 keep only a byte. */
static void drop_encoding(hc_text *json) {
    unsigned char *text = (unsigned char *)json->data;
    bool little = strncmp(json->data, "\xff\xfe", 2) == 0;
    if (little || strncmp(json->data, "\xfe\xff", 2) == 0) {
        json->length = json->length / 2 - 1;
        for (size_t i = 0; i < json->length; i++) {
            unsigned char low = text[2 * i + 2 + !little], high = text[2 * i + 2 + little];
            text[i] = high == 0 && low < 128 ? low : low | 128;
        }
        text[json->length] = '\0';
    } else if (strncmp(json->data, "\xef\xbb\xbf", 3) == 0) {
        memset(text, ' ', 3);
    }
}

/* Appends the token at `text`, and returns its length. A number that Jansson cannot hold (a long
 * integer, 1e999, Python's NaN) goes in quotes, so that it harms no key that is ignored. */
static size_t copy_token(const char *text, hc_text *json) {
    size_t length = strspn(text, "+-.0123456789EINaefinty");
    char *end = NULL;
    errno = 0;
    bool integer = length > 0 && strtoll(text, &end, 10) != 0 && end == text + length;
    bool quote = integer ? errno == ERANGE
                         : length > 0 && !isfinite(strtod(text, &end)) && end == text + length;
    length = HC_MAX(length, 1);
    hc_text_append(json, "\"", quote);
    hc_text_append(json, text, length);
    hc_text_append(json, "\"", quote);
    return length;
}

/* Appends the string that opens at `text`, and returns its length. Bytes past ASCII, which may be
 * in any encoding, are folded onto signs that no key of ours has. */
static size_t copy_string(char *text, size_t room, hc_text *json) {
    size_t length = 1;
    for (; length < room && text[length] != '"'; length += text[length] == '\\' ? 2 : 1)
        if ((unsigned char)text[length] > 127)
            text[length] = (char)('#' + (unsigned char)text[length] % 13);
    length = HC_MIN(length + 1, room);
    hc_text_append(json, text, length);
    return length;
}

/* Copies the text in a form that Jansson reads, if it is modest enough to be parsed. */
static hc_status prepare(hc_text *text, hc_text *json, uint64_t *memory, hc_error *error) {
    int depth = 0, values = 0;
    for (size_t i = 0; i < text->length;) {
        char *next = text->data + i;
        bool opens = *next == '[' || *next == '{';
        depth += opens - (*next == ']' || *next == '}');
        values += opens || *next == ',';
        if (depth > MAX_DEPTH)
            return HC_FAIL(error, HC_LIMIT, "nested past the limit of %d levels", MAX_DEPTH);
        if (values > MAX_VALUES)
            return HC_FAIL(error, HC_LIMIT, "more than the limit of %d values", MAX_VALUES);
        i += *next == '"' ? copy_string(next, text->length - i, json) : copy_token(next, json);
    }
    HC_TRY(hc_text_status(json, error));
    return hc_check_spend(memory, (uint64_t)values * VALUE_BYTES, error);
}

static hc_status decode(const void *bytes, size_t count, hc_text *text, uint64_t *memory,
                        hc_error *error) {
    if (count > HC_MAX_CERTIFICATE_BYTES)
        return fail_length(error);
    bool packed = count >= 2 && memcmp(bytes, "\x1f\x8b", 2) == 0;
    size_t length = count;
    if (packed)
        HC_TRY(gunzip(bytes, count, NULL, &length, error));
    /* At most three copies live at once: the text, and Jansson's buffer and string. */
    HC_TRY(hc_check_spend(memory, count + 3 * length, error));
    if (packed)
        HC_TRY(gunzip(bytes, count, text, &length, error));
    else
        hc_text_append(text, bytes, count);
    HC_TRY(hc_text_status(text, error));
    drop_encoding(text);
    return HC_OK;
}

hc_status hc_certificate_unpack(const void *bytes, size_t count, uint64_t *memory, json_t **root,
                                hc_error *error) {
    hc_text text = {0}, json = {0};
    hc_status status = decode(bytes, count, &text, memory, error);
    if (status == HC_OK)
        status = prepare(&text, &json, memory, error);
    hc_text_clear(&text);
    json_error_t fault;
    *root = status == HC_OK ? json_loadb(hc_text_string(&json), json.length,
                                         JSON_REJECT_DUPLICATES | JSON_ALLOW_NUL, &fault)
                            : NULL;
    hc_text_clear(&json);
    if (*root || status != HC_OK)
        return status;
    /* Jansson names no line when it is memory that failed. */
    return fault.line < 0 ? HC_FAIL_MEMORY(error)
                          : HC_FAIL(error, HC_BAD_INPUT, "line %d: not a certificate in JSON: %s",
                                    fault.line, fault.text);
}
