/* Where `prove` puts its ever better certificates, so that nothing is lost: each replaces the
 * run's last, and no file that was there before gives way to a weaker one. What the output must
 * not take goes beside it, under the usual name. */
#ifndef CLI_SHELF_H
#define CLI_SHELF_H

#include "base/file.h"
#include "prove/prove.h"

typedef struct shelf {
    hc_cell cell;
    const char *output; /* NULL for the usual name */
    bool force;
    bool streaming;          /* the output is a pipe or a device, and gets only the last one */
    uint64_t named_bound;    /* what the name of the output states, or 0 */
    char path[HC_PATH_SIZE]; /* where the last certificate is; empty before the first */
    bool created;            /* there was no such file before this run */
} shelf;

/* Refuses an output that cannot be written or, without `force`, that holds something else. */
hc_status shelf_open(shelf *place, const hc_cell *cell, const char *output, bool force,
                     hc_error *error);

/* The callback of hc_prove, for a shelf. */
hc_status shelf_save(void *data, const hc_proof *proof, hc_error *error);

/* Gives a stream its certificate. */
hc_status shelf_finish(shelf *place, const hc_proof *proof, hc_error *error);

/* Removes the last certificate, if this run created its file. */
void shelf_withdraw(shelf *place);

#endif
