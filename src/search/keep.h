/* Saves the ever smaller covers of one job so that nothing is lost: each replaces the job's last
 * by rename, and no file that was there before gives way to anything but a smaller cover. */
#pragma once

#include "base/file.h"
#include "search/method.h"

#include <jansson.h>

typedef struct hc_keeper {
    hc_cell cell;
    hc_run run;
    const char *output;
    bool force;
    bool streaming;          /* the output is a pipe or a device, and gets only the last code */
    hc_code last;            /* for a stream */
    char path[HC_PATH_SIZE]; /* where the last code is; empty before the first */
    bool owns_path;          /* this job created it under a name of its choice */
    size_t named_size;       /* what the name of the output states, or 0 */
    uint64_t written_inode, written_bytes; /* of the output, as this job last wrote it */
} hc_keeper;

/* `output` is -o, or NULL for usual names in the current folder. `target` is -M, or 0. Refuses an
 * output that cannot be written and, unless forced, one that holds something else or a cover
 * below the target. */
hc_status hc_keeper_open(hc_keeper *keeper, const hc_cell *cell, const char *output, size_t target,
                         bool force, const hc_run *run, hc_error *error);

/* Saves a sorted, verified cover, with its record and its structured form unless they are NULL.
 * It goes under its usual name beside the output if that holds a smaller cover, or if the output's
 * name states another size. */
hc_status hc_keeper_save(hc_keeper *keeper, const hc_code *code, const json_t *record,
                         const json_t *form, hc_error *error);

/* Saves words that do not cover, under a name that says so. `path` is empty for a stream. */
hc_status hc_keeper_save_partial(hc_keeper *keeper, const hc_find *partial, char path[HC_PATH_SIZE],
                                 hc_error *error);

/* Writes the last code to a stream, and releases the keeper. Safe after a failed open. */
hc_status hc_keeper_close(hc_keeper *keeper, hc_error *error);

/* Saves a code at exactly this path, and its .meta.json and .code.json beside it. */
hc_status hc_code_save_with(const hc_code *code, const json_t *record, const json_t *form,
                            const char *path, hc_error *error);

/* Removes the three. */
void hc_code_remove(const char *path);
