/* The state of a table in a few numbers. */
#include "base/real.h"
#include "formats/json.h"
#include "render/table.h"

typedef struct counts {
    int cells, exact, in_hand, records[HC_SIDES];
    double gap, gain[HC_SIDES]; /* sums of logarithms */
} counts;

static void count_cell(counts *sum, const hc_view *view, const hc_cell *cell) {
    hc_shape shape = hc_shape_of(cell);
    hc_table_side best[HC_SIDES];
    uint64_t published[HC_SIDES];
    for (hc_side side = HC_LOWER; side < HC_SIDES; side++) {
        best[side] = hc_view_entry(view, cell, side);
        published[side] = hc_table_entry(view->table, &shape, side, true).value;
        double ratio = hc_log((double)published[side] / (double)best[side].value);
        sum->records[side] += best[side].own;
        sum->gain[side] += !best[side].own ? 0 : side == HC_UPPER ? ratio : -ratio;
    }
    sum->cells++;
    sum->exact += best[HC_LOWER].value == best[HC_UPPER].value;
    sum->in_hand += hc_view_constructible(view, cell) <= published[HC_UPPER];
    sum->gap += hc_log((double)best[HC_UPPER].value / (double)best[HC_LOWER].value);
}

static json_t *report(const counts *sum, const char *title, hc_text *out) {
    hc_text_print(out, "%-8s %6d %6d %8d %6d %6.2f %6d %6.2f %8.2f\n", title, sum->cells,
                  sum->exact, sum->in_hand, sum->records[HC_UPPER], sum->gain[HC_UPPER],
                  sum->records[HC_LOWER], sum->gain[HC_LOWER], sum->gap);
    return json_pack("{s:i,s:i,s:i,s:i,s:i,s:f,s:f,s:f}", "cells", sum->cells, "exact", sum->exact,
                     "in_hand", sum->in_hand, "upper_records", sum->records[HC_UPPER],
                     "lower_records", sum->records[HC_LOWER], "upper_gain", sum->gain[HC_UPPER],
                     "lower_gain", sum->gain[HC_LOWER], "log_gap", sum->gap);
}

json_t *hc_render_summary(const hc_view *view, hc_text *out) {
    counts uniform = {0}, mixed = {0}, all = {0};
    for (const hc_cell *cell = view->cells; cell < view->cells + view->count; cell++) {
        count_cell(hc_space_uniform(&cell->space) ? &uniform : &mixed, view, cell);
        count_cell(&all, view, cell);
    }
    hc_text_print(out, "%-8s %6s %6s %8s %6s %6s %6s %6s %8s\n", "", "cells", "exact", "in hand",
                  "upper", "gain", "lower", "gain", "gap");
    json_t *of_uniform = report(&uniform, "uniform", out), *of_mixed = report(&mixed, "mixed", out);
    json_t *object = hc_json_with(report(&all, "all", out), "{s:o,s:o}", "uniform", of_uniform,
                                  "mixed", of_mixed);
    hc_text_print(out,
                  "\nin hand: construct gives a code of the best published size, or a smaller one\n"
                  "upper, lower: our records; gain: the sum of their |log(published/ours)|\n"
                  "gap: the sum of log(upper/lower)\n");
    return object;
}
