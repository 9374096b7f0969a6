#include "command.h"
#include "console.h"
#include "stores.h"

#include "base/memory.h"
#include "table/render.h"

#include <string.h>

/* How far the ledger goes for its largest alphabets, and so a listing of one beyond them. */
enum { USUAL_LENGTH = 8 };

static const option table_options[] = {
    {"--published", OPTION_FLAG, NULL, "leave out hamcover's records and the store", 0, 0},
    {"--explain", OPTION_FLAG, NULL, "show how each bound is derived, as a tree", 0, 0},
    {"--store", OPTION_TEXT, "DIR", "count the codes and certificates in this folder", 0, 0},
    {"--verify", OPTION_FLAG, NULL, "verify the whole store, or the shipped records, anew", 0, 0},
    {"--format", OPTION_CHOICE, "text|csv|latex|html", "how to print (default: text)", 0, 0},
    {0}};

typedef struct job {
    hc_store store;
    hc_table table;
    hc_cell *cells;
    size_t count, capacity;
    /* What was asked for: the space has n = 1 if only its alphabet is given, and -1 is any. */
    hc_space space;
    int n, R;
} job;

static hc_status read_filter(job *work, const arguments *given, hc_error *error) {
    const char *alphabets = arguments_text(given, "-q", NULL);
    work->n = arguments_have(given, "-n") ? (int)arguments_integer(given, "-n", 0) : -1;
    work->R = arguments_have(given, "-R") ? (int)arguments_integer(given, "-R", 0) : -1;
    if (!alphabets)
        return HC_OK;
    bool whole = work->n > 0 || strpbrk(alphabets, "^,");
    HC_TRY(hc_space_parse(&work->space, alphabets, whole ? HC_MAX(work->n, 0) : 1, error));
    if (whole)
        work->n = work->space.n;
    return HC_OK;
}

static bool passes(const job *work, const hc_shape *shape) {
    if ((work->n >= 0 && shape->n != work->n) || (work->R >= 0 && shape->R != work->R))
        return false;
    if (work->space.n == 0)
        return true;
    if (work->n < 0)
        return !hc_shape_mixed(shape) && shape->q[0] == work->space.q[0];
    hc_shape wanted = hc_shape_of(&(hc_cell){work->space, shape->R});
    return hc_shape_equal(shape, &wanted);
}

static hc_status add_cell(job *work, hc_cell cell, hc_error *error) {
    if (!hc_reserve(&work->cells, &work->capacity, work->count + 1, sizeof cell))
        return HC_FAIL_MEMORY(error);
    work->cells[work->count++] = cell;
    return HC_OK;
}

