/* Outputs that are not codes, so that nothing can tell whether what they replace is worth less. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "command.h"

/* Refuses a -o that cannot be written or, without --force, one that holds anything. `path` becomes
 * its value, or NULL for standard output. */
hc_status output_reserve(const arguments *given, const char **path, hc_error *error);

/* Whether --format names this format or, without that option, -o ends in a dot and its name. */
bool output_format_is(const arguments *given, const char *format);

#endif
