/* The command `table`. Without a format it only fills in the cells of the result. */
#include "render/table.h"
#include "jobs/call.h"

#include <string.h>

/* How far the ledger goes for its largest alphabets, and so a listing of one beyond them. */
enum { USUAL_LENGTH = 8 };

typedef struct table_job {
    hc_call *call;
    hc_store store;
    hc_table table, in_hand;
    hc_cell focus; /* has a space if the table has one */
    hc_cell *cells;
    size_t count, capacity;
    hc_cell asked; /* has a space if the query tells one */
} table_job;

static void table_job_clear(table_job *job) {
    free(job->cells);
    hc_table_clear(&job->table);
    hc_table_clear(&job->in_hand);
    hc_store_clear(&job->store);
}

static bool matches(const table_job *job, const hc_shape *shape) {
    const hc_query *query = &job->call->query;
    if ((query->n != HC_ANY && shape->n != query->n) ||
        (query->R != HC_ANY && shape->R != query->R))
        return false;
    if (!query->alphabets)
        return query->q == HC_ANY || (!hc_shape_mixed(shape) && shape->q[0] == query->q);
    hc_shape wanted = hc_shape_of(&(hc_cell){job->asked.space, shape->R});
    return hc_shape_equal(shape, &wanted);
}

static hc_status add_cell(table_job *job, hc_cell cell, hc_error *error) {
    if (!hc_reserve(&job->cells, &job->capacity, job->count + 1, sizeof cell))
        return HC_FAIL_MEMORY(error);
    job->cells[job->count++] = cell;
    return HC_OK;
}

/* The whole store is verified by now, so a table with a focus may be asked about its parts. */
static hc_status select_outside(table_job *job, hc_error *error) {
    const hc_query *query = &job->call->query;
    hc_cell widest = job->asked;
    if (query->n == HC_ANY)
        HC_TRY(hc_space_init_uniform(&widest.space, query->q, USUAL_LENGTH, error));
    widest.R = widest.space.n - 1;
    hc_shape shape = hc_shape_of(&widest);
    hc_table_clear(&job->table);
    job->focus = widest;
    HC_TRY(hc_table_open(&job->table, &job->store, &widest, error));
    for (int n = query->n == HC_ANY ? 1 : query->n; n <= shape.n; n++)
        for (int R = 0; R < n; R++)
            if (query->R == HC_ANY ? R > 0 : R == query->R) {
                hc_shape part = hc_shape_part(&shape, 0, n, R);
                HC_TRY(add_cell(job, hc_shape_cell(&part), error));
            }
    return HC_OK;
}

static bool has_file(const hc_store *store, const hc_shape *shape) {
    for (size_t i = 0; i < store->count; i++)
        if (store->files[i]->verdict == HC_SOUND &&
            hc_stored_matches(store->files[i], shape, HC_SIDES))
            return true;
    return false;
}

static hc_status select_cells(table_job *job, hc_error *error) {
    const hc_query *query = &job->call->query;
    const hc_settings *settings = &job->call->settings;
    bool has_alphabet = query->alphabets || query->q != HC_ANY;
    if (has_alphabet && query->n != HC_ANY)
        HC_TRY(hc_call_cell(job->call, true, &job->asked, error));
    if (job->asked.space.n > 0 && query->R != HC_ANY) {
        HC_TRY(add_cell(job, job->asked, error));
        job->focus = job->asked;
        return hc_table_open(&job->table, &job->store, job->cells, error);
    }
    HC_TRY(hc_table_open(&job->table, &job->store, NULL, error));
    for (const hc_shape *shape = job->table.cells; shape < job->table.cells + job->table.count;
         shape++)
        if (matches(job, shape) && (!settings->verify_store || has_file(&job->store, shape)))
            HC_TRY(add_cell(job, hc_shape_cell(shape), error));
    if (job->count > 0 || settings->verify_store || !settings->format)
        return HC_OK;
    if (has_alphabet)
        HC_TRY(select_outside(job, error));
    return job->count > 0
               ? HC_OK
               : HC_FAIL(error, HC_BAD_INPUT,
                         "no cell of the ledger matches: for one outside it, give -q, -n and -R");
}

static hc_status verify_store(table_job *job, hc_error *error) {
    hc_store *store = &job->store;
    HC_TRY(hc_call_store(job->call, !job->call->settings.store, store, error));
    if (store->folder_count == 0)
        return HC_FAIL(error, HC_IO, "the shipped records were not found: give --store");
    store->anew = true;
    HC_TRY(hc_store_verify(store, NULL, HC_SIDES, error));
    size_t sound = 0;
    for (size_t i = 0; i < store->count; i++)
        sound += store->files[i]->verdict == HC_SOUND;
    hc_run_note(&store->run, "%s: %zu verified, %zu rejected", store->folders[0], sound,
                store->problems);
    return HC_OK;
}

