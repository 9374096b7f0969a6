/* Results go to standard output; progress, notes and errors to standard error. */
#pragma once

#include "command.h"

#include <stdio.h>

/* Connects the settings to Ctrl-C, to the notes and, unless quiet, to the progress line. */
void console_attach(hc_settings *settings, bool quiet);

/* Clears the progress line first. */
void console_print(FILE *stream, const char *text);

/* Each prints an error and returns ANSWER_FAILED. */
answer console_fail(const hc_error *error);
answer console_refuse(const char *format, ...) HC_PRINTF(1, 2);

/* The exit status: the answer, unless some output was lost. */
answer console_finish(answer given);
