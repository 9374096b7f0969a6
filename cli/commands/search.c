#include "command.h"
#include "console.h"
#include "input.h"
#include "standing.h"
#include "stores.h"

#include "base/random.h"
#include "formats/structure.h"
#include "search/keep.h"
#include "search/record.h"
#include "table/construct.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

enum { FRESH_SEEDS = 1000000000 };

static const option search_options[] = {
    {"-M", OPTION_INTEGER, "SIZE", "stop at this size (default: descend until time is up)", 1,
     HC_MAX_CODE_SIZE},
    {"--time", OPTION_TIME, "TIME", "such as 90s, 10m or 2h (default: 60s, if nothing else limits)",
     0, 0},
    {"--iterations", OPTION_INTEGER, "N", "stop after N iterations", 1, INT64_MAX / 2},
    {"--turns", OPTION_INTEGER, "N", "stop after N turns of each worker, to replay a result", 1,
     INT64_MAX},
    {"--seed", OPTION_INTEGER, "N", "seed of the random numbers (default: a new one)", 0,
     INT64_MAX},
    {"--method", OPTION_CHOICE, "auto|focused|cosets|orbits|blocks|rebuild|greedy",
     "search method (default: auto)", 0, 0},
    {"--from", OPTION_TEXT, "FILE", "start from these words", 0, 0},
    {"--fresh", OPTION_FLAG, NULL, "use no stored code or construction", 0, 0},
    {"--store", OPTION_TEXT, "DIR", "build the start from the codes in this folder too", 0, 0},
    {"--group", OPTION_TEXT, "FILE",
     "search codes with this group: a file of cycles, or the cycles themselves", 0, 0},
    {"--device", OPTION_TEXT, "NAME", "OpenCL device for rebuild and greedy", 0, 0},
    {"-o", OPTION_TEXT, "FILE", "where to save (default: the usual name, here)", 0, 0},
    {"--force", OPTION_FLAG, NULL, "overwrite the output whatever it holds", 0, 0},
    {0}};

typedef struct job {
    hc_search_plan plan;
    standing bounds;
    hc_store store;
    hc_construction start;
    hc_text group, inputs;
    hc_keeper keeper;
    hc_search_report report;
    char partial_path[HC_PATH_SIZE];
    double started;
} job;

static hc_status save_cover(void *data, const hc_find *cover, hc_error *error) {
    job *search = data;
    json_t *record = hc_search_record(&search->plan, cover, hc_text_string(&search->inputs));
    if (record && search->start.recipe.length > 0)
        record = hc_json_merge(
            record, json_pack("{s:o}", "start", hc_json_text(search->start.recipe.data)));
    json_t *form = hc_json_covering_code(&cover->code, search->plan.task.cell.R);
    hc_status status = record ? hc_keeper_save(&search->keeper, &cover->code, record, form, error)
                              : HC_FAIL_MEMORY(error);
    json_decref(record);
    json_decref(form);
    return status;
}

/* The file of --from may tell the cell. */
static hc_status read_cell(job *search, const arguments *given, hc_error *error) {
    hc_task *task = &search->plan.task;
    const char *from = arguments_text(given, "--from", NULL);
    if (!from)
        return arguments_cell(given, &task->cell, error);
    hc_reading reading;
    HC_TRY(input_read(given, from, &reading, error));
    bool has_radius = reading.has_radius;
    task->cell = reading.cell;
    task->start = &search->start.code;
    search->start.code = reading.code;
    reading.code = (hc_code){0};
    hc_reading_clear(&reading);
    hc_append_option(&search->inputs, "--from", from);
    return has_radius ? HC_OK : HC_FAIL(error, HC_BAD_INPUT, "the radius is missing: give -R");
}

static hc_status read_plan(job *search, const arguments *given, hc_error *error) {
    hc_search_plan *plan = &search->plan;
    uint64_t fresh_seed = hc_mix((uint64_t)(hc_clock() * 1e9) + (uint64_t)getpid()) % FRESH_SEEDS;
    *plan = (hc_search_plan){.task = {.target = arguments_integer(given, "-M", 0),
                                      .seed = arguments_integer(given, "--seed", fresh_seed),
                                      .device = arguments_text(given, "--device", NULL),
                                      .run = given->run},
                             .method = arguments_text(given, "--method", "auto"),
                             .iterations = arguments_integer(given, "--iterations", 0),
                             .turns = arguments_integer(given, "--turns", 0),
                             .improved = save_cover,
                             .improved_data = search};
    if (!arguments_have(given, "--time") && plan->iterations == 0 && plan->turns == 0)
        plan->task.run.deadline = search->started + HC_DEFAULT_SEARCH_SECONDS;
    HC_TRY(read_cell(search, given, error));
    HC_TRY(standing_look_up(&search->bounds, &plan->task.cell, error));
    plan->floor = search->bounds.known.lower;
    if (plan->task.target > 0 && plan->task.target < plan->floor)
        console_note("no cover has fewer than %zu words (%s); looking for the nearest attempt",
                     plan->floor, search->bounds.known.lower_source);
    if (arguments_have(given, "--group")) {
        HC_TRY(input_read_group(given, &search->group, error));
        plan->task.group = hc_text_string(&search->group);
    }
    return HC_OK;
}

