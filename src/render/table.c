/* The formats with one row a cell. */
#include "render/table.h"

#include "base/memory.h"

#include "bounds/build.h"
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { COLUMN_Q, COLUMN_N, COLUMN_R, COLUMN_VALUES, COLUMN_SOURCES = COLUMN_VALUES + HC_SIDES };
enum { COLUMNS = COLUMN_SOURCES + HC_SIDES, FIELD_SIZE = 2 * HC_NAME_SIZE };

typedef struct row {
    char field[COLUMNS][FIELD_SIZE];
} row;

hc_table_side hc_view_entry(const hc_view *view, const hc_cell *cell, hc_side side) {
    hc_shape shape = hc_shape_of(cell);
    return hc_table_entry(view->table, &shape, side, view->published);
}

uint64_t hc_view_constructible(const hc_view *view, const hc_cell *cell) {
    hc_shape shape = hc_shape_of(cell);
    uint64_t size;
    if (hc_graph_find(&view->in_hand->closure.graph, &shape) >= 0)
        return hc_table_entry(view->in_hand, &shape, HC_UPPER, false).value;
    /* A cell outside the ledger whose record is not at hand. */
    return hc_construct_size(cell, NULL, &size, &(hc_error){{0}}) == HC_OK ? size
                                                                           : cell->space.volume;
}

static void mark_sources(const hc_table *table, const hc_bound *bound, bool *used) {
    const hc_tsv *sources = &table->ledger.sources;
    const hc_bound *shown[2];
    hc_bound_premises(&table->closure, bound, shown);
    for (int i = 0; i < 2 && shown[i]; i++)
        mark_sources(table, shown[i], used);
    for (size_t i = 0; bound->claim && i < sources->count; i++)
        used[i] |= strcmp(sources->rows[i].field[HC_SOURCE_NAME], bound->claim->source) == 0;
}

void hc_render_sources(const hc_view *view, const char *prefix, hc_text *out) {
    const hc_tsv *sources = &view->table->ledger.sources;
    bool *used = hc_allocate(sources->count, sizeof *used);
    out->failed |= !used;
    for (size_t i = 0; used && i < view->count; i++)
        for (hc_side side = HC_LOWER; side < HC_SIDES; side++)
            mark_sources(view->table, hc_view_entry(view, view->cells + i, side).bound, used);
    for (size_t i = 0; used && i < sources->count; i++)
        if (used[i])
            hc_text_print(out, "%s%s: %s\n", prefix, sources->rows[i].field[HC_SOURCE_NAME],
                          sources->rows[i].field[HC_SOURCE_REFERENCE]);
    hc_text_print(out, "%sPublished bounds are those known to the ledger on %s.\n", prefix,
                  HC_LEDGER_DATE);
    free(used);
}

/* Row 0 is the header. Returns whether it has a bound that beats the published ones. */
static bool fill_row(const hc_view *view, size_t index, row *line) {
    if (index == 0) {
        *line = (row){{"q", "n", "R", "lower", "upper", "lower source", "upper source"}};
        return false;
    }
    const hc_cell *cell = view->cells + index - 1;
    bool own = false;
    hc_space_alphabets(&cell->space, line->field[COLUMN_Q]);
    snprintf(line->field[COLUMN_N], FIELD_SIZE, "%d", cell->space.n);
    snprintf(line->field[COLUMN_R], FIELD_SIZE, "%d", cell->R);
    for (hc_side side = HC_LOWER; side < HC_SIDES; side++) {
        hc_table_side entry = hc_view_entry(view, cell, side);
        own |= entry.own;
        snprintf(line->field[COLUMN_VALUES + side], FIELD_SIZE, "%s%" PRIu64, entry.own ? "*" : "",
                 entry.value);
        snprintf(line->field[COLUMN_SOURCES + side], FIELD_SIZE, "%s%s%.9s (%s)", entry.source,
                 *entry.key ? " " : "", entry.key, hc_evidence_name(entry.evidence));
    }
    return own;
}

