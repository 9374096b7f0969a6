/* Where the ever better results of one job go: to the file that the user named, or under their
 * usual names, where each replaces the job's last. */
#pragma once

#include "store/save.h"

typedef struct hc_output {
    hc_statement named; /* the value is what the name of the file states, or 0 */
    hc_run run;
    const char *file;
    char prefix[HC_PATH_SIZE]; /* its folder, with the slash; or empty */
    bool force, warned;
    bool streaming;          /* the file is a pipe or a device, and gets only the last result */
    hc_text last;            /* for a stream */
    char path[HC_PATH_SIZE]; /* where the last result is; empty before the first */
    bool created;            /* by this job */
    uint64_t written_inode, written_bytes; /* of the file, as this job last wrote it */
} hc_output;

/* `file` may be NULL. The value of `wanted` is the size asked for, or 0. Refuses a file that cannot
 * be written and, unless forced, one that holds something else or a better result than that. */
hc_status hc_output_open(hc_output *output, hc_statement wanted, const char *file, bool force,
                         const hc_run *run, hc_error *error);

/* The result has been verified. It goes under its usual name beside the file if that holds a better
 * one, or if its name states another value. */
hc_status hc_output_save(hc_output *output, const hc_offer *offer, hc_error *error);

/* Removes what this job created, because it proved wrong. */
void hc_output_withdraw(hc_output *output);

/* Writes the last result to a stream. */
hc_status hc_output_finish(hc_output *output, hc_error *error);

/* Safe on a zeroed struct. */
void hc_output_clear(hc_output *output);

/* For any other kind of file: refuses one that cannot be written or, unless forced, that exists. */
hc_status hc_output_require_new(const char *file, bool force, hc_error *error);
