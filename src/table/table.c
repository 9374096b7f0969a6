#include "table/table.h"

#include "base/memory.h"

#include <inttypes.h>

static hc_status fail_conflict(const hc_closure *closure, hc_error *error) {
    const hc_bound *lower = hc_closure_bound(closure, closure->conflict, HC_LOWER, false);
    const hc_bound *upper = hc_closure_bound(closure, closure->conflict, HC_UPPER, false);
    char cell[HC_NAME_SIZE], lower_source[HC_NAME_SIZE], upper_source[HC_NAME_SIZE];
    return HC_FAIL(error, HC_BAD_INPUT,
                   "the bounds of %s conflict: at least %" PRIu64 " (%s), but at most %" PRIu64
                   " (%s)",
                   hc_shape_name(hc_bound_shape(closure, lower), cell), lower->value,
                   hc_bound_source(closure, lower, lower_source), upper->value,
                   hc_bound_source(closure, upper, upper_source));
}

static int compare_shapes(const void *left, const void *right) {
    return hc_shape_compare(left, right);
}

static hc_status list_cells(hc_table *table, hc_error *error) {
    const hc_claims *claims = &table->ledger.claims;
    bool *listed = hc_allocate(table->closure.graph.count, sizeof *listed);
    table->cells = hc_allocate_raw(claims->count, sizeof *table->cells);
    for (size_t i = 0; i < claims->count && listed && table->cells; i++) {
        int node = hc_graph_find(&table->closure.graph, &claims->items[i].shape);
        if (!listed[node])
            table->cells[table->count++] = claims->items[i].shape;
        listed[node] = true;
    }
    bool allocated = listed && table->cells;
    free(listed);
    if (!allocated)
        return HC_FAIL_MEMORY(error);
    qsort(table->cells, table->count, sizeof *table->cells, compare_shapes);
    return HC_OK;
}

hc_status hc_table_open(hc_table *table, struct hc_store *store, const hc_cell *focus,
                        hc_error *error) {
    (void)store;
    *table = (hc_table){0};
    hc_shape shape = focus ? hc_shape_of(focus) : (hc_shape){0};
    HC_TRY(hc_ledger_read(&table->ledger, NULL, NULL, error));
    HC_TRY(hc_closure_init(&table->closure, &table->ledger.claims, focus ? &shape : NULL, error));
    if (table->closure.conflict >= 0)
        return fail_conflict(&table->closure, error);
    return focus ? HC_OK : list_cells(table, error);
}

void hc_table_clear(hc_table *table) {
    hc_closure_clear(&table->closure);
    hc_ledger_clear(&table->ledger);
    free(table->cells);
    *table = (hc_table){0};
}

hc_entry hc_table_entry(const hc_table *table, const hc_shape *shape, hc_side side,
                        bool published) {
    const hc_closure *closure = &table->closure;
    const hc_bound *bound =
        hc_closure_bound(closure, hc_graph_find(&closure->graph, shape), side, published);
    hc_entry entry = {.value = bound->value,
                      .standing = HC_DERIVED,
                      .inherited = bound->rule != HC_RULE_NONE,
                      .own = bound->own,
                      .key = "",
                      .meaning = "",
                      .bound = bound};
    hc_bound_source(closure, bound, entry.source);
    if (bound->claim) {
        entry.file = bound->claim->file;
        entry.standing = entry.file ? HC_VERIFIED : HC_CITED;
        entry.key = bound->claim->key;
        entry.meaning = hc_ledger_meaning(&table->ledger, bound->claim, &entry.inherited);
    }
    return entry;
}

const char *hc_standing_name(hc_standing standing) {
    return standing == HC_CITED ? "cited" : standing == HC_DERIVED ? "derived" : "verified";
}
