#include "stores.h"

#include "console.h"

#include <math.h>

static void report_problem(void *data, const char *problem) {
    (void)data;
    console_note("%s", problem);
}

hc_status stores_open(hc_store *store, const arguments *given, bool shipped, hc_error *error) {
    *store = (hc_store){.run = given->run, .report = report_problem};
    const char *folder = arguments_text(given, "--store", NULL);
    if (folder)
        HC_TRY(hc_store_open(store, folder, false, error));
    return shipped ? hc_store_open_shipped(store, error) : HC_OK;
}

hc_status stores_create(hc_store *store, const arguments *given, hc_error *error) {
    *store = (hc_store){.run = given->run, .report = report_problem};
    store->run.deadline = INFINITY;
    store->run.stop = NULL;
    return hc_store_open(store, arguments_text(given, "--store", ""), true, error);
}
