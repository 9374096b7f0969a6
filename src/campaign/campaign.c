/* The coordinator. It alone touches the store: it hands each idle worker the job of highest
 * priority, and has the store verify whatever comes back. */
#include "campaign/campaign.h"

#include "base/memory.h"
#include "base/random.h"
#include "campaign/job.h"
#include "formats/json.h"
#include "prove/prove.h"
#include "search/portfolio/search.h"
#include "table/construct.h"

#include <inttypes.h>
#include <math.h>

static const double SHORTEST_JOB = 0.05; /* seconds; with less time left, none is begun */
enum { JOB_SEEDS = 1000000000, MEBIBYTE = 1 << 20 };

/* What a worker is doing. */
typedef struct shift {
    hc_goal *goal; /* NULL when idle */
    hc_job job;
    uint64_t start_size;
    hc_text recipe;
} shift;

typedef struct coordinator {
    hc_campaign *campaign;
    shift *shifts;
    int in_flight;
} coordinator;

static void announce(const hc_campaign *campaign, const hc_goal *goal, const char *failure) {
    char name[HC_NAME_SIZE];
    hc_error line;
    hc_cell_name(&goal->cell, name);
    if (failure)
        hc_error_set(&line, "%s, %s bound: %s", name, hc_side_name(goal->side), failure);
    else
        hc_error_set(&line, "%s %s %" PRIu64 " (published: %" PRIu64 ")", name,
                     goal->side == HC_UPPER ? "<=" : ">=", goal->stored, goal->published);
    campaign->announce(line.message, failure != NULL);
}

/* The goal is left for the rest of this campaign; a later one tries it again. */
static void give_up(hc_campaign *campaign, hc_goal *goal, const char *failure) {
    goal->done = true;
    campaign->failures++;
    announce(campaign, goal, failure);
}

static hc_goal *most_promising(const hc_agenda *agenda) {
    hc_goal *best = NULL;
    double highest = 0;
    for (hc_goal *goal = agenda->goals; goal < agenda->goals + agenda->count; goal++) {
        double priority = hc_goal_priority(goal);
        if (priority > highest) {
            highest = priority;
            best = goal;
        }
    }
    return best;
}

static hc_status require_fit(const hc_goal *goal, hc_run run, uint64_t memory, hc_error *error) {
    run.threads = 1;
    run.memory = memory;
    if (goal->side == HC_UPPER)
        return hc_search_assess(&(hc_search_plan){.task = {.cell = goal->cell, .run = run}}, error);
    hc_prove_cost cost;
    HC_TRY(hc_prove_estimate(&goal->cell, &(hc_prove_settings){.method = HC_PROVE_BEST}, &cost,
                             error));
    return hc_run_require_memory(&run, cost.bytes, "the proof", error);
}

/* A job gets its worker's even share of the host's memory, doubled until it fits. `*memory` is 0
 * if the other jobs on the host do not leave that much just now. */
static hc_status allot_memory(const coordinator *self, int worker, const hc_goal *goal,
                              uint64_t *memory, hc_error *error) {
    const hc_crew *crew = self->campaign->crew;
    uint64_t total = crew->seats[worker].host_memory, taken = 0, neighbours = 1;
    for (int other = 0; other < crew->size; other++) {
        if (other == worker || crew->seats[other].host != crew->seats[worker].host)
            continue;
        neighbours++;
        taken += self->shifts[other].goal ? self->shifts[other].job.memory : 0;
    }
    uint64_t share = HC_MIN(HC_MAX(total / neighbours / MEBIBYTE, 1) * MEBIBYTE, total);
    hc_status status;
    while ((status = require_fit(goal, self->campaign->run, share, error)) == HC_LIMIT &&
           share < total)
        share = HC_MIN(2 * share, total);
    *memory = taken + share <= total ? share : 0;
    return status;
}

static hc_job plan_job(const hc_campaign *campaign, const hc_goal *goal, uint64_t memory) {
    uint64_t seed = campaign->seed;
    const uint64_t parts[] = {goal->cell.space.volume, (uint64_t)goal->cell.space.n,
                              (uint64_t)goal->cell.R, goal->attempts};
    for (size_t i = 0; i < HC_COUNT(parts); i++)
        seed = hc_mix(seed + parts[i]);
    /* A code that only matches the published size is worth a file too. */
    bool unfiled = goal->side == HC_UPPER && (goal->stored == 0 || goal->stored > goal->published);
    return (hc_job){.cell = goal->cell,
                    .side = goal->side,
                    .seed = seed % JOB_SEEDS,
                    .memory = memory,
                    .seconds =
                        fmin(hc_goal_next_seconds(goal), campaign->run.deadline - hc_clock()),
                    .to_beat = hc_goal_bar(goal) + unfiled,
                    .opposite = goal->opposite};
}

static hc_status begin_shift(coordinator *self, int worker, hc_goal *goal, uint64_t memory,
                             hc_error *error) {
    hc_campaign *campaign = self->campaign;
    hc_construction start = {0};
    hc_status status = HC_OK;
    if (hc_goal_wants_start(goal)) {
        goal->spent_start = goal->start;
        status = hc_construct_start(&goal->cell, campaign->store, &campaign->run, &start, error);
    }
    hc_job job = plan_job(campaign, goal, memory), sent = job;
    if (start.code.size > 0)
        sent.seconds = fmin(sent.seconds, goal->cost);
    sent.start = start.code;
    hc_text message = {0};
    if (status == HC_OK)
        status = hc_job_write(&sent, &message, error);
    if (status == HC_OK)
        status = campaign->crew->send(campaign->crew->data, worker, &message, error);
    if (status == HC_OK) {
        self->shifts[worker] = (shift){goal, job, start.code.size, start.recipe};
        start.recipe = (hc_text){0};
        goal->busy = true;
        self->in_flight++;
    }
    hc_text_clear(&message);
    hc_construction_clear(&start);
    return status;
}

