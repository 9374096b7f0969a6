#include "bounds/known.h"

#include "base/memory.h"
#include "bounds/table.h"
#include "formats/json.h"

#include <inttypes.h>
#include <string.h>

hc_status hc_known_bounds(hc_known *known, const hc_cell *cell, hc_error *error) {
    HC_SCOPED(hc_table) table = {0};
    HC_TRY(hc_table_open(&table, NULL, cell, error));
    hc_shape shape = hc_shape_of(cell);
    known->cell = *cell;
    for (int i = 0; i < 2 * HC_SIDES; i++) {
        hc_range *range = i < HC_SIDES ? &known->best : &known->published;
        hc_table_side entry =
            hc_table_entry(&table, &shape, (hc_side)(i % HC_SIDES), i >= HC_SIDES);
        range->value[i % HC_SIDES] = entry.value;
        memcpy(range->source[i % HC_SIDES], entry.source, HC_NAME_SIZE);
        known->listed = entry.listed;
    }
    return HC_OK;
}

json_t *hc_known_report(const hc_known *known, hc_side side, json_t *report) {
    return hc_json_with(report, "{s:o,s:s,s:o,s:s,s:b}", "best_known",
                        hc_json_size(known->best.value[side]), "best_known_source",
                        known->best.source[side], "best_published",
                        hc_json_size(known->published.value[side]), "best_published_source",
                        known->published.source[side], "listed", known->listed);
}

static void describe_range(const char *label, const hc_cell *cell, const hc_range *range,
                           hc_text *text) {
    char name[HC_NAME_SIZE];
    hc_text_print(text, "  %s %" PRIu64 " <= %s <= %" PRIu64 " (%s; %s)\n", label,
                  range->value[HC_LOWER], hc_cell_name(cell, name), range->value[HC_UPPER],
                  range->source[HC_LOWER], range->source[HC_UPPER]);
}

static void compare(const hc_known *known, hc_side side, uint64_t value, hc_text *text) {
    uint64_t best = known->best.value[side], published = known->published.value[side];
    uint64_t gap = HC_MAX(value, best) - HC_MIN(value, best);
    if (value == known->best.value[side == HC_UPPER ? HC_LOWER : HC_UPPER])
        hc_text_print(text, "  this is optimal\n");
    else if (!known->listed)
        return;
    else if (hc_side_better(side, value, best))
        hc_text_print(text, "  this is %" PRIu64 " better than any bound that hamcover knows of\n",
                      gap);
    else if (hc_side_better(side, value, published))
        hc_text_print(text, "  this is %" PRIu64 " better than the best published bound\n",
                      HC_MAX(value, published) - HC_MIN(value, published));
    else if (gap == 0)
        hc_text_print(text, "  this matches the best known bound\n");
    else
        hc_text_print(text, "  this is %" PRIu64 " short of the best known bound\n", gap);
}

void hc_known_describe(const hc_known *known, hc_side side, uint64_t value, hc_text *text) {
    if (known->listed)
        describe_range("published:   ", &known->cell, &known->published, text);
    else
        hc_text_print(text, "  we know no published bound for this cell\n");
    if (!known->listed ||
        memcmp(known->best.value, known->published.value, sizeof known->best.value) != 0)
        describe_range(known->listed ? "with records:" : "by the rules:", &known->cell,
                       &known->best, text);
    if (value > 0)
        compare(known, side, value, text);
}
