/* A cell as JSON, with the derivation of each side as a tree. The text and the page show that. */
#include "formats/json.h"
#include "render/table.h"

#include <inttypes.h>
#include <stdio.h>

/* The table gives a bound of 2^63 as a string. */
static json_t *bound_json(uint64_t value) {
    return value > INT64_MAX ? json_sprintf("%" PRIu64, value) : hc_json_size(value);
}

static json_t *claim_note(const hc_table *table, const hc_claim *claim) {
    bool inherited;
    const char *meaning = hc_ledger_meaning(&table->ledger, claim, &inherited);
    if (claim->file)
        return hc_json_text(claim->file);
    return *claim->key ? json_sprintf("key %s%s%s", claim->key, *meaning ? ", " : "", meaning)
                       : json_string("");
}

static json_t *statement(const hc_shape *shape, hc_side side, uint64_t value) {
    char name[HC_NAME_SIZE];
    return json_sprintf("%s %s %" PRIu64, hc_shape_name(shape, name),
                        side == HC_LOWER ? ">=" : "<=", value);
}

static json_t *claim_json(const hc_table *table, const hc_claim *claim) {
    return json_pack("{s:o,s:s,s:o,s:[]}", "bound",
                     statement(&claim->shape, claim->side, claim->value), "source", claim->source,
                     "note", claim_note(table, claim), "from");
}

static json_t *derivation(const hc_table *table, const hc_bound *bound) {
    const hc_closure *closure = &table->closure;
    if (bound->claim)
        return claim_json(table, bound->claim);
    const hc_bound *shown[2];
    hc_bound_premises(closure, bound, shown);
    json_t *premises = json_array();
    for (int i = 0; i < 2 && shown[i]; i++)
        premises = hc_json_push(premises, derivation(table, shown[i]));
    hc_wording reason = hc_bound_reason(closure, bound);
    return json_pack("{s:o,s:s,s:s,s:o}", "bound",
                     statement(hc_bound_shape(closure, bound), bound->side, bound->value), "source",
                     reason.name, "note", reason.statement, "from", premises);
}

/* The claims on the cell that neither side is taken from. */
static json_t *other_claims(const hc_view *view, const hc_cell *cell,
                            const hc_table_side *entries) {
    const hc_claim_list *claims = &view->table->ledger.claims;
    hc_shape shape = hc_shape_of(cell);
    json_t *others = json_array();
    for (const hc_claim *claim = claims->items; claim < claims->items + claims->count; claim++)
        if (claim->shape.R == shape.R && claim->shape.n == shape.n &&
            claim != entries[claim->side].bound->claim && !(view->published && claim->file) &&
            hc_shape_equal(&claim->shape, &shape))
            others = hc_json_push(others, claim_json(view->table, claim));
    return others;
}

json_t *hc_render_json(const hc_view *view, const hc_cell *cell, bool explain) {
    const hc_table_side entries[] = {hc_view_entry(view, cell, HC_LOWER),
                                     hc_view_entry(view, cell, HC_UPPER)};
    const hc_table_side *lower = entries + HC_LOWER, *upper = entries + HC_UPPER;
    json_t *row = hc_json_merge(
        hc_json_cell(cell),
        json_pack("{s:o,s:o,s:s,s:s,s:s,s:s,s:s,s:s,s:o,s:o}", "lower", bound_json(lower->value),
                  "upper", bound_json(upper->value), "lower_source", lower->source, "upper_source",
                  upper->source, "lower_key", lower->key, "upper_key", upper->key, "lower_standing",
                  hc_evidence_name(lower->evidence), "upper_standing",
                  hc_evidence_name(upper->evidence), "lower_file", hc_json_text(lower->file),
                  "upper_file", hc_json_text(upper->file)));
    row = hc_json_merge(row, json_pack("{s:b}", "listed", upper->listed));
    if (view->in_hand)
        row = hc_json_with(row, "{s:o}", "upper_constructible",
                           bound_json(hc_view_constructible(view, cell)));
    if (!explain)
        return row;
    return hc_json_merge(row, json_pack("{s:o,s:o,s:o}", "lower_derivation",
                                        derivation(view->table, lower->bound), "upper_derivation",
                                        derivation(view->table, upper->bound), "other_claims",
                                        other_claims(view, cell, entries)));
}

static const char *text_of(const json_t *node, const char *key) {
    return json_string_value(json_object_get(node, key));
}

/* `stem` continues the branches above, and `branch` joins this node to them. */
static void print_tree(const json_t *node, const char *stem, const char *branch, hc_text *out) {
    const char *note = text_of(node, "note");
    hc_text_print(out, "%s%s%s  %s%s%s\n", stem, branch, text_of(node, "bound"),
                  text_of(node, "source"), *note ? ": " : "", note);
    hc_text below = {0};
    hc_text_print(&below, "%s%s", stem, *branch == '|' ? "|  " : *branch ? "   " : "");
    const json_t *premises = json_object_get(node, "from");
    for (size_t i = 0, count = json_array_size(premises); i < count; i++)
        print_tree(json_array_get(premises, i), hc_text_string(&below),
                   i + 1 < count ? "|- " : "`- ", out);
    out->failed |= below.failed;
    hc_text_clear(&below);
}

void hc_render_trees(const hc_view *view, hc_text *out) {
    for (size_t i = 0; i < view->count; i++) {
        json_t *row = hc_render_json(view, view->cells + i, true);
        out->failed |= !row;
        if (!row)
            return;
        print_tree(json_object_get(row, "lower_derivation"), "", "", out);
        print_tree(json_object_get(row, "upper_derivation"), "", "", out);
        const json_t *others = json_object_get(row, "other_claims");
        for (size_t k = 0; k < json_array_size(others); k++)
            print_tree(json_array_get(others, k), "also ", "", out);
        hc_text_print(out, "\n");
        json_decref(row);
    }
    hc_render_sources(view, "", out);
}
