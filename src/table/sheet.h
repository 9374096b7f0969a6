/* The tab-separated files of data/: a header row, then rows; # starts a comment line. */
#pragma once

#include "base/error.h"

#include <stddef.h>

enum { HC_SHEET_COLUMNS = 8 };

typedef struct hc_sheet_row {
    int line;
    const char *field[HC_SHEET_COLUMNS]; /* "" past the last */
} hc_sheet_row;

typedef struct hc_sheet {
    char *text;
    hc_sheet_row *rows;
    size_t count, capacity;
} hc_sheet;

/* Clear the sheet after a failure too. */
hc_status hc_sheet_parse(hc_sheet *sheet, const char *text, hc_error *error);
void hc_sheet_clear(hc_sheet *sheet);
