#include "command.h"
#include "console.h"
#include "input.h"
#include "output.h"
#include "standing.h"

#include "base/memory.h"
#include "export/solution.h"
#include "export/write.h"
#include "formats/json.h"
#include "search/keep.h"
#include "verify/covers.h"

#include <inttypes.h>

enum { MAX_SOLUTION_BYTES = 1 << 30 };

static const option export_options[] = {
    {"--format", OPTION_CHOICE, "lp|cnf", "of the problem (default: lp, or by the name of -o)", 0,
     0},
    {"-M", OPTION_INTEGER, "SIZE", "allow at most this many words; cnf needs it", 1,
     HC_MAX_CODE_SIZE},
    {"--group", OPTION_TEXT, "FILE", "only codes with this group, in cycle notation", 0, 0},
    {"--break-symmetry", OPTION_FLAG, NULL, "rule out some codes that are images of others", 0, 0},
    {"--solution", OPTION_TEXT, "FILE",
     "read a solver's solution back, verify it and save the code", 0, 0},
    {"-o", OPTION_TEXT, "FILE",
     "where to save (default: print the problem; name the code as usual)", 0, 0},
    {"--force", OPTION_FLAG, NULL, "overwrite the output whatever it holds", 0, 0},
    {0}};

typedef struct job {
    hc_cell cell;
    size_t most;
    hc_group group;
    hc_model model;
    hc_text text; /* the problem or the solution */
    const char *file;

    bool *chosen;
    hc_solver_verdict verdict;
    hc_code code;
    uint64_t uncovered;
    hc_keeper keeper;
    standing bounds;
} job;

static hc_status read_problem(job *work, const arguments *given, hc_error *error) {
    HC_TRY(arguments_cell(given, &work->cell, error));
    work->most = arguments_integer(given, "-M", 0);
    hc_group_init(&work->group, &work->cell.space);
    const char *path = arguments_text(given, "--group", NULL);
    if (path) {
        HC_TRY(input_read_group(given, &work->text, error));
        hc_status status =
            hc_group_parse(&work->group, &work->cell.space, hc_text_string(&work->text), error);
        hc_text_clear(&work->text);
        if (status != HC_OK) {
            hc_error_prefix(error, "%s", path);
            return status;
        }
    }
    return hc_export_assess(&work->cell, &work->group, &given->run, error);
}

static hc_status write_problem(job *work, const arguments *given, hc_error *error) {
    const hc_run *run = &given->run;
    bool cnf = output_format_is(given, "cnf");
    if (cnf && work->most == 0)
        return HC_FAIL(error, HC_BAD_INPUT, "a SAT solver needs a size to decide: give -M");
    HC_TRY(output_reserve(given, &work->file, error));
    if (!work->file && given->json)
        return HC_FAIL(error, HC_BAD_INPUT, "--json needs -o, to say where the problem goes");
    HC_TRY(hc_model_init(&work->model, &work->cell, &work->group, run, error));
    if (arguments_have(given, "--break-symmetry"))
        HC_TRY(hc_model_break_symmetry(&work->model, run, error));
    HC_TRY((cnf ? hc_export_cnf : hc_export_lp)(&work->model, work->most, run, &work->text, error));
    return hc_file_save(work->file ? work->file : "-", work->text.data, work->text.length, error);
}

static answer report_problem(const job *work, bool json) {
    char name[HC_NAME_SIZE];
    size_t count = work->model.table.count;
    if (json)
        console_json(hc_json_merge(hc_json_cell(&work->cell),
                                   json_pack("{s:I,s:o}", "variables", (json_int_t)count, "file",
                                             hc_json_text(work->file))));
    else if (work->file)
        console_result("%s: a choice among %zu %s, in %s", hc_cell_name(&work->cell, name), count,
                       work->group.count ? "orbits" : "words", work->file);
    return ANSWER_YES;
}

static hc_status save_code(job *work, hc_error *error) {
    hc_text group = {0};
    hc_group_format(&work->group, &group);
    json_t *record =
        hc_json_merge(hc_json_cell(&work->cell),
                      json_pack("{s:I,s:s,s:{s:s}}", "size", (json_int_t)work->code.size, "method",
                                "solver", "structure", "group", hc_text_string(&group)));
    hc_status status = record && !group.failed
                           ? hc_keeper_save(&work->keeper, &work->code, record, NULL, error)
                           : HC_FAIL_MEMORY(error);
    json_decref(record);
    hc_text_clear(&group);
    return status == HC_OK ? hc_keeper_close(&work->keeper, error) : status;
}

