#include "table/known.h"

#include "table/table.h"

#include <string.h>

hc_status hc_known_bounds(const hc_cell *cell, bool published, hc_known *known, hc_error *error) {
    hc_table table;
    hc_status status = hc_table_open(&table, NULL, cell, error);
    if (status == HC_OK) {
        hc_shape shape = hc_shape_of(cell);
        hc_entry lower = hc_table_entry(&table, &shape, HC_LOWER, published);
        hc_entry upper = hc_table_entry(&table, &shape, HC_UPPER, published);
        *known = (hc_known){.lower = lower.value, .upper = upper.value, .listed = upper.listed};
        memcpy(known->lower_source, lower.source, HC_NAME_SIZE);
        memcpy(known->upper_source, upper.source, HC_NAME_SIZE);
    }
    hc_table_clear(&table);
    return status;
}
