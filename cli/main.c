#include "console.h"

#include "base/memory.h"
#include "base/random.h"
#include "base/run.h"

#include <string.h>
#include <unistd.h>

enum { FRESH_SEEDS = 1000000000 };

static bool is_standard_output(const char *path) {
    return path && strcmp(path, "-") == 0;
}

/* The summary makes way where standard output carries a file. */
static answer call(const command *which, const request *asked) {
    hc_result *result;
    hc_error error;
    if (which->run(&asked->query, &asked->settings, &result, &error) != HC_OK)
        return console_fail(&error);

    bool taken = is_standard_output(asked->settings.output) ||
                 is_standard_output(asked->settings.sdpa) || asked->settings.lean ||
                 *result->document;
    console_print(stdout, asked->json ? result->json : result->document);
    if (!asked->json || which->run == run_campaign_on_ranks)
        console_print(taken || asked->json ? stderr : stdout, result->summary);
    answer given = result->failed ? ANSWER_FAILED : result->success ? ANSWER_YES : ANSWER_NO;
    hc_result_free(result);
    return given;
}

static answer call_for_each_file(const command *which, request *asked) {
    answer worst = ANSWER_YES;
    if (asked->operand_count == 0)
        return console_refuse("a file is missing (see hamcover %s --help)", which->name);
    for (size_t i = 0; i < asked->operand_count; i++) {
        if (asked->settings.stop(NULL))
            return console_refuse("stopped before the last file");
        asked->settings.input = asked->operands[i];
        answer next = call(which, asked);
        worst = HC_MAX(worst, next);
    }
    return worst;
}

static answer run(const command *which, request *asked) {
    hc_settings *settings = &asked->settings;
    console_attach(settings, asked->quiet);
    settings->save = which->saves;
    if (!asked->seeded && which->run == hc_search_code)
        settings->seed = hc_mix((uint64_t)(hc_clock() * 1e9) + (uint64_t)getpid()) % FRESH_SEEDS;
    if (!asked->seeded && which->run == hc_pool_tickets)
        settings->seed = 1;
    if (asked->json && is_standard_output(settings->sdpa))
        return console_refuse("--sdpa needs an output of its own");
    if (asked->json && which->run == hc_export_problem && !settings->input && !settings->output)
        return console_refuse("--json needs -o, to say where the problem goes");
    if (asked->seeded && which->run == hc_pool_tickets && settings->input)
        return console_refuse("--check makes no tickets, so it takes no --seed");
    if (settings->lean && (asked->json || asked->operand_count > 1))
        return console_refuse("--lean takes one file, and no --json");
    if (which->run == hc_look_up_bounds) {
        if (asked->json && settings->format && strcmp(settings->format, "text") != 0)
            return console_refuse("--json and --format %s exclude each other", settings->format);
        settings->format = asked->json ? "json" : settings->format ? settings->format : "text";
    }
    if (which->operands == OPERANDS_FILES)
        return call_for_each_file(which, asked);
    HC_SCOPED(hc_text) picks = {0};
    for (size_t i = 0; i < asked->operand_count; i++)
        hc_text_print(&picks, "%s ", asked->operands[i]);
    settings->picks = hc_text_string(&picks);
    return call(which, asked);
}

static answer dispatch(int argc, char **argv) {
    bool helping = argc > 2 && strcmp(argv[1], "help") == 0;
    const char *word = argc > 1 ? argv[1 + helping] : "";
    const command *which = commands;
    while (which->name && strcmp(word, which->name) != 0)
        which++;
    HC_SCOPED(request) asked = {.help = helping};
    hc_error error;
    if (which->name && !helping &&
        request_parse(&asked, which, argc - 2, argv + 2, &error) != HC_OK)
        return console_fail(&error);
    if (which->name && asked.help)
        help_command(which);
    else if (asked.version || strcmp(word, "--version") == 0)
        help_version();
    else if (which->name)
        return run(which, &asked);
    else if (!strcmp(word, "--help") || !strcmp(word, "-h") || !strcmp(word, "help"))
        help_overview();
    else
        return console_refuse("%s%.60s (see hamcover --help)",
                              argc > 1 ? "unknown command " : "a command is missing", word);
    return ANSWER_YES;
}

int main(int argc, char **argv) {
    return (int)console_finish(dispatch(argc, argv));
}
