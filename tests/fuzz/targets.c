/* Every reader must succeed, or fail with a message and never as an internal fault. What it reads
 * must survive being written and read again. */
#include "targets.h"

#include "algebra/coset_code.h"
#include "certificate/check.h"
#include "command.h"
#include "export/solution.h"
#include "group/group.h"
#include "jobs/input.h"
#include "pool/picks.h"
#include "verify/syndromes.h"

#include "pool/conditions.h"
#include "pool/odds.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_WORDS = 32, MEMORY = 1 << 16, VARIABLES = 40 };

static void require(bool holds, const char *promise) {
    if (!holds) {
        fprintf(stderr, "broken: %s\n", promise);
        abort();
    }
}

static bool succeeds(hc_status status, const hc_error *error) {
    require(status != HC_INTERNAL, error->message);
    require(status == HC_OK || error->message[0] != '\0', "a failure has a message");
    return status == HC_OK;
}

/* Parses the first line as a command's arguments. Returns the rest, or NULL. */
static char *parse_line(char *text, const command *which, char **words, request *given) {
    size_t length = strcspn(text, "\n");
    char *rest = text + length + (text[length] == '\n'), *state;
    text[length] = '\0';
    int count = 0;
    while (count < MOST_WORDS && (words[count] = strtok_r(count ? NULL : text, " ", &state)))
        count++;
    hc_error error = {""};
    return succeeds(request_parse(given, which, count, words, &error), &error) ? rest : NULL;
}

static hc_status read_cell(hc_call *call, hc_error *error) {
    hc_cell cell;
    HC_TRY(hc_call_cell(call, false, &cell, error));
    require(cell.R >= 0 && cell.space.volume >= 2, "a cell makes sense");
    return HC_OK;
}

static void run_job(hc_job *job, const request *given, const void *argument) {
    hc_result *result;
    hc_error error = {""};
    succeeds(hc_call_run(job, &given->query, &given->settings, argument, &result, &error), &error);
    hc_result_free(result);
}

static void fuzz_options(char *text, size_t count) {
    (void)count;
    for (const command *next = commands; next->name; next++) {
        size_t length = strlen(next->name);
        char *words[MOST_WORDS];
        HC_SCOPED(request) given = {0};
        if (strncmp(text, next->name, length) == 0 &&
            parse_line(text + length, next, words, &given))
            run_job(read_cell, &given, NULL);
    }
}

static void read_back(const hc_reading *first) {
    hc_text text = {0};
    hc_code_format(&first->code, &text);
    char name[HC_NAME_SIZE];
    hc_reading again;
    hc_error error = {""};
    hc_code_file_name(&first->cell, first->code.size, name);
    require(hc_code_read_bytes(name, text.data, text.length, &(hc_read_options){0}, &again,
                               &error) == HC_OK,
            error.message);
    require(again.code.size == first->code.size &&
                memcmp(again.code.words, first->code.words, again.code.size * sizeof(hc_word)) == 0,
            "a code is read back as it was written");
    hc_reading_clear(&again);
    hc_text_clear(&text);
}

static void verify_cosets(const hc_coset_code *code, const hc_run *run) {
    hc_coverage coverage = {0};
    hc_text holes = {0};
    hc_error error = {""};
    succeeds(hc_verify_cosets(code, &(hc_question){1, 2}, run, &coverage, &holes, &error), &error);
    hc_text_clear(&holes);
}

static hc_status read_code(hc_call *call, hc_error *error) {
    const hc_bytes *file = call->argument;
    hc_read_options options;
    HC_SCOPED(hc_readings) all = {0};
    HC_TRY(hc_call_read_options(call, &options, error));
    options.keep_cosets = !call->settings.method;
    HC_TRY(
        hc_codes_read_bytes(call->settings.input, file->start, file->count, &options, &all, error));
    for (const hc_reading *next = all.items; next < all.items + all.count; next++)
        if (next->cosets)
            verify_cosets(next->cosets, &call->run);
        else
            read_back(next);
    return HC_OK;
}