static hc_status read_solution(job *work, const arguments *given, hc_error *error) {
    const hc_run *run = &given->run;
    const char *path = arguments_text(given, "--solution", NULL);
    HC_TRY(standing_look_up(&work->bounds, &work->cell, error));
    HC_TRY(hc_keeper_open(&work->keeper, &work->cell, arguments_text(given, "-o", NULL), 0,
                          arguments_have(given, "--force"), run, error));
    HC_TRY(input_read_text(path, MAX_SOLUTION_BYTES, &work->text, error));
    HC_TRY(hc_model_init(&work->model, &work->cell, &work->group, run, error));
    work->chosen = hc_allocate(work->model.table.count, sizeof *work->chosen);
    if (!work->chosen)
        return HC_FAIL_MEMORY(error);
    if (hc_solution_parse(hc_text_string(&work->text), work->model.table.count, work->chosen,
                          &work->verdict, error) != HC_OK) {
        hc_error_prefix(error, "%s", path);
        return HC_BAD_INPUT;
    }
    work->uncovered = work->cell.space.volume;
    if (work->verdict != HC_SOLVER_SOLVED)
        return HC_OK;
    HC_TRY(hc_model_code(&work->model, work->chosen, &work->code, error));
    if (work->code.size > 0)
        HC_TRY(hc_count_uncovered(&work->code, work->cell.R, run, &work->uncovered, error));
    return work->uncovered == 0 ? save_code(work, error) : HC_OK;
}

static answer report_solution(const job *work, bool json) {
    static const char *const verdicts[] = {[HC_SOLVER_SOLVED] = "solved",
                                           [HC_SOLVER_INFEASIBLE] = "infeasible",
                                           [HC_SOLVER_GAVE_UP] = "unknown"};
    char name[HC_NAME_SIZE];
    hc_cell_name(&work->cell, name);
    size_t size = work->code.size;
    bool covers = work->uncovered == 0, small = work->most == 0 || size <= work->most;
    if (json) {
        json_t *result =
            json_pack("{s:s,s:I,s:b,s:I,s:o}", "solver_status", verdicts[work->verdict], "size",
                      (json_int_t)size, "covers", covers, "uncovered", (json_int_t)work->uncovered,
                      "file", hc_json_text(covers ? work->keeper.path : NULL));
        result = hc_json_merge(hc_json_cell(&work->cell), result);
        console_json(hc_json_merge(result, standing_json(&work->bounds, UPPER_BOUND)));
    } else if (work->verdict == HC_SOLVER_INFEASIBLE) {
        console_result("%s: the solver says that there is no such code; hamcover has not checked "
                       "that",
                       name);
    } else if (work->verdict == HC_SOLVER_GAVE_UP) {
        console_result("%s: the solver stopped without a code", name);
    } else if (!covers) {
        console_result("%s: the solution's %zu words leave %" PRIu64
                       " uncovered; are the cell and the group those of the export?",
                       name, size, work->uncovered);
    } else {
        console_result("%s <= %zu, verified: %s", name, size, work->keeper.path);
        if (!small)
            console_result("  size %zu was not reached", work->most);
        standing_print(&work->bounds, UPPER_BOUND, size);
    }
    return covers && small ? ANSWER_YES : ANSWER_NO;
}

static answer run_export(const arguments *given) {
    job work = {0};
    hc_error error;
    bool back = arguments_have(given, "--solution");
    hc_status status = read_problem(&work, given, &error);
    if (status == HC_OK)
        status = (back ? read_solution : write_problem)(&work, given, &error);
    answer result = status != HC_OK ? console_fail(&error)
                                    : (back ? report_solution : report_problem)(&work, given->json);
    hc_keeper_close(&work.keeper, &error);
    hc_code_clear(&work.code);
    free(work.chosen);
    hc_text_clear(&work.text);
    hc_model_clear(&work.model);
    hc_group_clear(&work.group);
    return result;
}

const command export_command = {"export",
                                NULL,
                                "Write a cell for an LP or SAT solver, or read its solution back.",
                                "export -q 3 -n 4 -R 1 -M 9 -o K3_4_1.cnf",
                                {cell_options, export_options},
                                run_export};
