#include "base/tsv.h"

#include "base/memory.h"

#include <string.h>

static hc_tsv_row split_row(char *text, int line) {
    hc_tsv_row row = {.line = line};
    text[strcspn(text, "\r")] = '\0';
    for (int column = 0; column < HC_TSV_COLUMNS; column++) {
        const char *field = strsep(&text, "\t");
        row.field[column] = field ? field : "";
    }
    return row;
}

hc_status hc_tsv_parse(hc_tsv *tsv, const char *text, hc_error *error) {
    *tsv = (hc_tsv){.text = strdup(text)};
    if (!tsv->text)
        return HC_FAIL_MEMORY(error);
    bool past_header = false;
    char *rest = tsv->text;
    for (int line = 1; rest; line++) {
        hc_tsv_row row = split_row(strsep(&rest, "\n"), line);
        if (*row.field[0] == '\0' || *row.field[0] == '#')
            continue;
        if (!hc_reserve(&tsv->rows, &tsv->capacity, tsv->count + 1, sizeof row))
            return HC_FAIL_MEMORY(error);
        if (past_header)
            tsv->rows[tsv->count++] = row;
        past_header = true;
    }
    return HC_OK;
}

void hc_tsv_clear(hc_tsv *tsv) {
    free(tsv->text);
    free(tsv->rows);
    *tsv = (hc_tsv){0};
}