/* The first line has the options of `verify`, and perhaps the file's name; the rest is the file. */
static void fuzz_codes(char *text, size_t count) {
    const command *verify = commands;
    while (verify->run != hc_verify_file)
        verify++;
    char *words[MOST_WORDS];
    HC_SCOPED(request) given = {0};
    char *file = parse_line(text, verify, words, &given);
    if (!file)
        return;
    given.settings.memory = MEMORY;
    given.settings.threads = 1;
    given.settings.method = given.json ? "all" : NULL;
    given.settings.input = given.operand_count ? given.operands[0] : NULL;
    run_job(read_code, &given, &(hc_bytes){file, count - (size_t)(file - text)});
}

static void fuzz_groups(char *text, size_t count) {
    (void)count;
    hc_space space;
    hc_group group, again;
    hc_error error = {""};
    require(hc_space_parse(&space, "3^3,2^2", 0, &error) == HC_OK, error.message);
    if (!succeeds(hc_group_parse(&group, &space, text, &error), &error))
        return;
    hc_text written = {0};
    hc_group_format(&group, &written);
    require(hc_group_parse(&again, &space, written.data, &error) == HC_OK, error.message);
    require(again.count == group.count, "a group is read back as it was written");
    hc_text_clear(&written);
    hc_group_clear(&again);
    hc_group_clear(&group);
}

static void fuzz_certificates(char *text, size_t count) {
    hc_certificate_verdict verdict;
    hc_error error = {""};
    if (!succeeds(hc_certificate_check(text, count, 1 << 26, &verdict, &error), &error))
        return;
    require(verdict.valid ? verdict.reason[0] == '\0' : verdict.reason[0] && !verdict.lower_bound,
            "a verdict has a bound or a reason");
    uint64_t trivial = 1;
    for (int i = verdict.R; i < verdict.n && trivial <= UINT32_MAX && verdict.valid; i++)
        trivial *= (uint64_t)verdict.q;
    require(trivial > UINT32_MAX || verdict.lower_bound <= trivial, "no bound is above q^(n-R)");
}

/* The text as picks, as conditions and as odds. */
static void fuzz_picks(char *text, size_t count) {
    (void)count;
    hc_pool pool;
    hc_error error = {""};
    hc_pool_name_signs(&pool, NULL, &error);
    if (succeeds(hc_pool_parse(&pool, text, &error), &error))
        require(pool.picked.volume >= 1 && pool.picked.volume <= pool.signs.volume,
                "picks have outcomes");
    uint8_t demands[] = {1, 1, 1, 1, 1, 1};
    hc_pool_parse(&pool, "1X2 1 X2", &error);
    if (succeeds(hc_pool_apply_conditions(&pool, text, demands, &error), &error))
        require(memchr(demands, 1, sizeof demands), "conditions leave an outcome");
    hc_odds odds;
    HC_SCOPED(hc_text) skipped = {0};
    if (succeeds(hc_odds_parse(&odds, &pool, text, &skipped, &error), &error))
        require(odds.chances[2][0] >= 0 && odds.chances[2][0] <= 1, "odds give chances");
}

static void fuzz_solutions(char *text, size_t count) {
    (void)count;
    bool chosen[VARIABLES] = {false};
    hc_solver_verdict verdict;
    hc_error error = {""};
    succeeds(hc_solution_parse(text, VARIABLES, chosen, &verdict, &error), &error);
}

static void fuzz_cells(char *text, size_t count) {
    (void)count;
    hc_selection cells = {0};
    hc_error error = {""};
    succeeds(hc_selection_parse(&cells, text, &error), &error);
    free(cells.boxes);
}

static const struct target {
    const char *name;
    void (*run)(char *text, size_t count);
} targets[] = {{"codes", fuzz_codes},         {"matrices", fuzz_codes},
               {"groups", fuzz_groups},       {"certificates", fuzz_certificates},
               {"options", fuzz_options},     {"picks", fuzz_picks},
               {"solutions", fuzz_solutions}, {"cells", fuzz_cells}};

void fuzz_run(const char *name, const void *bytes, size_t count) {
    const struct target *target = targets;
    while (strcmp(target->name, name) != 0)
        require(++target < targets + HC_COUNT(targets), "the target exists");
    /* An exact copy, so that the sanitizer sees any step past its end. */
    char *text = calloc(count + 1, 1);
    require(text, "there is memory");
    target->run(count > 0 ? memcpy(text, bytes, count) : text, count);
    free(text);
}
