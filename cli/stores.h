/* The store that a command works with. */
#ifndef CLI_STORES_H
#define CLI_STORES_H

#include "command.h"

#include "table/store.h"

/* Opens --store, if it is given, and then the shipped records if `shipped`. Files that do not
 * count are reported as notes. Clear the store after a failure too. */
hc_status stores_open(hc_store *store, const arguments *given, bool shipped, hc_error *error);

#endif
