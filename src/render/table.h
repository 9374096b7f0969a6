/* Some cells of a table, as text, CSV, LaTeX, JSON or a web page. */
#pragma once

#include "bounds/table.h"

typedef struct hc_view {
    const hc_table *table;
    const hc_cell *cells;
    size_t count;
    bool published;
    const char *records;     /* the folder that the page's links to hamcover's records lead to */
    const hc_table *in_hand; /* NULL, or of hc_table_open_in_hand with the same focus */
} hc_view;

hc_table_side hc_view_entry(const hc_view *view, const hc_cell *cell, hc_side side);

/* The size that hc_construct gives. The view has a table of the codes in hand. */
uint64_t hc_view_constructible(const hc_view *view, const hc_cell *cell);

/* Counts over the view's cells: as JSON, NULL without memory, and in sentences. */
json_t *hc_render_summary(const hc_view *view, hc_text *out);

/* Each appends to `out`. */
void hc_render_text(const hc_view *view, hc_text *out);
void hc_render_trees(const hc_view *view, hc_text *out);
void hc_render_csv(const hc_view *view, hc_text *out);
void hc_render_latex(const hc_view *view, hc_text *out);
void hc_render_html(const hc_view *view, hc_text *out);

/* One cell, with the derivations if `explain`. NULL without memory. */
json_t *hc_render_json(const hc_view *view, const hc_cell *cell, bool explain);

/* Appends the references of the sources that the view rests on, a line each after `prefix`. */
void hc_render_sources(const hc_view *view, const char *prefix, hc_text *out);
