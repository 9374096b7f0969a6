/* Locks between processes, also on several machines.
 *
 * A lock is a hidden file, opened for writing and removed on release. A folder cannot serve: NFS
 * locks one on the local machine only, and says nothing of it. */
#pragma once

#include "base/file.h"

/* Starts zeroed. */
typedef struct hc_lock {
    bool held;
    int descriptor;
    char path[HC_PATH_SIZE];
} hc_lock;

/* Without `wait` it is HC_OK but not held while someone else has it. HC_UNAVAILABLE, with the
 * cause, if the file system has no locks or refuses them. */
hc_status hc_lock_take(hc_lock *lock, const char *folder, const char *name, bool wait,
                       hc_error *error);

/* Releases it, if it is held. */
void hc_lock_clear(hc_lock *lock);