/* A construction would not have the user's group. */
static hc_status build_start(job *search, const arguments *given, hc_error *error) {
    hc_task *task = &search->plan.task;
    if (task->start || task->group)
        return HC_OK;
    if (!arguments_have(given, "--fresh")) {
        HC_TRY(stores_open(&search->store, given, true, error));
        search->store.run = task->run;
        HC_TRY(hc_construct_start(&task->cell, &search->store, &task->run, &search->start, error));
    }
    search->plan.start_is_hint = true;
    if (search->start.code.size > 0)
        task->start = &search->start.code;
    if (!task->start)
        hc_text_print(&search->inputs, " --fresh");
    else if (arguments_have(given, "--store"))
        hc_append_option(&search->inputs, "--store", arguments_text(given, "--store", ""));
    return HC_OK;
}

static hc_status run_job(job *search, const arguments *given, hc_error *error) {
    const hc_task *task = &search->plan.task;
    HC_TRY(read_plan(search, given, error));
    HC_TRY(hc_search_assess(&search->plan, error));
    HC_TRY(hc_keeper_open(&search->keeper, &task->cell, arguments_text(given, "-o", NULL),
                          task->target, arguments_have(given, "--force"), &task->run, error));
    HC_TRY(build_start(search, given, error));
    HC_TRY(hc_search_run(&search->plan, &search->report, error));
    if (search->report.nearest.code.size > 0)
        HC_TRY(hc_keeper_save_partial(&search->keeper, &search->report.nearest,
                                      search->partial_path, error));
    return hc_keeper_close(&search->keeper, error);
}

static json_t *path_json(const char *path) {
    return hc_json_text(*path ? path : NULL);
}

static void print_json(const job *search, double seconds) {
    const hc_search_report *report = &search->report;
    const hc_find *shown = hc_search_answer(report);
    bool missed = shown == &report->nearest;
    size_t size = shown->code.size;
    uint64_t uncovered = size ? shown->uncovered : search->plan.task.cell.space.volume;
    json_t *result =
        json_pack("{s:I,s:b,s:I,s:o,s:s?,s:I,s:I,s:f}", "size", (json_int_t)size, "covers",
                  uncovered == 0, "uncovered", (json_int_t)HC_MIN(uncovered, INT64_MAX), "file",
                  path_json(missed ? search->partial_path : search->keeper.path), "method",
                  shown->method || !size ? shown->method : "start", "seed",
                  (json_int_t)search->plan.task.seed, "iterations", (json_int_t)report->iterations,
                  "seconds", seconds);
    if (missed && report->cover.code.size > 0)
        result = hc_json_merge(result, json_pack("{s:I,s:o}", "cover_size",
                                                 (json_int_t)report->cover.code.size, "cover_file",
                                                 path_json(search->keeper.path)));
    result = hc_json_merge(hc_json_cell(&search->plan.task.cell), result);
    console_json(hc_json_merge(result, standing_json(&search->bounds, UPPER_BOUND)));
}

static void print_text(const job *search, double seconds) {
    const hc_find *cover = &search->report.cover, *nearest = &search->report.nearest;
    const hc_task *task = &search->plan.task;
    size_t size = cover->code.size;
    char name[HC_NAME_SIZE];
    hc_cell_name(&task->cell, name);
    if (size > 0)
        console_result("%s <= %zu, verified: %s (%s, seed %" PRIu64 ", %.1f s)", name, size,
                       search->keeper.path, cover->method ? cover->method : "the start", task->seed,
                       seconds);
    else
        console_result("%s: no cover found (seed %" PRIu64 ", %.1f s)", name, task->seed, seconds);
    if (nearest->code.size > 0)
        console_result("  size %zu was not reached: the best attempt leaves %" PRIu64
                       " words uncovered%s%s",
                       task->target, nearest->uncovered, *search->partial_path ? ", in " : "",
                       search->partial_path);
    else if (task->target > 0 && size > task->target)
        console_result("  size %zu was not reached", task->target);
    standing_print(&search->bounds, UPPER_BOUND, size);
}

static answer run_search(const arguments *given) {
    job search = {.started = hc_clock()};
    hc_error error;
    answer result;
    if (run_job(&search, given, &error) == HC_OK) {
        (given->json ? print_json : print_text)(&search, hc_clock() - search.started);
        size_t size = search.report.cover.code.size, target = search.plan.task.target;
        result = size > 0 && (target == 0 || size <= target) ? ANSWER_YES : ANSWER_NO;
    } else {
        result = console_fail(&error);
    }
    hc_keeper_close(&search.keeper, &error);
    hc_search_report_clear(&search.report);
    hc_construction_clear(&search.start);
    hc_store_clear(&search.store);
    hc_text_clear(&search.group);
    hc_text_clear(&search.inputs);
    return result;
}

const command search_command = {"search",
                                NULL,
                                "Find a small covering code.",
                                "search -q 6 -n 8 -R 4 --time 1m",
                                {cell_options, search_options, input_options},
                                run_search};
