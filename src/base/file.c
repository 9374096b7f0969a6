#include "base/file.h"

#include "base/random.h"
#include "base/run.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { READ_CHUNK = 1 << 15, TEMPORARY_NAME_TRIES = 100 };

static hc_status fail_io(hc_error *error, const char *verb, const char *path, int cause) {
    return HC_FAIL(error, HC_IO, "cannot %s %s: %s", verb, path, strerror(cause));
}

static hc_status read_stream(FILE *file, const char *path, size_t limit, hc_text *text,
                             hc_error *error) {
    struct stat facts;
    bool too_long = fstat(fileno(file), &facts) == 0 && (uint64_t)facts.st_size > limit;
    char chunk[READ_CHUNK];
    size_t total = 0, count;
    while (!too_long && !text->failed && (count = fread(chunk, 1, sizeof chunk, file)) > 0) {
        hc_text_append(text, chunk, count);
        total += count;
        too_long = total > limit;
    }
    if (too_long)
        return HC_FAIL(error, HC_LIMIT, "%s is longer than the limit of %zu bytes", path, limit);
    if (ferror(file))
        return fail_io(error, "read", path, errno);
    hc_text_append(text, "", 0);
    return hc_text_status(text, error);
}

hc_status hc_file_read(const char *path, size_t limit, hc_text *text, hc_error *error) {
    if (strcmp(path, "-") == 0)
        return read_stream(stdin, "standard input", limit, text, error);
    FILE *file = fopen(path, "rb");
    if (!file)
        return fail_io(error, "read", path, errno);
    hc_status status = read_stream(file, path, limit, text, error);
    fclose(file);
    return status;
}

const char *hc_path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

hc_status hc_path_format(char path[HC_PATH_SIZE], hc_error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(path, HC_PATH_SIZE, format, arguments);
    va_end(arguments);
    if (length >= HC_PATH_SIZE)
        return HC_FAIL(error, HC_LIMIT, "a path is longer than %d bytes", HC_PATH_SIZE - 1);
    return HC_OK;
}

/* Creates a hidden file in the folder of `path`. Returns its descriptor, or -1 with errno. */
static int open_temporary(const char *path, char temporary[HC_PATH_SIZE]) {
    int folder_length = (int)(hc_path_name(path) - path);
    hc_random random = hc_random_from((uint64_t)(hc_clock() * 1e9) ^ (uint64_t)getpid() << 40);
    for (int tries = 0; tries < TEMPORARY_NAME_TRIES; tries++) {
        if (snprintf(temporary, HC_PATH_SIZE, "%.*s.hamcover-%08x.tmp", folder_length, path,
                     (unsigned)hc_random_next(&random)) >= HC_PATH_SIZE) {
            errno = ENAMETOOLONG;
            return -1;
        }
        int descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0 || errno != EEXIST)
            return descriptor;
    }
    return -1;
}

/* Writes and closes. Returns 0 or the cause. */
static int write_all(int descriptor, const char *bytes, size_t count, bool sync) {
    if (descriptor < 0)
        return errno;
    int cause = 0;
    while (count > 0 && cause == 0) {
        ssize_t written = write(descriptor, bytes, count);
        if (written >= 0) {
            bytes += written;
            count -= (size_t)written;
        } else if (errno != EINTR) {
            cause = errno;
        }
    }
    if (cause == 0 && sync && fsync(descriptor) != 0)
        cause = errno;
    if (close(descriptor) != 0 && cause == 0)
        cause = errno;
    return cause;
}

/* A rename is durable only once its folder is synced. Some file systems cannot do that, and a
 * folder that may only be written cannot be opened; neither is a failed write. */
static int sync_folder_of(const char *path) {
    char folder[HC_PATH_SIZE];
    snprintf(folder, sizeof folder, "%.*s.", (int)(hc_path_name(path) - path), path);
    int cause = write_all(open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC), "", 0, true);
    return cause == EINVAL || cause == ENOTSUP || cause == EACCES ? 0 : cause;
}

static int replace(const char *path, const void *bytes, size_t count) {
    char resolved[HC_PATH_SIZE], temporary[HC_PATH_SIZE];
    if (realpath(path, resolved))
        path = resolved;
    int descriptor = open_temporary(path, temporary);
    if (descriptor < 0)
        return errno;
    int cause = write_all(descriptor, bytes, count, true);
    if (cause == 0 && rename(temporary, path) != 0)
        cause = errno;
    if (cause != 0)
        unlink(temporary);
    return cause != 0 ? cause : sync_folder_of(path);
}

hc_status hc_file_save(const char *path, const void *bytes, size_t count, hc_error *error) {
    struct stat facts;
    int cause;
    if (strcmp(path, "-") == 0) {
        path = "standard output";
        fflush(stdout);
        cause = write_all(dup(STDOUT_FILENO), bytes, count, false);
    } else if (stat(path, &facts) == 0 && !S_ISREG(facts.st_mode)) {
        cause = write_all(open(path, O_WRONLY | O_CLOEXEC), bytes, count, false);
    } else {
        cause = replace(path, bytes, count);
    }
    return cause == 0 ? HC_OK : fail_io(error, "write", path, cause);
}

hc_status hc_file_require_writable(const char *path, hc_error *error) {
    if (strcmp(path, "-") == 0)
        return HC_OK;
    struct stat facts;
    if (stat(path, &facts) == 0) {
        if (S_ISDIR(facts.st_mode))
            return fail_io(error, "write", path, EISDIR);
        if (access(path, W_OK) != 0)
            return fail_io(error, "write", path, errno);
        if (!S_ISREG(facts.st_mode))
            return HC_OK;
    } else if (errno != ENOENT || *path == '\0') {
        return fail_io(error, "write", path, errno);
    }
    char temporary[HC_PATH_SIZE];
    int descriptor = open_temporary(path, temporary);
    if (descriptor < 0)
        return fail_io(error, "write", path, errno);
    close(descriptor);
    unlink(temporary);
    return HC_OK;
}
