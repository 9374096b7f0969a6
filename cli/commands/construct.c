#include "command.h"
#include "console.h"
#include "standing.h"
#include "stores.h"

#include "search/keep.h"
#include "table/construct.h"
#include "verify/covers.h"

#include <string.h>

static const option construct_options[] = {
    {"--store", OPTION_TEXT, "DIR", "draw on the codes in this folder too", 0, 0},
    {"--time", OPTION_TIME, "TIME", "give up after this long, such as 90s or 10m", 0, 0},
    {"-o", OPTION_TEXT, "FILE", "where to save (default: the usual name, here)", 0, 0},
    {"--force", OPTION_FLAG, NULL, "overwrite the output whatever it holds", 0, 0},
    {0}};

typedef struct job {
    hc_cell cell;
    hc_store store;
    standing bounds;
    hc_keeper keeper;
    hc_construction built;
} job;

static hc_status verify_and_save(job *work, const hc_run *run, hc_error *error) {
    uint64_t uncovered;
    HC_TRY(hc_count_uncovered(&work->built.code, work->cell.R, run, &uncovered, error));
    if (uncovered > 0)
        return HC_FAIL(error, HC_INTERNAL, "a fault in hamcover: this does not cover: %s",
                       hc_text_string(&work->built.recipe));
    json_t *record = hc_construction_record(&work->built, work->cell.R);
    hc_status status = record
                           ? hc_keeper_save(&work->keeper, &work->built.code, record, NULL, error)
                           : HC_FAIL_MEMORY(error);
    json_decref(record);
    return status;
}

static hc_status run_job(job *work, const arguments *given, hc_error *error) {
    const char *output = arguments_text(given, "-o", NULL);
    HC_TRY(arguments_cell(given, &work->cell, error));
    HC_TRY(standing_look_up(&work->bounds, &work->cell, error));
    HC_TRY(stores_open(&work->store, given, true, error));
    HC_TRY(hc_keeper_open(&work->keeper, &work->cell, output, 0, arguments_have(given, "--force"),
                          &given->run, error));
    HC_TRY(hc_construct(&work->cell, &work->store, &given->run, &work->built, error));
    HC_TRY(verify_and_save(work, &given->run, error));
    return hc_keeper_close(&work->keeper, error);
}

static void print_result(const job *work, bool json) {
    size_t size = work->built.code.size;
    const char *recipe = hc_text_string(&work->built.recipe);
    if (json) {
        json_t *result = json_pack("{s:I,s:o,s:o}", "size", (json_int_t)size, "file",
                                   hc_json_text(work->keeper.path), "recipe", hc_json_text(recipe));
        result = hc_json_merge(hc_json_cell(&work->cell), result);
        console_json(hc_json_merge(result, standing_json(&work->bounds, UPPER_BOUND)));
        return;
    }
    char name[HC_NAME_SIZE];
    console_result("%s <= %zu, verified: %s", hc_cell_name(&work->cell, name), size,
                   work->keeper.path);
    console_result("  recipe:       %s", recipe);
    standing_print(&work->bounds, UPPER_BOUND, size);
}

static answer run_construct(const arguments *given) {
    job work = {0};
    hc_error error;
    answer result = ANSWER_YES;
    if (run_job(&work, given, &error) == HC_OK)
        print_result(&work, given->json);
    else
        result = console_fail(&error);
    hc_keeper_close(&work.keeper, &error);
    hc_construction_clear(&work.built);
    hc_store_clear(&work.store);
    return result;
}

const command construct_command = {"construct",
                                   NULL,
                                   "Build the smallest code that needs no search.",
                                   "construct -q 9 -n 7 -R 2",
                                   {cell_options, construct_options},
                                   run_construct};