void hc_render_text(const hc_view *view, hc_text *out) {
    int widths[COLUMNS] = {0};
    bool own = false;
    row line;
    for (size_t i = 0; i <= view->count; i++) {
        own |= fill_row(view, i, &line);
        for (int column = 0; column < COLUMNS - 1; column++)
            widths[column] = HC_MAX(widths[column], (int)strlen(line.field[column]));
    }
    for (size_t i = 0; i <= view->count; i++) {
        fill_row(view, i, &line);
        for (int column = 0; column < COLUMNS; column++)
            hc_text_print(out, "%*s%s", column < COLUMN_SOURCES ? widths[column] : -widths[column],
                          line.field[column], column < COLUMNS - 1 ? "  " : "\n");
    }
    hc_text_print(out, "\n%s", own ? "* stronger than any published bound in the ledger\n" : "");
    hc_render_sources(view, "", out);
}

/* Only a path can start like a spreadsheet's formula, and ./ keeps its meaning. */
static void print_csv_field(const char *text, const char *after, hc_text *out) {
    const char *quote = strpbrk(text, ",\"\r\n") ? "\"" : "";
    hc_text_print(out, "%s%s", quote, *text && strchr("=+-@\t\r", *text) ? "./" : "");
    for (; *text; text++)
        hc_text_append(out, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
    hc_text_print(out, "%s%s", quote, after);
}

void hc_render_csv(const hc_view *view, hc_text *out) {
    hc_text_print(
        out, "q,n,R,lower,upper,lower_source,upper_source,lower_key,upper_key,"
             "lower_standing,upper_standing,lower_file,upper_file,listed,upper_constructible\n");
    for (const hc_cell *cell = view->cells; cell < view->cells + view->count; cell++) {
        hc_table_side lower = hc_view_entry(view, cell, HC_LOWER);
        hc_table_side upper = hc_view_entry(view, cell, HC_UPPER);
        const char *fields[] = {lower.source,
                                upper.source,
                                lower.key,
                                upper.key,
                                hc_evidence_name(lower.evidence),
                                hc_evidence_name(upper.evidence),
                                lower.file,
                                upper.file,
                                upper.listed ? "true" : "false"};
        char alphabets[HC_NAME_SIZE];
        print_csv_field(hc_space_alphabets(&cell->space, alphabets), ",", out);
        hc_text_print(out, "%d,%d,%" PRIu64 ",%" PRIu64 ",", cell->space.n, cell->R, lower.value,
                      upper.value);
        for (size_t i = 0; i < HC_COUNT(fields); i++)
            print_csv_field(fields[i] ? fields[i] : "", ",", out);
        hc_text_print(out, "%" PRIu64 "\n", hc_view_constructible(view, cell));
    }
}

static void print_latex_field(const char *text, hc_text *out) {
    bool own = *text == '*';
    hc_text_print(out, "%s", own ? "\\textbf{" : "");
    for (text += own; *text; text++) {
        if (*text == '\\')
            hc_text_print(out, "\\textbackslash{}");
        else if (strchr("&%$#_{}^~", *text))
            hc_text_print(out, "\\%c{}", *text);
        else
            hc_text_append(out, text, 1);
    }
    hc_text_print(out, "%s", own ? "}" : "");
}

void hc_render_latex(const hc_view *view, hc_text *out) {
    hc_text_print(out, "%% Needs \\usepackage{longtable}. Bold bounds beat the published ones.\n");
    hc_render_sources(view, "% ", out);
    hc_text_print(out, "\\begin{longtable}{rrrrrp{0.24\\linewidth}p{0.24\\linewidth}}\n"
                       "$q$ & $n$ & $R$ & lower & upper & lower source & upper source \\\\\n"
                       "\\hline\n\\endhead\n");
    for (size_t i = 1; i <= view->count; i++) {
        row line;
        fill_row(view, i, &line);
        for (int column = 0; column < COLUMNS; column++) {
            print_latex_field(line.field[column], out);
            hc_text_print(out, "%s", column < COLUMNS - 1 ? " & " : " \\\\\n");
        }
    }
    hc_text_print(out, "\\end{longtable}\n");
}
