#include "command.h"
#include "console.h"
#include "input.h"
#include "output.h"
#include "stores.h"

#include "base/file.h"
#include "formats/json.h"
#include "pool/tickets.h"

#include <inttypes.h>
#include <math.h>

enum { DEFAULT_SECONDS = 3, DEFAULT_SEED = 1 };

static const option pool_options[] = {
    {"--misses", OPTION_INTEGER, "N", "how many matches the best ticket may get wrong", 0,
     HC_POOL_MOST_MATCHES},
    {"--check", OPTION_TEXT, "FILE", "say what the tickets in this file guarantee", 0, 0},
    {"--format", OPTION_CHOICE, "text|csv", "of the tickets (default: text, or by the name of -o)",
     0, 0},
    {"-M", OPTION_INTEGER, "SIZE", "stop searching at this many tickets", 1, HC_MAX_CODE_SIZE},
    {"--time", OPTION_TIME, "TIME", "how long to search for fewer tickets (default: 3s)", 0, 0},
    {"--seed", OPTION_INTEGER, "N", "seed of the random numbers (default: 1)", 0, INT64_MAX},
    {"-o", OPTION_TEXT, "FILE", "where to save the tickets (default: print them)", 0, 0},
    {"--force", OPTION_FLAG, NULL, "overwrite the output if it exists", 0, 0},
    {0}};

typedef struct job {
    hc_pool pool;
    hc_pool_system system; /* without bounds if the tickets are the player's */
    int misses;            /* as asked, or else as guaranteed */
    const char *file;      /* that holds the tickets, or NULL */
    const char *margin;    /* before each line of the summary */
} job;

static const char *plural(uint64_t count, const char *ending) {
    return count == 1 ? "" : ending;
}

static hc_status read_picks(hc_pool *pool, const arguments *given, hc_error *error) {
    hc_text picks = {0};
    for (size_t i = 0; i < given->operand_count; i++)
        hc_text_print(&picks, "%s ", given->operands[i]);
    hc_status status = hc_text_status(&picks, error);
    if (status == HC_OK)
        status = hc_pool_parse(pool, hc_text_string(&picks), error);
    hc_text_clear(&picks);
    return status;
}

static hc_status check_tickets(job *work, const arguments *given, hc_error *error) {
    static const char *const unused[] = {"--format", "-M", "--seed", "-o", "--force"};
    for (size_t i = 0; i < HC_COUNT(unused); i++)
        if (arguments_have(given, unused[i]))
            return HC_FAIL(error, HC_BAD_INPUT, "--check makes no tickets, so it takes no %s",
                           unused[i]);
    hc_read_options options = {
        .alphabets = "3", .n = work->pool.signs.n, .format = HC_INPUT_POOL, .run = &given->run};
    hc_reading reading;
    work->file = arguments_text(given, "--check", NULL);
    HC_TRY(input_read_with(&options, work->file, &reading, error));
    work->system.tickets = reading.code;
    reading.code = (hc_code){0};
    hc_reading_clear(&reading);
    return hc_pool_guarantee(&work->pool, &work->system.tickets, &given->run,
                             &work->system.guarantee, error);
}

/* Printed text carries its summary as comments, so that it can be saved and checked as it is. */
static hc_status write_tickets(job *work, const arguments *given, hc_error *error) {
    bool csv = output_format_is(given, "csv");
    if (!work->file && given->json)
        return HC_OK;
    if (!work->file && csv)
        console_divert_results();
    else if (!work->file)
        work->margin = "# ";
    hc_text text = {0};
    hc_pool_format(&work->pool, &work->system.tickets, csv, &text);
    hc_status status = hc_text_status(&text, error);
    if (status == HC_OK)
        status = hc_file_save(work->file ? work->file : "-", text.data, text.length, error);
    hc_text_clear(&text);
    return status;
}

static hc_status make_tickets(job *work, const arguments *given, hc_error *error) {
    if (!arguments_have(given, "--misses"))
        return HC_FAIL(error, HC_BAD_INPUT,
                       "--misses is missing: say how many matches may be wrong, as in --misses 1");
    HC_TRY(output_reserve(given, &work->file, error));
    hc_store store = {0};
    hc_pool_order order = {.misses = (int)arguments_integer(given, "--misses", 0),
                           .enough = arguments_integer(given, "-M", 0),
                           .seconds = arguments_seconds(given, "--time", DEFAULT_SECONDS),
                           .seed = arguments_integer(given, "--seed", DEFAULT_SEED),
                           .store = &store};
    hc_run run = given->run;
    run.deadline = INFINITY;
    hc_status status = stores_open(&store, given, true, error);
    store.run = run;
    if (status == HC_OK)
        status = hc_pool_make(&work->pool, &order, &run, &work->system, error);
    hc_store_clear(&store);
    return status == HC_OK ? write_tickets(work, given, error) : status;
}

static uint64_t outcomes_lost(const job *work) {
    uint64_t lost = 0;
    for (int misses = work->misses + 1; misses <= work->system.guarantee.misses; misses++)
        lost += work->system.guarantee.outcomes[misses];
    return lost;
}

