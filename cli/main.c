#include "command.h"
#include "console.h"
#include "help.h"

#include <string.h>

static answer run_command(const command *which, int argc, char **argv) {
    arguments given;
    hc_error error;
    if (arguments_parse(&given, which, argc, argv, &error) != HC_OK)
        return console_fail(&error);
    if (arguments_have(&given, "--help")) {
        help_command(which);
        return ANSWER_YES;
    }
    if (arguments_have(&given, "--version")) {
        help_version();
        return ANSWER_YES;
    }
    if (strcmp(arguments_text(&given, "-o", ""), "-") == 0)
        console_divert_results();
    console_attach(&given.run, arguments_have(&given, "--quiet"));
    return which->run(&given);
}

static answer dispatch(int argc, char **argv) {
    const char *word = argc > 1 ? argv[1] : "";
    for (const command *const *next = commands; *next; next++)
        if (strcmp(word, (*next)->name) == 0)
            return run_command(*next, argc - 2, argv + 2);
    if (strcmp(word, "--version") == 0) {
        help_version();
    } else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
        help_overview();
    } else {
        console_note("%s%.60s (see hamcover --help)",
                     argc > 1 ? "unknown command " : "a command is missing", word);
        return ANSWER_FAILED;
    }
    return ANSWER_YES;
}

int main(int argc, char **argv) {
    return (int)console_finish(dispatch(argc, argv));
}
