/* Results go to standard output; progress, notes and errors to standard error. */
#ifndef CLI_CONSOLE_H
#define CLI_CONSOLE_H

#include "command.h"

#include <jansson.h>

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

/* A JSON string for text that may not be UTF-8, such as a file name; null for NULL. */
json_t *console_json_text(const char *text);

/* An object with the keys q, n and R. For a mixed space q is a string like "3^4,2^5". */
json_t *console_json_cell(const hc_cell *cell);

/* Prints the error and returns ANSWER_FAILED. */
answer console_fail(const hc_error *error);

/* The exit status: the answer, unless some output was lost. */
answer console_finish(answer given);

#endif