static json_t *ticket_json(const job *work, hc_word ticket) {
    char signs[HC_MAX_LENGTH + 1];
    return json_string(hc_pool_spell(&work->pool, ticket, signs));
}

static void print_json(const job *work) {
    const hc_pool_system *system = &work->system;
    const hc_guarantee *guarantee = &system->guarantee;
    json_t *counts = json_array(), *tickets = json_array();
    int failed = 0;
    for (int misses = 0; misses <= guarantee->misses; misses++)
        failed |=
            json_array_append_new(counts, json_integer((json_int_t)guarantee->outcomes[misses]));
    for (size_t k = 0; k < system->tickets.size && !work->file; k++)
        failed |= json_array_append_new(tickets, ticket_json(work, system->tickets.words[k]));
    json_t *result =
        json_pack("{s:i,s:i,s:I,s:b,s:I,s:i,s:o,s:o,s:o}", "matches", work->pool.signs.n, "misses",
                  work->misses, "size", (json_int_t)system->tickets.size, "covers",
                  guarantee->misses <= work->misses, "uncovered", (json_int_t)outcomes_lost(work),
                  "radius", guarantee->misses, "distance_counts", counts, "worst_outcome",
                  ticket_json(work, guarantee->worst_outcome), "file", hc_json_text(work->file));
    if (system->least)
        result =
            hc_json_merge(result, json_pack("{s:I}", "lower_bound", (json_int_t)system->least));
    if (!work->file)
        result = hc_json_merge(result, json_pack("{s:O}", "tickets", tickets));
    json_decref(tickets);
    console_json(failed ? hc_json_merge(result, NULL) : result);
}

static void print_bounds(const job *work) {
    const hc_pool_system *system = &work->system;
    if (system->tickets.size <= system->least)
        console_result("%sFewer tickets cannot guarantee that.", work->margin);
    else if (system->tickets.size > system->best_known)
        console_result("%s%" PRIu64
                       " tickets are known to be enough; a longer --time may get nearer.",
                       work->margin, system->best_known);
    else
        console_result("%sIt takes at least %" PRIu64 " tickets; a longer --time may save some.",
                       work->margin, system->least);
}

static void print_text(const job *work) {
    const hc_pool *pool = &work->pool;
    const hc_guarantee *guarantee = &work->system.guarantee;
    const char *margin = work->margin;
    size_t size = work->system.tickets.size;
    int n = pool->signs.n;
    console_result("%s%zu ticket%s%s%s, for %d match%s with %" PRIu64 " possible outcome%s.",
                   margin, size, plural(size, "s"), work->file ? " in " : "",
                   work->file ? work->file : "", n, plural((uint64_t)n, "es"), pool->outcomes,
                   plural(pool->outcomes, "s"));
    if (guarantee->strays)
        console_result("%sTickets with a sign outside your picks: %zu. Such a sign always misses.",
                       margin, guarantee->strays);
    if (guarantee->misses > work->misses) {
        char signs[HC_MAX_LENGTH + 1];
        console_result("%sThey do NOT guarantee %d right: if the matches end %s, the best ticket "
                       "has only %d right.",
                       margin, n - work->misses,
                       hc_pool_spell(pool, guarantee->worst_outcome, signs), n - guarantee->misses);
    }
    console_result("%sIf every match ends as one of your picks, some ticket has %s %d of %d right.",
                   margin, guarantee->misses ? "at least" : "all", n - guarantee->misses, n);
    for (int misses = 0; misses <= guarantee->misses; misses++)
        console_result("%s  best ticket has %d right: %" PRIu64 " outcome%s (%.1f%%)", margin,
                       n - misses, guarantee->outcomes[misses],
                       plural(guarantee->outcomes[misses], "s"),
                       100 * (double)guarantee->outcomes[misses] / (double)pool->outcomes);
    if (work->system.least)
        print_bounds(work);
}

static answer run_pool(const arguments *given) {
    job work = {.margin = ""};
    hc_error error;
    hc_status status = read_picks(&work.pool, given, &error);
    if (status == HC_OK)
        status =
            (arguments_have(given, "--check") ? check_tickets : make_tickets)(&work, given, &error);
    answer result;
    if (status == HC_OK) {
        int guaranteed = work.system.guarantee.misses;
        work.misses = (int)arguments_integer(given, "--misses", (uint64_t)guaranteed);
        (given->json ? print_json : print_text)(&work);
        bool few = work.system.tickets.size <= arguments_integer(given, "-M", SIZE_MAX);
        result = guaranteed <= work.misses && few ? ANSWER_YES : ANSWER_NO;
    } else {
        result = console_fail(&error);
    }
    hc_code_clear(&work.system.tickets);
    return result;
}

const command pool_command = {"pool",
                              "PICK...",
                              "Make or check the tickets of a football pool.",
                              "pool 1X2 1X2 1X2 1X 1 X2 12 --misses 1",
                              {pool_options},
                              run_pool};
