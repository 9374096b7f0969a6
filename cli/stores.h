/* The store that a command works with. */
#ifndef CLI_STORES_H
#define CLI_STORES_H

#include "command.h"

#include "table/store.h"

/* Opens --store, if it is given, and then the shipped records if `shipped`. Files that do not
 * count are reported as notes. Clear the store after a failure too. */
hc_status stores_open(hc_store *store, const arguments *given, bool shipped, hc_error *error);

/* Opens --store to add to it, and makes the folder if need be. Its verifications are not stopped,
 * so that what a job brings back at the last moment is kept. */
hc_status stores_create(hc_store *store, const arguments *given, hc_error *error);

#endif
