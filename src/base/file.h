/* Whole files, in and out. The path "-" is standard input or output. */
#pragma once

#include "base/text.h"

enum { HC_PATH_SIZE = 4096 };

/* Appends the file to `text`; HC_LIMIT as soon as it proves longer than `limit` bytes. */
hc_status hc_file_read(const char *path, size_t limit, hc_text *text, hc_error *error);

/* Writes beside the path, syncs and renames, so that a reader or a crash sees the old file or the
 * new one, whole. A link is followed, and a device or pipe is written in place. */
hc_status hc_file_save(const char *path, const void *bytes, size_t count, hc_error *error);

/* Finds out now whether hc_file_save could create the path, and leaves nothing behind. */
hc_status hc_file_require_writable(const char *path, hc_error *error);

hc_status hc_path_format(char path[HC_PATH_SIZE], hc_error *error, const char *format, ...)
    HC_PRINTF(3, 4);

/* What follows the last slash. */
const char *hc_path_name(const char *path);
