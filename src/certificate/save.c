/* Writing certificates. None of this is needed to check one. */
#include "certificate/save.h"

#include "base/file.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

enum { GZIP_WINDOW = 16 + MAX_WBITS, CHUNK = 1 << 15 };

const char *hc_certificate_file_name(const hc_cell *cell, uint64_t lower_bound,
                                     char name[HC_NAME_SIZE]) {
    snprintf(name, HC_NAME_SIZE, "K%d_%d_%d_L%" PRIu64 ".json", hc_space_uniform(&cell->space),
             cell->space.n, cell->R, lower_bound);
    return name;
}

void hc_certificate_print_provenance(hc_text *json, const char *command) {
    hc_text_print(json, ",\n\"provenance\":{\"generator\":\"hamcover %s\",\"command\":\"%s\"}",
                  HC_VERSION, command);
}

hc_status hc_certificate_gzip(const void *bytes, size_t count, hc_text *packed, hc_error *error) {
    z_stream stream = {.next_in = bytes, .avail_in = (uInt)count};
    if (deflateInit2(&stream, Z_BEST_COMPRESSION, Z_DEFLATED, GZIP_WINDOW, MAX_MEM_LEVEL,
                     Z_FILTERED) != Z_OK)
        return HC_FAIL_MEMORY(error);
    unsigned char chunk[CHUNK];
    for (int state = Z_OK; state == Z_OK;) {
        stream.next_out = chunk;
        stream.avail_out = CHUNK;
        state = deflate(&stream, Z_FINISH);
        hc_text_append(packed, chunk, CHUNK - stream.avail_out);
    }
    deflateEnd(&stream);
    return hc_text_status(packed, error);
}

hc_status hc_certificate_save(const char *path, const void *json, size_t count, hc_error *error) {
    const char *ending = strrchr(path, '.');
    if (!ending || strcmp(ending, ".gz") != 0)
        return hc_file_save(path, json, count, error);
    hc_text packed = {0};
    hc_status status = hc_certificate_gzip(json, count, &packed, error);
    if (status == HC_OK)
        status = hc_file_save(path, packed.data, packed.length, error);
    hc_text_clear(&packed);
    return status;
}