/* The whole store is verified by now, so a table with a focus may be asked about its parts. */
static hc_status select_outside(job *work, hc_error *error) {
    hc_cell widest = {work->space, 0};
    if (work->n < 0)
        HC_TRY(hc_space_init_uniform(&widest.space, work->space.q[0], USUAL_LENGTH, error));
    widest.R = widest.space.n - 1;
    hc_shape shape = hc_shape_of(&widest);
    hc_table_clear(&work->table);
    HC_TRY(hc_table_open(&work->table, &work->store, &widest, error));
    for (int n = work->n < 0 ? 1 : work->n; n <= shape.n; n++)
        for (int R = 0; R < n; R++)
            if (work->R < 0 ? R > 0 : R == work->R) {
                hc_shape part = hc_shape_part(&shape, 0, n, R);
                HC_TRY(add_cell(work, hc_shape_cell(&part), error));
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

static hc_status select_cells(job *work, bool stored_only, hc_error *error) {
    if (work->space.n > 0 && work->n > 0 && work->R >= 0) {
        HC_TRY(add_cell(work, (hc_cell){work->space, work->R}, error));
        return hc_table_open(&work->table, &work->store, work->cells, error);
    }
    HC_TRY(hc_table_open(&work->table, &work->store, NULL, error));
    for (const hc_shape *shape = work->table.cells; shape < work->table.cells + work->table.count;
         shape++)
        if (passes(work, shape) && (!stored_only || has_file(&work->store, shape)))
            HC_TRY(add_cell(work, hc_shape_cell(shape), error));
    if (stored_only)
        return HC_OK;
    if (work->space.n > 0 && work->count == 0)
        HC_TRY(select_outside(work, error));
    if (work->count == 0)
        return HC_FAIL(error, HC_BAD_INPUT,
                       "no cell of the ledger matches: for one outside it, give -q, -n and -R");
    return HC_OK;
}

static hc_status open_store(job *work, const arguments *given, hc_error *error) {
    bool verify = arguments_have(given, "--verify");
    if (arguments_have(given, "--published") && !verify)
        return HC_OK;
    HC_TRY(stores_open(&work->store, given, verify && !arguments_have(given, "--store"), error));
    if (!verify)
        return HC_OK;
    if (work->store.folder_count == 0)
        return HC_FAIL(error, HC_IO, "the shipped records were not found: give --store");
    work->store.anew = true;
    HC_TRY(hc_store_verify(&work->store, NULL, HC_SIDES, error));
    size_t sound = 0;
    for (size_t i = 0; i < work->store.count; i++)
        sound += work->store.files[i]->verdict == HC_SOUND;
    console_note("%s: %zu verified, %zu rejected", work->store.folders[0], sound,
                 work->store.problems);
    return HC_OK;
}

/* Links are relative if the shipped records are in the current folder, or nowhere. */
static const char *records_folder(char shipped[HC_PATH_SIZE]) {
    char here[HC_PATH_SIZE];
    if (!hc_store_find_shipped(shipped) || (realpath("records", here) && !strcmp(here, shipped)))
        return "records";
    return shipped;
}

static hc_status print_cells(const job *work, const arguments *given, hc_error *error) {
    const char *format = arguments_text(given, "--format", "text");
    bool explain = arguments_have(given, "--explain");
    char shipped[HC_PATH_SIZE];
    hc_view view = {&work->table, work->cells, work->count, arguments_have(given, "--published"),
                    records_folder(shipped)};
    if (given->json) {
        for (size_t i = 0; i < view.count; i++)
            console_json(hc_render_json(&view, view.cells + i, explain));
        return HC_OK;
    }
    hc_text out = {0};
    if (strcmp(format, "text") == 0)
        (explain ? hc_render_trees : hc_render_text)(&view, &out);
    else if (strcmp(format, "html") == 0)
        hc_render_html(&view, &out);
    else
        (strcmp(format, "csv") == 0 ? hc_render_csv : hc_render_latex)(&view, &out);
    hc_status status = hc_text_status(&out, error);
    if (status == HC_OK)
        status = hc_file_save("-", out.data, out.length, error);
    hc_text_clear(&out);
    return status;
}

static hc_status run_job(job *work, const arguments *given, hc_error *error) {
    const char *format = arguments_text(given, "--format", "text");
    if (given->json && strcmp(format, "text") != 0)
        return HC_FAIL(error, HC_BAD_INPUT, "--json and --format %s exclude each other", format);
    if (arguments_have(given, "--explain") && (!strcmp(format, "csv") || !strcmp(format, "latex")))
        return HC_FAIL(error, HC_BAD_INPUT, "--explain needs text, html or --json, not %s", format);
    HC_TRY(read_filter(work, given, error));
    HC_TRY(open_store(work, given, error));
    HC_TRY(select_cells(work, arguments_have(given, "--verify"), error));
    return print_cells(work, given, error);
}

static answer run_table(const arguments *given) {
    job work = {0};
    hc_error error;
    answer result = run_job(&work, given, &error) == HC_OK ? ANSWER_YES : console_fail(&error);
    if (result == ANSWER_YES && work.store.anew && work.store.problems > 0)
        result = ANSWER_NO;
    free(work.cells);
    hc_table_clear(&work.table);
    hc_store_clear(&work.store);
    return result;
}

const command table_command = {"table",
                               NULL,
                               "Show the best known bounds, and who showed them.",
                               "table -q 17 -n 7 -R 2 --explain",
                               {cell_options, table_options},
                               run_table};
