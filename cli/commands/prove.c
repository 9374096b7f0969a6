#include "console.h"
#include "shelf.h"
#include "standing.h"

#include "formats/json.h"
#include "prove/sdpa.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static const option prove_options[] = {
    {"--plain", OPTION_FLAG, NULL, "sphere covering alone: no rounded inequality, no size cap", 0,
     0},
    {"--time", OPTION_TIME, "TIME", "stop then, and keep the best so far (default: no limit)", 0,
     0},
    {"--sdpa", OPTION_TEXT, "FILE", "also export the program, in SDPA's sparse format", 0, 0},
    {"-o", OPTION_TEXT, "FILE", "where to save; gzip if it ends in .gz (default: the usual name)",
     0, 0},
    {"--force", OPTION_FLAG, NULL, "overwrite the output whatever it holds", 0, 0},
    {0}};

typedef struct job {
    const arguments *given;
    hc_cell cell;
    bool plain;
    standing bounds;
    shelf place;
    hc_proof proof;
} job;

/* Whether a file holds something other than an exported program. */
static bool holds_other_data(const char *path) {
    struct stat facts;
    if (stat(path, &facts) != 0 || !S_ISREG(facts.st_mode) || facts.st_size == 0)
        return false;
    char start[sizeof HC_SDPA_HEADING] = "";
    FILE *file = fopen(path, "rb");
    bool ours = file && fgets(start, sizeof start, file) && strcmp(start, HC_SDPA_HEADING) == 0;
    if (file)
        fclose(file);
    return !ours;
}

static hc_status require_export(const arguments *given, hc_error *error) {
    const char *path = arguments_text(given, "--sdpa", NULL);
    if (!path)
        return HC_OK;
    bool to_console = strcmp(path, "-") == 0;
    if (strcmp(path, arguments_text(given, "-o", "")) == 0 || (to_console && given->json))
        return HC_FAIL(error, HC_BAD_INPUT, "--sdpa needs an output of its own");
    if (to_console)
        console_divert_results();
    else if (!arguments_have(given, "--force") && holds_other_data(path))
        return HC_FAIL(error, HC_BAD_INPUT,
                       "%s holds something else, which only --force overwrites", path);
    return hc_file_require_writable(path, error);
}

static hc_status export_program(const job *work, hc_error *error) {
    const char *path = arguments_text(work->given, "--sdpa", NULL);
    if (!path)
        return HC_OK;
    hc_text text = {0};
    hc_status status = hc_sdpa_format(&work->cell, work->plain, work->proof.size_cap, &text, error);
    if (status == HC_OK)
        status = hc_file_save(path, text.data, text.length, error);
    hc_text_clear(&text);
    return status;
}

static hc_status solve(job *work, hc_error *error) {
    char line[HC_NAME_SIZE];
    snprintf(line, sizeof line, "hamcover prove -q %d -n %d -R %d%s",
             hc_space_uniform(&work->cell.space), work->cell.space.n, work->cell.R,
             work->plain ? " --plain" : "");
    hc_prove_settings settings = {.plain = work->plain,
                                  .known_upper = work->bounds.known.upper,
                                  .command = line,
                                  .improved = shelf_save,
                                  .improved_data = &work->place};
    hc_status status = hc_prove(&work->cell, &settings, &work->given->run, &work->proof, error);
    if (status == HC_INTERNAL)
        shelf_withdraw(&work->place);
    return status == HC_STOPPED ? HC_OK : status;
}

static hc_status run_job(job *work, hc_error *error) {
    const arguments *given = work->given;
    hc_prove_cost cost;
    HC_TRY(arguments_cell(given, &work->cell, error));
    HC_TRY(hc_prove_estimate(&work->cell, work->plain, &cost, error));
    HC_TRY(require_export(given, error));
    HC_TRY(shelf_open(&work->place, &work->cell, arguments_text(given, "-o", NULL),
                      arguments_have(given, "--force"), error));
    HC_TRY(standing_look_up(&work->bounds, &work->cell, error));
    HC_TRY(solve(work, error));
    HC_TRY(shelf_finish(&work->place, &work->proof, error));
    return export_program(work, error);
}

static void print_json(const job *work, double seconds) {
    const hc_proof *proof = &work->proof;
    bool found = proof->lower_bound > 0;
    json_t *result = json_pack(
        "{s:o,s:o,s:o,s:b,s:o,s:f}", "lower_bound",
        found ? json_integer((json_int_t)proof->lower_bound) : json_null(), "value",
        found ? json_real(proof->value) : json_null(), "size_cap",
        proof->size_cap ? json_integer((json_int_t)proof->size_cap) : json_null(), "complete",
        proof->complete, "file", hc_json_text(found ? work->place.path : NULL), "seconds", seconds);
    result = hc_json_merge(hc_json_cell(&work->cell), result);
    console_json(hc_json_merge(result, standing_json(&work->bounds, LOWER_BOUND)));
}

static void print_text(const job *work, double seconds) {
    const hc_proof *proof = &work->proof;
    char name[HC_NAME_SIZE], how[HC_NAME_SIZE];
    hc_cell_name(&work->cell, name);
    if (proof->size_cap > 0)
        snprintf(how, sizeof how, "size %" PRIu64 " ruled out", proof->size_cap);
    else
        snprintf(how, sizeof how, "cube root %.4f", proof->value);
    if (proof->lower_bound > 0)
        console_result("%s >= %" PRIu64 ", checked: %s (%s, %.1f s)", name, proof->lower_bound,
                       work->place.path, how, seconds);
    else
        console_result("%s: no certificate (%.1f s)", name, seconds);
    if (!proof->complete)
        console_result("  the solver %s, so the program may give more",
                       hc_run_stopped(&work->given->run) ? "was stopped"
                                                         : "stalled or ran short of memory");
    standing_print(&work->bounds, LOWER_BOUND, proof->lower_bound);
}

static answer run_prove(const arguments *given) {
    double started = hc_clock();
    job work = {.given = given, .plain = arguments_have(given, "--plain")};
    hc_error error;
    answer result;
    if (run_job(&work, &error) == HC_OK) {
        (given->json ? print_json : print_text)(&work, hc_clock() - started);
        result = work.proof.lower_bound > 0 ? ANSWER_YES : ANSWER_NO;
    } else {
        result = console_fail(&error);
    }
    hc_proof_clear(&work.proof);
    return result;
}

const command prove_command = {"prove",
                               NULL,
                               "Prove a lower bound, and save its exact certificate.",
                               "prove -q 13 -n 6 -R 2",
                               {cell_options, prove_options},
                               run_prove};
