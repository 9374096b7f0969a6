/* Results go to standard output; progress, notes and errors to standard error. */
#ifndef CLI_CONSOLE_H
#define CLI_CONSOLE_H

#include "command.h"

#include "formats/json.h"

/* Connects the run to Ctrl-C and, unless quiet, to the progress line. */
void console_attach(hc_run *run, bool quiet);
bool console_interrupted(void);

/* One line each; the newline is added. */
void console_result(const char *format, ...) HC_PRINTF(1, 2);
void console_note(const char *format, ...) HC_PRINTF(1, 2);

/* Sends results to standard error from now on, because standard output carries a file. */
void console_divert_results(void);

/* Prints the object on one line and releases it. NULL counts as a failed write. */
void console_json(json_t *object);

/* Prints the error and returns ANSWER_FAILED. */
answer console_fail(const hc_error *error);

/* The exit status: the answer, unless some output was lost. */
answer console_finish(answer given);

#endif
