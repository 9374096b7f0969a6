#include "base/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* The last holder may have removed the file while we waited for it. */
static bool is_still_there(const hc_lock *lock) {
    struct stat opened, named;
    return fstat(lock->descriptor, &opened) == 0 && stat(lock->path, &named) == 0 &&
           opened.st_ino == named.st_ino;
}

hc_status hc_lock_take(hc_lock *lock, const char *folder, const char *name, bool wait,
                       hc_error *error) {
    HC_TRY(hc_path_format(lock->path, error, "%s/.hamcover-%s.lock", folder, name));
    for (;;) {
        lock->descriptor = open(lock->path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
        bool opened = lock->descriptor >= 0;
        int cause =
            opened && flock(lock->descriptor, LOCK_EX | (wait ? 0 : LOCK_NB)) == 0 ? 0 : errno;
        lock->held = cause == 0 && is_still_there(lock);
        if (lock->held)
            return HC_OK;
        if (opened)
            close(lock->descriptor);
        if (cause == EWOULDBLOCK)
            return HC_OK;
        if (cause != 0 && cause != EINTR) {
            if (opened)
                unlink(lock->path);
            return HC_FAIL(error, HC_UNAVAILABLE, "cannot lock files in %s: %s", folder,
                           strerror(cause));
        }
    }
}

void hc_lock_clear(hc_lock *lock) {
    if (lock->held) {
        unlink(lock->path);
        close(lock->descriptor);
    }
    lock->held = false;
}
