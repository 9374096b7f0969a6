#include "command.h"

#include "base/quantity.h"

#include <inttypes.h>
#include <string.h>

enum { MAX_THREADS = 1024, MAX_DIMENSION = 100000 };

const option common_options[] = {
    {"--json", OPTION_FLAG, NULL, "print one JSON object a line", 0, 0},
    {"--threads", OPTION_INTEGER, "N", "threads to use (default: all cores)", 1, MAX_THREADS},
    {"--memory", OPTION_BYTES, "SIZE", "memory to use, such as 8G (default: 85% of it)", 0, 0},
    {"--vector", OPTION_CHOICE, "portable|avx2|avx512", "vector path (default: the widest)", 0, 0},
    {"--quiet", OPTION_FLAG, NULL, "show no progress", 0, 0},
    {"--help", OPTION_FLAG, NULL, "show this help", 0, 0},
    {"--version", OPTION_FLAG, NULL, "show the version and the vector path", 0, 0},
    {0}};

const option cell_options[] = {
    {"-q", OPTION_TEXT, "Q", "alphabet size, 2 to 36, or a mixed space such as 3^4,2^5", 0, 0},
    {"-n", OPTION_INTEGER, "N", "length of a word", 1, MAX_DIMENSION},
    {"-R", OPTION_INTEGER, "R", "covering radius", 0, MAX_DIMENSION},
    {0}};

/* Matches "--name", "--name=value" and "-q6"; `attached` is the value or NULL. */
static const option *find_in(const option *table, const char *word, const char **attached) {
    for (; table && table->name; table++) {
        size_t length = strlen(table->name);
        if (strncmp(word, table->name, length) != 0)
            continue;
        const char *rest = word + length;
        if (*rest == '\0' || *rest == '=' || table->name[1] != '-') {
            *attached = *rest == '\0' ? NULL : rest + (*rest == '=');
            return table;
        }
    }
    return NULL;
}

static const option *find_option(const command *which, const char *word, const char **attached) {
    const option *found = find_in(common_options, strcmp(word, "-h") ? word : "--help", attached);
    for (size_t i = 0; !found && i < MAX_OPTION_TABLES; i++)
        found = find_in(which->options[i], word, attached);
    return found;
}

static hc_status require_choice(const char *choices, const char *text, hc_error *error) {
    for (const char *next = choices; *next;) {
        size_t length = strcspn(next, "|");
        if (length == strlen(text) && strncmp(next, text, length) == 0)
            return HC_OK;
        next += length + (next[length] == '|');
    }
    return HC_FAIL(error, HC_BAD_INPUT, "'%.60s' is not one of %s", text, choices);
}

static hc_status read_value(setting *set, hc_error *error) {
    const option *rule = set->option;
    switch (rule->kind) {
    case OPTION_CHOICE:
        return require_choice(rule->value, set->text, error);
    case OPTION_INTEGER:
        return hc_parse_integer(set->text, rule->least, rule->most, &set->integer, error);
    case OPTION_TIME:
        return hc_parse_time(set->text, &set->seconds, error);
    case OPTION_BYTES:
        return hc_parse_bytes(set->text, &set->integer, error);
    default:
        return HC_OK;
    }
}

static const setting *find_setting(const arguments *given, const char *name) {
    for (size_t i = 0; i < given->setting_count; i++)
        if (strcmp(given->settings[i].option->name, name) == 0)
            return &given->settings[i];
    return NULL;
}

/* Of an option that is given twice, the last counts. */
static hc_status add_setting(arguments *given, const option *rule, const char *text,
                             hc_error *error) {
    if ((rule->kind == OPTION_FLAG) != (text == NULL))
        return HC_FAIL(error, HC_BAD_INPUT, "%s %s value", rule->name,
                       text ? "takes no" : "needs a");
    const setting *earlier = find_setting(given, rule->name);
    setting *set =
        &given->settings[earlier ? (size_t)(earlier - given->settings) : given->setting_count++];
    *set = (setting){.option = rule, .text = text};
    hc_status status = read_value(set, error);
    if (status != HC_OK)
        hc_error_prefix(error, "%s", rule->name);
    return status;
}

static hc_status apply_common(arguments *given, hc_error *error) {
    hc_run *run = &given->run;
    *run = hc_run_default();
    run->threads = (int)arguments_integer(given, "--threads", (uint64_t)run->threads);
    run->memory = arguments_integer(given, "--memory", run->memory);
    run->deadline = hc_clock() + arguments_seconds(given, "--time", run->deadline);
    given->json = arguments_have(given, "--json");
    if (given->json && strcmp(arguments_text(given, "-o", ""), "-") == 0)
        return HC_FAIL(error, HC_BAD_INPUT, "-o - and --json would both write to standard output");
    const char *vector = arguments_text(given, "--vector", hc_vector_name(run->vector));
    while (strcmp(vector, hc_vector_name(run->vector)) != 0) {
        if (run->vector == HC_VECTOR_PORTABLE)
            return HC_FAIL(error, HC_UNAVAILABLE, "this processor cannot run the %s path", vector);
        run->vector--;
    }
    return HC_OK;
}

hc_status arguments_parse(arguments *given, const command *which, int argc, char **argv,
                          hc_error *error) {
    *given = (arguments){.operands = argv};
    bool options_ended = false;
    for (int i = 0; i < argc; i++) {
        char *word = argv[i];
        if (options_ended || word[0] != '-' || word[1] == '\0') {
            if (!which->operands)
                return HC_FAIL(error, HC_BAD_INPUT, "unexpected '%.60s' (see hamcover %s --help)",
                               word, which->name);
            argv[given->operand_count++] = word;
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
        } else {
            const char *text = NULL;
            const option *rule = find_option(which, word, &text);
            if (!rule)
                return HC_FAIL(error, HC_BAD_INPUT, "unknown option %.60s (see hamcover %s --help)",
                               word, which->name);
            if (!text && rule->kind != OPTION_FLAG && i + 1 < argc)
                text = argv[++i];
            HC_TRY(add_setting(given, rule, text, error));
        }
    }
    return apply_common(given, error);
}

bool arguments_have(const arguments *given, const char *name) {
    return find_setting(given, name) != NULL;
}

const char *arguments_text(const arguments *given, const char *name, const char *otherwise) {
    const setting *set = find_setting(given, name);
    return set ? set->text : otherwise;
}

uint64_t arguments_integer(const arguments *given, const char *name, uint64_t otherwise) {
    const setting *set = find_setting(given, name);
    return set ? set->integer : otherwise;
}

double arguments_seconds(const arguments *given, const char *name, double otherwise) {
    const setting *set = find_setting(given, name);
    return set ? set->seconds : otherwise;
}

hc_status arguments_cell(const arguments *given, hc_cell *cell, hc_error *error) {
    if (!arguments_have(given, "-q") || !arguments_have(given, "-R"))
        return HC_FAIL(error, HC_BAD_INPUT, "%s is missing: give a cell, such as -q 6 -n 7 -R 3",
                       arguments_have(given, "-q") ? "-R" : "-q");
    cell->R = (int)arguments_integer(given, "-R", 0);
    return hc_space_parse(&cell->space, arguments_text(given, "-q", ""),
                          (int)arguments_integer(given, "-n", 0), error);
}
