/* The command `pool`: tickets for a coupon, or what the player's own guarantee. */
#include "jobs/input.h"
#include "pool/tickets.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { DEFAULT_SECONDS = 3 };

typedef struct pool_job {
    hc_call *call;
    hc_pool pool;
    hc_pool_system system; /* without bounds if the tickets are the player's */
    int misses;            /* as asked, or else as guaranteed */
    const char *file;      /* that holds the tickets, or NULL */
} pool_job;

static void pool_job_clear(pool_job *job) {
    hc_code_clear(&job->system.tickets);
}

static hc_status check_tickets(pool_job *job, hc_error *error) {
    hc_call *call = job->call;
    const hc_settings *given = &call->settings;
    const char *unused = given->format   ? "--format"
                         : given->target ? "-M"
                         : given->output ? "-o"
                         : given->force  ? "--force"
                                         : NULL;
    if (unused)
        return HC_FAIL(error, HC_BAD_INPUT, "--check makes no tickets, so it takes no %s", unused);
    hc_read_options options;
    HC_TRY(hc_call_read_options(call, &options, error));
    options.alphabets = "3";
    options.n = job->pool.signs.n;
    options.format = HC_INPUT_POOL;
    HC_SCOPED(hc_reading) reading = {0};
    job->file = given->input;
    HC_TRY(hc_call_read(call, &options, &reading, error));
    hc_code_move(&job->system.tickets, &reading.code);
    return hc_pool_guarantee(&job->pool, &job->system.tickets, &call->run, &job->system.guarantee,
                             error);
}

static hc_status make_tickets(pool_job *job, hc_error *error) {
    hc_call *call = job->call;
    const hc_settings *given = &call->settings;
    if (call->query.R < 0)
        return HC_FAIL(error, HC_BAD_INPUT,
                       "--misses is missing: say how many matches may be wrong, as in --misses 1");
    HC_SCOPED(hc_store) store = {0};
    HC_SCOPED(hc_text) text = {0};
    hc_pool_order order = {.misses = call->query.R,
                           .enough = given->target,
                           .seconds = given->seconds > 0 ? given->seconds : DEFAULT_SECONDS,
                           .seed = given->seed,
                           .store = &store};
    call->run.deadline = INFINITY;
    HC_TRY(hc_call_reserve(call, error));
    HC_TRY(hc_call_store(call, true, &store, error));
    HC_TRY(hc_pool_make(&job->pool, &order, &call->run, &job->system, error));
    job->file = given->output;
    hc_pool_format(&job->pool, &job->system.tickets, hc_call_wants(call, "csv"), &text);
    return hc_call_deliver(call, &text, error);
}

static json_t *ticket_json(const pool_job *job, hc_word ticket) {
    char signs[HC_MAX_LENGTH + 1];
    return json_string(hc_pool_spell(&job->pool, ticket, signs));
}

static void report(const pool_job *job) {
    const hc_pool_system *system = &job->system;
    const hc_guarantee *guarantee = &system->guarantee;
    hc_result *result = job->call->result;
    json_t *counts = json_array();
    for (int misses = 0; misses <= guarantee->misses; misses++) {
        counts = hc_json_push(counts, hc_json_size(guarantee->outcomes[misses]));
        result->uncovered += misses > job->misses ? guarantee->outcomes[misses] : 0;
    }
    hc_call_give_words(job->call, &system->tickets);
    result->q = HC_POOL_SIGNS;
    result->n = job->pool.signs.n;
    result->R = job->misses;
    result->radius = guarantee->misses;
    result->covers = guarantee->misses <= job->misses;
    result->lower_bound = system->least;
    json_t *object =
        json_pack("{s:i,s:i,s:I,s:b,s:o,s:i,s:o,s:o,s:o}", "matches", result->n, "misses",
                  job->misses, "size", (json_int_t)result->size, "covers", result->covers,
                  "uncovered", hc_json_size(result->uncovered), "radius", result->radius,
                  "distance_counts", counts, "worst_outcome",
                  ticket_json(job, guarantee->worst_outcome), "file", hc_json_text(job->file));
    if (system->least)
        object = hc_json_with(object, "{s:o}", "lower_bound", hc_json_size(system->least));
    if (!job->file) {
        json_t *tickets = json_array();
        for (size_t k = 0; k < system->tickets.size; k++)
            tickets = hc_json_push(tickets, ticket_json(job, system->tickets.words[k]));
        object = hc_json_with(object, "{s:o}", "tickets", tickets);
    }
    hc_call_report(job->call, object);
}

