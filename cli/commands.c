#include "command.h"

#define ENTRY(name) extern const command name##_command;
#include "commands.inc"
#undef ENTRY

#define ENTRY(name) &name##_command,
const command *const commands[] = {
#include "commands.inc"
    NULL};