/* A worker waits rather than pass over a job that needs the memory of others. */
static void employ(coordinator *self, int worker) {
    hc_campaign *campaign = self->campaign;
    hc_goal *goal;
    while (!hc_run_stopped(&campaign->run) && campaign->run.deadline - hc_clock() > SHORTEST_JOB &&
           (goal = most_promising(&campaign->agenda))) {
        uint64_t memory;
        hc_error cause;
        if (allot_memory(self, worker, goal, &memory, &cause) == HC_OK &&
            (memory == 0 || begin_shift(self, worker, goal, memory, &cause) == HC_OK))
            return;
        give_up(campaign, goal, cause.message);
    }
}

/* Only a store that cannot be written ends the campaign; anything else is the job's failure. */
static hc_status deposit(hc_store *store, const shift *ended, hc_job_result *result,
                         hc_error *error) {

    const hc_stored *added;
    hc_status status = HC_OK;
    if (ended->recipe.length > 0 && result->record)
        json_object_set_new(result->record, "start", hc_json_text(ended->recipe.data));
    if (result->code.size > 0 && result->code.size < ended->job.to_beat)
        status = hc_store_add_code(store, &result->code, ended->job.cell.R, result->record,
                                   result->form, &added, error);
    if (result->certificate.length > 0)
        status = hc_store_add_certificate(store, result->certificate.data,
                                          result->certificate.length, &added, error);
    if (status != HC_OK && status != HC_IO)
        result->failure = *error;
    return status == HC_IO ? status : hc_agenda_update(ended->goal, store, error);
}

static hc_status take_result(hc_campaign *campaign, const shift *ended, hc_job_result *result,
                             hc_error *error) {
    hc_goal *goal = ended->goal;
    uint64_t bar = hc_goal_bar(goal);
    HC_TRY(deposit(campaign->store, ended, result, error));
    hc_journal_entry entry = {.q = goal->cell.space.q[0],
                              .n = goal->cell.space.n,
                              .R = goal->cell.R,
                              .side = goal->side,
                              .attempt = goal->attempts + 1,
                              .seed = ended->job.seed,
                              .start = ended->start_size,
                              .value = result->value,
                              .seconds = result->seconds,
                              .gained = hc_goal_bar(goal) != bar,
                              .final = result->final,
                              .failure = *result->failure.message ? result->failure.message : NULL};
    HC_TRY(hc_journal_append(campaign->store->folders[0], &entry, error));
    hc_goal_learn(goal, &entry);
    campaign->jobs++;
    campaign->gains += entry.gained;
    campaign->job_seconds += result->seconds;
    if (entry.failure)
        give_up(campaign, goal, entry.failure);
    if (entry.gained)
        announce(campaign, goal, NULL);
    if (entry.gained && goal->side == HC_UPPER)
        return hc_agenda_spread(&campaign->agenda, campaign->store, &campaign->run, error);
    return HC_OK;
}

static hc_status end_shift(coordinator *self, int worker, const hc_text *answer, hc_error *error) {
    shift *ended = &self->shifts[worker];
    hc_job_result result = {0};
    hc_job_result_read(&result, &ended->job.cell.space, answer);
    hc_status status = take_result(self->campaign, ended, &result, error);
    hc_job_result_clear(&result);
    ended->goal->busy = false;
    hc_text_clear(&ended->recipe);
    *ended = (shift){0};
    self->in_flight--;
    return status;
}

static hc_status coordinate(coordinator *self, hc_error *error) {
    hc_campaign *campaign = self->campaign;
    const hc_crew *crew = campaign->crew;
    hc_status status = HC_OK;
    hc_error later;
    for (double began = hc_clock();;) {
        for (int worker = 0; status == HC_OK && worker < crew->size; worker++)
            if (!self->shifts[worker].goal)
                employ(self, worker);
        campaign->coordinator_seconds += hc_clock() - began;
        if (self->in_flight == 0)
            return status;
        hc_text answer = {0};
        int worker;
        while ((worker = crew->receive(crew->data, &answer)) < 0)
            hc_run_progress(&campaign->run, "%zu jobs done, %d running, %zu gains, %zu failures",
                            campaign->jobs, self->in_flight, campaign->gains, campaign->failures);
        began = hc_clock();
        hc_status ended = end_shift(self, worker, &answer, status == HC_OK ? error : &later);
        status = status == HC_OK ? ended : status;
        hc_text_clear(&answer);
    }
}

hc_status hc_campaign_run(hc_campaign *campaign, hc_error *error) {
    HC_TRY(hc_agenda_open(&campaign->agenda, &campaign->cells, campaign->sides, campaign->store,
                          error));
    if (campaign->sides[HC_UPPER])
        HC_TRY(hc_agenda_spread(&campaign->agenda, campaign->store, &campaign->run, error));
    coordinator self = {campaign, hc_allocate((size_t)campaign->crew->size, sizeof(shift)), 0};
    hc_status status = self.shifts ? coordinate(&self, error) : HC_FAIL_MEMORY(error);
    free(self.shifts);
    return status;
}
