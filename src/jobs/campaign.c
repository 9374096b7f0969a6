#include "jobs/campaign.h"

#include "campaign/campaign.h"
#include "jobs/input.h"
#include "render/table.h"

#include <inttypes.h>
#include <string.h>

enum { DEFAULT_SECONDS = 600 };

static hc_status report_cell(hc_call *call, hc_store *store, const hc_cell *cell, hc_error *error) {
    HC_SCOPED(hc_table) table = {0};
    HC_TRY(hc_table_open(&table, store, cell, error));
    hc_call_report(call, hc_render_json(&(hc_view){.table = &table}, cell, false));
    return HC_OK;
}

static hc_status report(hc_call *call, const hc_campaign *campaign, hc_error *error) {
    size_t improved = 0;
    const hc_goal *last = NULL;
    for (const hc_goal *goal = campaign->goals.items;
         goal < campaign->goals.items + campaign->goals.count; goal++) {
        if (goal->stored == goal->stored_at_first || hc_goal_to_beat(goal) == goal->published)
            continue;
        hc_error line;
        hc_call_say(call, "%s", hc_goal_describe(goal, &line));
        if (goal->side == HC_LOWER || last != goal - 1)
            HC_TRY(report_cell(call, campaign->store, &goal->cell, error));
        last = goal;
        improved++;
    }
    hc_call_say(call,
                "%zu bound%s improved by %zu job%s, %zu failure%s; %.1f s in jobs, %.3f s in the "
                "coordinator",
                improved, hc_plural(improved), campaign->jobs, hc_plural(campaign->jobs),
                campaign->failures, hc_plural(campaign->failures), campaign->job_seconds,
                campaign->coordinator_seconds);
    call->result->success = true;
    return HC_OK;
}

static hc_status run_campaign(hc_call *call, hc_error *error) {
    const hc_settings *settings = &call->settings;
    const char *side = settings->side ? settings->side : "both";
    if (settings->seconds == 0)
        call->run.deadline = call->started + DEFAULT_SECONDS;
    HC_SCOPED(hc_store) store = {.run = hc_run_unstoppable(&call->run)};
    HC_SCOPED(hc_campaign)
    campaign = {
        .store = &store, .workers = call->argument, .seed = settings->seed, .run = call->run};
    if (settings->method && strcmp(settings->method, "auto") != 0)
        campaign.method = settings->method;
    for (hc_side each = HC_LOWER; each < HC_SIDES; each++)
        campaign.sides[each] = strcmp(side, "both") == 0 || strcmp(side, hc_side_name(each)) == 0;
    if (!campaign.sides[HC_LOWER] && !campaign.sides[HC_UPPER])
        return HC_FAIL(error, HC_BAD_INPUT, "the side is upper, lower or both, not '%.20s'", side);
    if (!settings->store)
        return HC_FAIL(error, HC_BAD_INPUT, "--store is missing: give a folder for the results");
    HC_TRY(hc_call_read_cells(call, &campaign.cells, error));
    HC_TRY(hc_store_open(&store, settings->store, true, error));
    hc_workers threads;
    if (!campaign.workers) {
        HC_TRY(hc_workers_open_threads(&threads, &call->run, error));
        campaign.workers = &threads;
    }
    hc_status status = hc_campaign_run(&campaign, error);
    if (!call->argument)
        threads.close(threads.data);
    return status == HC_OK ? report(call, &campaign, error) : status;
}

hc_status hc_run_campaign_on(hc_workers *workers, const hc_settings *settings, hc_result **result,
                             hc_error *error) {
    return hc_call_run(run_campaign, NULL, settings, workers, result, error);
}

hc_status hc_run_campaign(const hc_query *query, const hc_settings *settings, hc_result **result,
                          hc_error *error) {
    return hc_call_run(run_campaign, query, settings, NULL, result, error);
}
