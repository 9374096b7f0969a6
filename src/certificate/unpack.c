/* From a file's bytes to JSON of a bounded size. */
#include "certificate/certificate.h"
#include "certificate/check.h"

#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

/* The largest program has under 400,000 multipliers and entries. */
enum { MAX_DEPTH = 16, MAX_VALUES = 500000, GZIP_WINDOW = 16 + MAX_WBITS, CHUNK = 1 << 15 };

static hc_status fail_length(hc_error *error) {
    return HC_FAIL(error, HC_LIMIT, "the certificate is longer than the limit of %d bytes",
                   HC_MAX_CERTIFICATE_BYTES);
}

/* With `text` NULL it only measures, so that a file that swells is refused before it is stored. */
static hc_status gunzip(const unsigned char *bytes, size_t count, hc_text *text, hc_error *error) {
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
    if (total > HC_MAX_CERTIFICATE_BYTES)
        return fail_length(error);
    if (state == Z_MEM_ERROR)
        return HC_FAIL_MEMORY(error);
    return state == Z_STREAM_END
               ? HC_OK
               : HC_FAIL(error, HC_BAD_INPUT, "the gzip data is damaged or cut short");
}

/* Whatever matters in a certificate is ASCII, so other characters of UTF-16 become '?'. */
static void drop_encoding(hc_text *json) {
    unsigned char *text = (unsigned char *)json->data;
    bool little = strncmp(json->data, "\xff\xfe", 2) == 0;
    if (little || strncmp(json->data, "\xfe\xff", 2) == 0) {
        json->length = json->length / 2 - 1;
        for (size_t i = 0; i < json->length; i++) {
            unsigned char low = text[2 * i + 2 + !little], high = text[2 * i + 2 + little];
            text[i] = high == 0 && low < 128 ? low : '?';
        }
        text[json->length] = '\0';
    } else if (strncmp(json->data, "\xef\xbb\xbf", 3) == 0) {
        memset(text, ' ', 3);
    }
}

static hc_status require_modest(const hc_text *json, hc_error *error) {
    int depth = 0, values = 0;
    bool quoted = false;
    for (size_t i = 0; i < json->length; i++) {
        char next = json->data[i];
        if (next == '"') {
            quoted = !quoted;
        } else if (quoted) {
            i += next == '\\';
        } else {
            bool opens = next == '[' || next == '{';
            depth += opens - (next == ']' || next == '}');
            values += opens || next == ',';
            if (depth > MAX_DEPTH)
                return HC_FAIL(error, HC_LIMIT, "nested past the limit of %d levels", MAX_DEPTH);
            if (values > MAX_VALUES)
                return HC_FAIL(error, HC_LIMIT, "more than the limit of %d values", MAX_VALUES);
        }
    }
    return HC_OK;
}

hc_status hc_certificate_unpack(const void *bytes, size_t count, hc_text *json, hc_error *error) {
    if (count > HC_MAX_CERTIFICATE_BYTES)
        return fail_length(error);
    if (count >= 2 && memcmp(bytes, "\x1f\x8b", 2) == 0) {
        HC_TRY(gunzip(bytes, count, NULL, error));
        HC_TRY(gunzip(bytes, count, json, error));
    } else {
        hc_text_append(json, bytes, count);
    }
    HC_TRY(hc_text_status(json, error));
    drop_encoding(json);
    return require_modest(json, error);
}