/* An hc_bounds cannot name mixed alphabets, so it lists such a cell only to whoever named it. */
static void fill_in(hc_call *call, const hc_view *view) {
    const hc_bounds **cells = hc_call_allocate(call, view->count + 1, sizeof(const hc_bounds *));
    hc_bounds *bounds = hc_call_allocate(call, view->count + 1, sizeof *bounds);
    call->result->cells = cells;
    for (const hc_cell *cell = view->cells; cells && bounds && cell < view->cells + view->count;
         cell++) {
        if (!hc_space_uniform(&cell->space) && !call->query.alphabets)
            continue;
        hc_table_side lower = hc_view_entry(view, cell, HC_LOWER),
                      upper = hc_view_entry(view, cell, HC_UPPER);
        *bounds = (hc_bounds){hc_space_uniform(&cell->space),
                              cell->space.n,
                              HC_MIN(cell->R, cell->space.n),
                              lower.value,
                              upper.value,
                              hc_call_string(call, lower.source),
                              hc_call_string(call, upper.source)};
        cells[call->result->cell_count++] = bounds++;
    }
}

/* Links are relative if the shipped records are in the current folder, or nowhere. */
static const char *records_folder(char shipped[HC_PATH_SIZE]) {
    char here[HC_PATH_SIZE];
    if (!hc_store_find_shipped(shipped) || (realpath("records", here) && !strcmp(here, shipped)))
        return "records";
    return shipped;
}

/* The table has already told what is wrong with the user's store. */
static hc_status open_in_hand(table_job *job, hc_error *error) {
    HC_SCOPED(hc_store) store = {.run = job->call->run};
    store.run.note = NULL;
    store.run.progress = NULL;
    if (job->call->settings.store && !job->call->settings.published)
        HC_TRY(hc_store_open(&store, job->call->settings.store, false, error));
    HC_TRY(hc_store_open_shipped(&store, error));
    return hc_table_open_in_hand(&job->in_hand, &store, job->focus.space.n > 0 ? &job->focus : NULL,
                                 error);
}

static hc_status render(hc_call *call, const hc_view *view, hc_error *error) {
    const hc_settings *settings = &call->settings;
    if (settings->summary && !hc_call_wants(call, "json") && !hc_call_wants(call, "text"))
        return HC_FAIL(error, HC_BAD_INPUT, "--summary needs text or --json, not %.20s",
                       settings->format);
    if (settings->summary)
        hc_call_report(call,
                       hc_render_summary(view, hc_call_wants(call, "json") ? &call->summary
                                                                           : &call->document));
    else if (hc_call_wants(call, "json"))
        for (size_t i = 0; i < view->count; i++)
            hc_call_report(call, hc_render_json(view, view->cells + i, settings->explain));
    else if (hc_call_wants(call, "text"))
        (settings->explain ? hc_render_trees : hc_render_text)(view, &call->document);
    else if (hc_call_wants(call, "html"))
        hc_render_html(view, &call->document);
    else if (settings->explain)
        return HC_FAIL(error, HC_BAD_INPUT, "--explain needs text, html or --json, not %.20s",
                       settings->format);
    else if (hc_call_wants(call, "csv") || hc_call_wants(call, "latex"))
        (hc_call_wants(call, "csv") ? hc_render_csv : hc_render_latex)(view, &call->document);
    else
        return HC_FAIL(error, HC_BAD_INPUT, "a table has no format '%.20s'", settings->format);
    return HC_OK;
}

static hc_status look_up(hc_call *call, hc_error *error) {
    const hc_settings *settings = &call->settings;
    HC_SCOPED(table_job) job = {.call = call, .store.run = call->run};
    if (settings->verify_store)
        HC_TRY(verify_store(&job, error));
    else if (!settings->published)
        HC_TRY(hc_call_store(call, false, &job.store, error));
    HC_TRY(select_cells(&job, error));
    char shipped[HC_PATH_SIZE];
    hc_view view = {&job.table, job.cells, job.count, settings->published, records_folder(shipped),
                    NULL};
    if (settings->format &&
        (settings->summary || !(hc_call_wants(call, "text") || hc_call_wants(call, "latex")))) {
        HC_TRY(open_in_hand(&job, error));
        view.in_hand = &job.in_hand;
    }
    fill_in(call, &view);
    call->result->success = !settings->verify_store || job.store.problems == 0;
    return settings->format ? render(call, &view, error) : HC_OK;
}

hc_status hc_look_up_bounds(const hc_query *query, const hc_settings *settings, hc_result **result,
                            hc_error *error) {
    return hc_call_run(look_up, query, settings, NULL, result, error);
}
