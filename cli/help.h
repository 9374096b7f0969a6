/* What the option tables say, for people and for shells. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "command.h"

void help_version(void);
void help_overview(void);
void help_command(const command *which);

#endif
