#include "command.h"
#include "console.h"
#include "input.h"
#include "ranks.h"
#include "stores.h"

#include "campaign/campaign.h"
#include "table/render.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

enum { DEFAULT_SECONDS = 600, MAX_CELLS_BYTES = 1 << 20 };

static const option campaign_options[] = {
    {"--store", OPTION_TEXT, "DIR", "the folder for codes, certificates and the journal", 0, 0},
    {"--cells", OPTION_TEXT, "CELLS",
     "such as 'K6(8,4) K7(9,4)' or 'q=6-10,n<=8', or a file of them (default: all)", 0, 0},
    {"--side", OPTION_CHOICE, "upper|lower|both", "which bounds (default: both)", 0, 0},
    {"--time", OPTION_TIME, "TIME", "such as 90s, 10m or 2h (default: 10m)", 0, 0},
    {"--seed", OPTION_INTEGER, "N", "from which the seeds of the jobs come (default: 0)", 0,
     INT64_MAX},
    {0}};

static void announce_all(const char *line, bool failure) {
    console_note("%s%s", failure ? "failed: " : "", line);
}

static void announce_failures(const char *line, bool failure) {
    if (failure)
        announce_all(line, failure);
}

static hc_status read_cells(hc_selection *cells, const char *given, hc_error *error) {
    hc_text file = {0};
    bool is_file = strcmp(given, "-") == 0 || access(given, F_OK) == 0;
    hc_status status = is_file ? input_read_text(given, MAX_CELLS_BYTES, &file, error) : HC_OK;
    if (status == HC_OK)
        status = hc_selection_parse(cells, is_file ? hc_text_string(&file) : given, error);
    hc_text_clear(&file);
    if (status != HC_OK)
        hc_error_prefix(error, "--cells");
    return status;
}

static bool has_improved(const hc_goal *goal) {
    return goal->stored != goal->stored_at_first && hc_goal_bar(goal) != goal->published;
}

static hc_status print_json(hc_store *store, const hc_goal *goal, hc_error *error) {
    hc_table table;
    hc_status status = hc_table_open(&table, store, &goal->cell, error);
    hc_view view = {.table = &table, .cells = &goal->cell, .count = 1, .records = "records"};
    if (status == HC_OK)
        console_json(hc_render_json(&view, &goal->cell, false));
    hc_table_clear(&table);
    return status;
}

static hc_status print_improvements(const hc_campaign *campaign, bool json, hc_error *error) {
    size_t improved = 0;
    const hc_goal *printed = NULL;
    for (size_t i = 0; i < campaign->agenda.count; i++) {
        const hc_goal *goal = &campaign->agenda.goals[i];
        if (!has_improved(goal))
            continue;
        improved++;
        char name[HC_NAME_SIZE];
        if (!json)
            console_result("%s %s %" PRIu64 " (published: %" PRIu64 ")",
                           hc_cell_name(&goal->cell, name),
                           goal->side == HC_UPPER ? "<=" : ">=", goal->stored, goal->published);
        else if (goal->side == HC_LOWER || printed != goal - 1)
            HC_TRY(print_json(campaign->store, goal, error));
        printed = goal;
    }
    (json ? console_note : console_result)(
        "%zu bounds improved by %zu jobs, %zu failures; %.1f s in jobs, %.3f s in the coordinator",
        improved, campaign->jobs, campaign->failures, campaign->job_seconds,
        campaign->coordinator_seconds);
    return HC_OK;
}

static hc_status coordinate(hc_campaign *campaign, const arguments *given, hc_error *error) {
    const char *side = arguments_text(given, "--side", "both");
    campaign->sides[HC_LOWER] = strcmp(side, "upper") != 0;
    campaign->sides[HC_UPPER] = strcmp(side, "lower") != 0;
    campaign->seed = arguments_integer(given, "--seed", 0);
    campaign->announce = given->run.progress ? announce_all : announce_failures;
    if (!arguments_have(given, "--store"))
        return HC_FAIL(error, HC_BAD_INPUT, "--store is missing: give a folder for the results");
    HC_TRY(read_cells(&campaign->cells, arguments_text(given, "--cells", "all"), error));
    HC_TRY(stores_create(campaign->store, given, error));
    campaign->store->run.threads = campaign->run.threads;
    HC_TRY(hc_campaign_run(campaign, error));
    return print_improvements(campaign, given->json, error);
}

static answer run_campaign(const arguments *given) {
    hc_store store = {0};
    hc_crew crew;
    hc_campaign campaign = {.store = &store, .crew = &crew, .run = given->run};
    if (!arguments_have(given, "--time"))
        campaign.run.deadline = hc_clock() + DEFAULT_SECONDS;
    rank_role role;
    hc_error error;
    if (ranks_join(&campaign.run, &crew, &role, &error) != HC_OK ||
        (role == RANK_ALONE && hc_crew_open_threads(&crew, &given->run, &error) != HC_OK))
        return console_fail(&error);
    if (role == RANK_WORKER)
        return ANSWER_YES;
    answer result =
        coordinate(&campaign, given, &error) == HC_OK ? ANSWER_YES : console_fail(&error);
    crew.close(crew.data);
    free(campaign.agenda.goals);
    free(campaign.cells.boxes);
    hc_store_clear(&store);
    return result;
}

const command campaign_command = {"campaign",
                                  NULL,
                                  "Improve bounds across many cells, on threads or under MPI.",
                                  "campaign --store results --cells q=6-8,n=6-8 --time 1h",
                                  {campaign_options},
                                  run_campaign};