static void describe_bounds(hc_call *call, const hc_pool_system *system) {
    if (system->tickets.size <= system->least)
        hc_call_say(call, "Fewer tickets cannot guarantee that.");
    else if (system->tickets.size > system->best_known)
        hc_call_say(call,
                    "%" PRIu64 " tickets are known to be enough; a longer --time may get nearer.",
                    system->best_known);
    else
        hc_call_say(call, "It takes at least %" PRIu64 " tickets; a longer --time may save some.",
                    system->least);
}

static void describe(const pool_job *job) {
    hc_call *call = job->call;
    const hc_pool *pool = &job->pool;
    const hc_guarantee *guarantee = &job->system.guarantee;
    size_t size = job->system.tickets.size;
    int n = pool->signs.n;
    char signs[HC_MAX_LENGTH + 1];
    hc_call_say(call, "%zu ticket%s%s%s, for %d match%s with %" PRIu64 " possible outcome%s.", size,
                hc_plural(size), job->file ? " in " : "", job->file ? job->file : "", n,
                n == 1 ? "" : "es", pool->outcomes, hc_plural(pool->outcomes));
    if (guarantee->strays)
        hc_call_say(call, "Tickets with a sign outside your picks: %zu. Such a sign always misses.",
                    guarantee->strays);
    if (guarantee->misses > job->misses)
        hc_call_say(call,
                    "They do NOT guarantee %d right: if the matches end %s, the best ticket "
                    "has only %d right.",
                    n - job->misses, hc_pool_spell(pool, guarantee->worst_outcome, signs),
                    n - guarantee->misses);
    hc_call_say(call,
                "If every match ends as one of your picks, some ticket has %s %d of %d right.",
                guarantee->misses ? "at least" : "all", n - guarantee->misses, n);
    for (int misses = 0; misses <= guarantee->misses; misses++)
        hc_call_say(call, "  best ticket has %d right: %" PRIu64 " outcome%s (%.1f%%)", n - misses,
                    guarantee->outcomes[misses], hc_plural(guarantee->outcomes[misses]),
                    100 * (double)guarantee->outcomes[misses] / (double)pool->outcomes);
    if (job->system.least)
        describe_bounds(call, &job->system);
}

static hc_status pool(hc_call *call, hc_error *error) {
    const hc_settings *given = &call->settings;
    HC_SCOPED(pool_job) job = {.call = call};
    HC_TRY(hc_pool_parse(&job.pool, given->picks ? given->picks : "", error));
    HC_TRY((given->input ? check_tickets : make_tickets)(&job, error));
    job.misses = call->query.R >= 0 ? call->query.R : job.system.guarantee.misses;
    report(&job);
    describe(&job);
    call->result->success =
        call->result->covers && (!given->target || call->result->size <= given->target);
    /* Plain tickets carry their summary as comments, so that they can be saved and checked as they
     * are. */
    if (!job.file && !hc_call_wants(call, "csv")) {
        for (const char *line = hc_text_string(&call->summary); *line;
             line = strchr(line, '\n') + 1)
            hc_text_print(&call->document, "# %.*s\n", (int)strcspn(line, "\n"), line);
        hc_text_clear(&call->summary);
    }
    return HC_OK;
}

hc_status hc_pool_tickets(const hc_query *query, const hc_settings *settings, hc_result **result,
                          hc_error *error) {
    return hc_call_run(pool, query, settings, NULL, result, error);
}
