/* What a file's name says about its content. */
#pragma once

#include "space/space.h"

typedef struct hc_file_name {
    char alphabets[HC_NAME_SIZE]; /* "6" or "3^4,2^5" */
    int n, R;
    uint64_t size;        /* after _M, or 0 */
    uint64_t lower_bound; /* after _L, or 0 */
    const char *rest;     /* what follows in the path, such as ".txt" or ".json.gz" */
} hc_file_name;

/* Finds K6_8_4_M166, K3^4,2^5_9_2_M48, K13_6_2_L2302 or q6_n8_R4_M166, with or without the last
 * field, in the part of the path after the last slash. False, and `name` zeroed, if none is there.
 */
bool hc_file_name_parse(const char *path, hc_file_name *name);

hc_status hc_file_name_cell(const hc_file_name *name, hc_cell *cell, hc_error *error);
