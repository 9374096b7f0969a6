/* A command is a table of options and one function. Parsing, --help, the manual page and shell
 * completion all come from the tables. Each file commands/NAME.c defines NAME_command. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "base/run.h"
#include "space/space.h"

#include <stddef.h>

typedef enum option_kind {
    OPTION_FLAG,
    OPTION_TEXT,
    OPTION_CHOICE,  /* one of the words in `value`, which are separated by | */
    OPTION_INTEGER, /* in least..most; 1e6 is read too */
    OPTION_TIME,    /* 90, 90s, 1.5m, 2h */
    OPTION_BYTES    /* 512M, 8G */
} option_kind;

typedef struct option {
    const char *name; /* with its dashes; NULL ends a table */
    option_kind kind;
    const char *value; /* what --help calls the value, such as FILE */
    const char *help;
    uint64_t least, most;
} option;

enum { MAX_OPTIONS = 48, MAX_OPTION_TABLES = 4 };

typedef struct setting {
    const option *option;
    const char *text;
    uint64_t integer; /* also bytes */
    double seconds;
} setting;

typedef struct arguments {
    setting settings[MAX_OPTIONS];
    size_t setting_count;
    char **operands;
    size_t operand_count;
    hc_run run; /* from --threads, --memory, --vector, --time and --quiet; stops on Ctrl-C */
    bool json;
} arguments;

/* The exit status. Of several, the largest is the worst. */
typedef enum answer { ANSWER_YES, ANSWER_NO, ANSWER_FAILED } answer;

typedef struct command {
    const char *name;
    const char *operands; /* such as "FILE..."; NULL if it takes none */
    const char *summary;  /* one line */
    const char *example;  /* what follows "hamcover " */
    const option *options[MAX_OPTION_TABLES];
    answer (*run)(const arguments *given);
} command;

/* Every command, then NULL. */
extern const command *const commands[];

/* Options of every command, and the table of -q, -n and -R. */
extern const option common_options[];
extern const option cell_options[];

/* Reorders argv, so that the operands come first. */
hc_status arguments_parse(arguments *given, const command *which, int argc, char **argv,
                          hc_error *error);

bool arguments_have(const arguments *given, const char *name);
const char *arguments_text(const arguments *given, const char *name, const char *otherwise);
uint64_t arguments_integer(const arguments *given, const char *name, uint64_t otherwise);
double arguments_seconds(const arguments *given, const char *name, double otherwise);

/* The whole cell, from -q, -n and -R. */
hc_status arguments_cell(const arguments *given, hc_cell *cell, hc_error *error);

#endif
