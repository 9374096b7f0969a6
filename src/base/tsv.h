/* The tab-separated files of data/: a header row, then rows; # starts a comment line. */
#pragma once

#include "base/error.h"

#include <stddef.h>

enum { HC_TSV_COLUMNS = 8 };

typedef struct hc_tsv_row {
    int line;
    const char *field[HC_TSV_COLUMNS]; /* "" past the last */
} hc_tsv_row;

typedef struct hc_tsv {
    char *text;
    hc_tsv_row *rows;
    size_t count, capacity;
} hc_tsv;

/* Clear the tsv after a failure too. */
hc_status hc_tsv_parse(hc_tsv *tsv, const char *text, hc_error *error);
void hc_tsv_clear(hc_tsv *tsv);
