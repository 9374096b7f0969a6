/* Reading a code as the command line says. */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include "command.h"
#include "formats/read.h"

/* --input-format, --header, --one-based, --complements, --generator, --parity-check and --ring. */
extern const option input_options[];

/* From those options, and from whichever of -q, -n and -R are given. */
hc_read_options input_settings(const arguments *given);

/* Reads the file and prints its notes. Clear the reading after a success. */
hc_status input_read_with(const hc_read_options *options, const char *path, hc_reading *reading,
                          hc_error *error);

/* As above, with input_settings, so that the reading is always a list of words. */
hc_status input_read(const arguments *given, const char *path, hc_reading *reading,
                     hc_error *error);

/* Does the work of the command `name` on each operand, and gives the worst answer. */
answer input_each_file(const arguments *given, const char *name,
                       answer (*work)(const arguments *given, const char *path));

/* A text file in any encoding that the readers of codes take, as UTF-8. */
hc_status input_read_text(const char *path, size_t limit, hc_text *text, hc_error *error);

/* The file that --group names or, if there is none, the cycles that it holds itself. */
hc_status input_read_group(const arguments *given, hc_text *text, hc_error *error);

#endif
