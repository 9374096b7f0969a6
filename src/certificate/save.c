/* Writing certificates. None of this is needed to check one. */
#include "certificate/save.h"

#include "base/file.h"
#include "certificate/certificate.h"

#include <inttypes.h>
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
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

static void print_integer(hc_text *json, const char *before, const mpz_t integer) {
    char *digits = malloc(mpz_sizeinbase(integer, 10) + 2);
    if (digits)
        hc_text_print(json, "%s\"%s\"", before, mpz_get_str(digits, 10, integer));
    else
        json->failed = true;
    free(digits);
}

static void print_list(hc_text *json, const char *before, mpz_t *integers, size_t count) {
    hc_text_print(json, "%s[", before);
    for (size_t i = 0; i < count; i++)
        print_integer(json, i ? "," : "", integers[i]);
    hc_text_print(json, "]");
}

static void print_inequality(hc_text *json, const hc_problem *problem, int index) {
    const hc_inequality *inequality = &problem->inequalities[index];
    for (int i = 0; i <= problem->n; i++)
        hc_text_print(json, "%s%" PRId64, i ? "," : "\"lambda\":[", inequality->lambda[i]);
    hc_text_print(json, "],\"beta\":%" PRId64, inequality->beta);
}

static void print_problem(hc_text *json, const hc_problem *problem) {
    hc_text_print(json, "{\"q\":%d,\"n\":%d,\"R\":%d,", problem->q, problem->n, problem->R);
    print_inequality(json, problem, 0);
    for (int i = 1; i < problem->inequality_count; i++) {
        hc_text_print(json, "%s{", i == 1 ? ",\"inequalities\":[" : ",");
        print_inequality(json, problem, i);
        hc_text_print(json, "}%s", i + 1 == problem->inequality_count ? "]" : "");
    }
    if (problem->size_cap > 0)
        hc_text_print(json, ",\"size_cap\":%" PRId64, problem->size_cap);
    hc_text_print(json, "}");
}

/* A command that is not UTF-8 is left out. */
static void print_provenance(hc_text *json, const char *command) {
    json_t *provenance = json_pack("{s:s,s:o*}", "generator", "hamcover " HC_VERSION, "command",
                                   command ? json_string(command) : NULL);
    char *text = provenance ? json_dumps(provenance, JSON_COMPACT) : NULL;
    if (text)
        hc_text_print(json, "%s", text);
    else
        json->failed = true;
    free(text);
    json_decref(provenance);
}

hc_status hc_certificate_format(const hc_certificate *certificate, const char *command,
                                hc_text *json, hc_error *error) {
    hc_text_print(json, "{\"problem\":");
    print_problem(json, &certificate->problem);
    hc_text_print(json, ",\n\"provenance\":");
    print_provenance(json, command);
    hc_text_print(json, ",\n\"claim\":{\"K_lower_bound\":%lu",
                  mpz_get_ui(certificate->claimed_bound));
    print_integer(json, ",\"sdp_bound_num\":", certificate->claimed_numerator);
    print_integer(json, ",\"sdp_bound_den\":", certificate->claimed_denominator);
    print_integer(json, "},\n\"den\":", certificate->denominator);
    print_list(json, ",\n\"dual_lin\":", certificate->multipliers, certificate->multiplier_count);
    hc_text_print(json, ",\n\"dual_psd\":[");
    for (size_t index = 0; index < certificate->matrix_count; index++) {
        size_t order = (size_t)certificate->matrices[index].order;
        hc_text_print(json, "%s\n[", index ? "," : "");
        for (size_t i = 0; i < order; i++)
            print_list(json, i ? "," : "", certificate->matrices[index].entries + i * order, order);
        hc_text_print(json, "]");
    }
    hc_text_print(json, "]}\n");
    return hc_text_status(json, error);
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
