/* Where `prove` puts its ever better certificates, so that nothing is lost: each replaces the
 * run's last, and no file that was there before gives way to a weaker one. What the output must
 * not take goes beside it, under the usual name. */
#pragma once

#include "base/file.h"
#include "prove/prove.h"

typedef struct hc_certificate_output {
    hc_cell cell;
    const char *output; /* NULL for the usual name */
    bool force;
    uint64_t memory;         /* for checking what is there */
    bool streaming;          /* the output is a pipe or a device, and gets only the last one */
    uint64_t named_bound;    /* what the name of the output states, or 0 */
    char path[HC_PATH_SIZE]; /* where the last certificate is; empty before the first */
    bool created;            /* there was no such file before this run */
} hc_certificate_output;

/* Refuses an output that cannot be written or, without `force`, that holds something else. */
hc_status hc_certificate_output_open(hc_certificate_output *place, const hc_cell *cell,
                                     const char *output, bool force, uint64_t memory,
                                     hc_error *error);

/* The callback of hc_prove, for one of these. */
hc_status hc_certificate_output_save(void *data, const hc_proof *proof, hc_error *error);

/* Gives a stream its certificate. */
hc_status hc_certificate_output_finish(hc_certificate_output *place, const hc_proof *proof,
                                       hc_error *error);

/* Removes the last certificate, if this run created its file. */
void hc_certificate_output_withdraw(hc_certificate_output *place);
