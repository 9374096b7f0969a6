/* All of `prove`: the proof, held against the known codes, and its files. */
#pragma once

#include "base/file.h"
#include "prove/prove.h"

typedef struct hc_prove_job {
    hc_cell cell;
    const char *method; /* as on the command line; NULL for sdp */
    bool plain;
    bool save;          /* each better certificate */
    const char *output; /* NULL for the usual name */
    const char *sdpa;   /* where to export the semidefinite program, or NULL */
    bool force;         /* overwrite those two whatever they hold */
    bool compare;       /* after sdp alone, see briefly what counting gives */
} hc_prove_job;

typedef struct hc_prove_outcome {
    hc_proof proof;
    char path[HC_PATH_SIZE]; /* where the certificate was saved */
    uint64_t counting_bound; /* from `compare`, if it is the better; else 0 */
} hc_prove_outcome;

/* As hc_prove. The program is exported even after HC_STOPPED. Clear the proof in any case. */
hc_status hc_prove_job_run(const hc_prove_job *job, const hc_run *run, hc_prove_outcome *outcome,
                           hc_error *error);
