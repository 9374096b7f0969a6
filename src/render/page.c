/* One web page that needs no other file: page.html with the style, the script and the data. */
#include "formats/json.h"
#include "render/table.h"

#include <inttypes.h>
#include <string.h>

extern const char hc_embedded_page_html[], hc_embedded_page_css[];
extern const char hc_embedded_page_js[], hc_embedded_plots_js[];

/* A script's numbers lose digits past 2^53, so sizes go as text. */
static json_t *size_text(uint64_t size) {
    return json_sprintf("%" PRIu64, size);
}

/* The first claim is the oldest: the ledger starts each side of a cell with Kéri's. */
static json_t *oldest_claim(const hc_table *table, const hc_shape *shape, hc_side side) {
    const hc_claim_list *claims = &table->ledger.claims;
    for (const hc_claim *claim = claims->items; claim < claims->items + claims->count; claim++)
        if (claim->side == side && claim->shape.n == shape->n && !claim->file &&
            hc_shape_equal(&claim->shape, shape))
            return size_text(claim->value);
    return json_null();
}

static json_t *side_json(const hc_view *view, const hc_cell *cell, hc_side side) {
    hc_shape shape = hc_shape_of(cell);
    hc_table_side entry = hc_view_entry(view, cell, side);
    return json_pack("{s:o,s:o,s:o,s:b}", "value", size_text(entry.value), "published",
                     size_text(hc_table_entry(view->table, &shape, side, true).value), "oldest",
                     oldest_claim(view->table, &shape, side), "own", entry.own);
}

static json_t *page_data(const hc_view *view) {
    const hc_tsv *tsv = &view->table->ledger.sources;
    json_t *cells = json_array(), *sources = json_object();
    int failed = 0;
    for (const hc_cell *cell = view->cells; cell < view->cells + view->count; cell++)
        failed |= json_array_append_new(
            cells, hc_json_merge(hc_render_json(view, cell, true),
                                 json_pack("{s:o,s:o,s:o,s:o}", "constructible",
                                           size_text(hc_view_constructible(view, cell)), "lower",
                                           side_json(view, cell, HC_LOWER), "upper",
                                           side_json(view, cell, HC_UPPER), "sphere",
                                           size_text(hc_cell_sphere_bound(cell)))));
    for (const hc_tsv_row *row = tsv->rows; row < tsv->rows + tsv->count; row++)
        failed |= json_object_set_new(sources, row->field[HC_SOURCE_NAME],
                                      json_string(row->field[HC_SOURCE_REFERENCE]));
    return json_pack("{s:o,s:o,s:o,s:s}", "cells", cells, "sources", sources, "records",
                     hc_json_text(view->records), "date", failed ? NULL : HC_LEDGER_DATE);
}

/* In JSON a < occurs only within a string, where its escape cannot end the script element. */
static int append_escaped(const char *bytes, size_t count, void *out) {
    for (const char *angle; (angle = memchr(bytes, '<', count)); bytes = angle + 1) {
        hc_text_append(out, bytes, (size_t)(angle - bytes));
        hc_text_print(out, "\\u003c");
        count -= (size_t)(angle + 1 - bytes);
    }
    hc_text_append(out, bytes, count);
    return 0;
}

/* Copies the template up to the mark, and returns what follows that. */
static const char *copy_until(const char *template, const char *mark, hc_text *out) {
    const char *found = strstr(template, mark);
    hc_text_append(out, template, (size_t)(found - template));
    return found + strlen(mark);
}

void hc_render_html(const hc_view *view, hc_text *out) {
    json_t *data = page_data(view);
    const char *rest = copy_until(hc_embedded_page_html, "@STYLE@", out);
    hc_text_print(out, "%s", hc_embedded_page_css);
    rest = copy_until(rest, "@DATA@", out);
    out->failed |= json_dump_callback(data, append_escaped, out, JSON_COMPACT) != 0;
    rest = copy_until(rest, "@SCRIPT@", out);
    hc_text_print(out, "%s%s%s", hc_embedded_page_js, hc_embedded_plots_js, rest);
    json_decref(data);
}
