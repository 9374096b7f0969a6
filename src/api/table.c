#include "api/call.h"

#include "table/table.h"

static bool matches(const hc_query *query, const hc_shape *shape) {
    return !hc_shape_mixed(shape) && (query->q == HC_ANY || query->q == shape->q[0]) &&
           (query->n == HC_ANY || query->n == shape->n) &&
           (query->R == HC_ANY || query->R == shape->R);
}

static const hc_bounds *describe(hc_call *call, const hc_table *table, const hc_shape *shape) {
    hc_entry lower = hc_table_entry(table, shape, HC_LOWER, call->settings.published);
    hc_entry upper = hc_table_entry(table, shape, HC_UPPER, call->settings.published);
    hc_bounds *bounds = hc_call_allocate(call, 1, sizeof *bounds);
    if (bounds)
        *bounds = (hc_bounds){.q = hc_shape_mixed(shape) ? 0 : shape->q[0],
                              .n = shape->n,
                              .R = shape->R,
                              .lower = lower.value,
                              .upper = upper.value,
                              .lower_source = hc_call_string(call, lower.source),
                              .upper_source = hc_call_string(call, upper.source)};
    return bounds;
}

static hc_status look_up(hc_call *call, const hc_query *query, hc_table *table, hc_error *error) {
    bool one = query->alphabets || (query->q != HC_ANY && query->n != HC_ANY && query->R != HC_ANY);
    hc_cell cell;
    if (one)
        HC_TRY(hc_call_cell(call, query, false, &cell, error));
    HC_TRY(hc_table_open(table, &call->store, one ? &cell : NULL, error));
    const hc_bounds **cells = hc_call_allocate(call, table->count + 1, sizeof(const hc_bounds *));
    if (!cells)
        return HC_FAIL_MEMORY(error);
    call->result->cells = cells;
    if (one) {
        hc_shape shape = hc_shape_of(&cell);
        cells[call->result->cell_count++] = describe(call, table, &shape);
    }
    for (size_t i = 0; !one && i < table->count; i++)
        if (matches(query, &table->cells[i]))
            cells[call->result->cell_count++] = describe(call, table, &table->cells[i]);
    return HC_OK;
}

hc_status hc_look_up_bounds(const hc_query *query, const hc_settings *settings, hc_result **result,
                            hc_error *error) {
    hc_call call;
    hc_table table = {0};
    hc_status status = hc_call_begin(&call, settings, error);
    if (status == HC_OK)
        status = look_up(&call, query, &table, error);
    hc_table_clear(&table);
    return hc_call_end(&call, status, result, error);
}
