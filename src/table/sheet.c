#include "table/sheet.h"

#include "base/memory.h"

#include <string.h>

static hc_sheet_row split_row(char *text, int line) {
    hc_sheet_row row = {.line = line};
    text[strcspn(text, "\r")] = '\0';
    for (int column = 0; column < HC_SHEET_COLUMNS; column++) {
        const char *field = strsep(&text, "\t");
        row.field[column] = field ? field : "";
    }
    return row;
}

hc_status hc_sheet_parse(hc_sheet *sheet, const char *text, hc_error *error) {
    *sheet = (hc_sheet){.text = strdup(text)};
    if (!sheet->text)
        return HC_FAIL_MEMORY(error);
    bool past_header = false;
    char *rest = sheet->text;
    for (int line = 1; rest; line++) {
        hc_sheet_row row = split_row(strsep(&rest, "\n"), line);
        if (*row.field[0] == '\0' || *row.field[0] == '#')
            continue;
        if (!hc_reserve(&sheet->rows, &sheet->capacity, sheet->count + 1, sizeof row))
            return HC_FAIL_MEMORY(error);
        if (past_header)
            sheet->rows[sheet->count++] = row;
        past_header = true;
    }
    return HC_OK;
}

void hc_sheet_clear(hc_sheet *sheet) {
    free(sheet->text);
    free(sheet->rows);
    *sheet = (hc_sheet){0};
}
