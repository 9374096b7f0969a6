/* Counts the ledger's cells where hc_construct reaches the published bound:
 *
 *     bench_construct_reach [STORE]
 *
 * A cell is built only if the planned size falls short, since an amalgamated sum may still do. */
#include "bounds/build.h"
#include "bounds/table.h"

#include <stdio.h>

/* No amalgamated sum is larger. */
enum { MOST_WORDS = 1 << 20 };

static hc_status count_cells(const hc_table *known, const hc_table *planned, hc_store *store,
                             hc_error *error) {
    size_t by_plan = 0, by_building = 0;
    for (const hc_shape *shape = known->cells; shape < known->cells + known->count; shape++) {
        uint64_t published = hc_table_entry(known, shape, HC_UPPER, true).value;
        if (hc_table_entry(planned, shape, HC_UPPER, false).value <= published) {
            by_plan++;
        } else if (published <= MOST_WORDS) {
            hc_cell cell = hc_shape_cell(shape);
            hc_construction built = {0};
            hc_status status = hc_construct(&cell, store, &store->run, &built, error);
            by_building += status == HC_OK && built.code.size <= published;
            hc_construction_clear(&built);
            HC_TRY(status);
        }
    }
    printf("%zu of %zu cells, %zu of them by amalgamation or merging\n", by_plan + by_building,
           known->count, by_building);
    return HC_OK;
}

int main(int argc, char **argv) {
    hc_store store = {.run = hc_run_default()};
    hc_table known = {0}, planned = {0};
    hc_error error;
    store.run.threads = 1;
    bool done = (argc < 2 || hc_store_open(&store, argv[1], false, &error) == HC_OK) &&
                hc_table_open(&known, NULL, NULL, &error) == HC_OK &&
                hc_table_open_constructible(&planned, &store, NULL, &error) == HC_OK &&
                count_cells(&known, &planned, &store, &error) == HC_OK;
    if (!done)
        fprintf(stderr, "%s\n", error.message);
    hc_table_clear(&known);
    hc_table_clear(&planned);
    hc_store_clear(&store);
    return !done;
}
