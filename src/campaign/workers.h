/* The workers of a campaign, wherever they are. Jobs and results travel as JSON text, so that a
 * worker needs no access to the store. */
#pragma once

#include "base/run.h"
#include "base/text.h"

/* A worker runs one job at a time, on one thread. Those of one host share its memory. */
typedef struct hc_worker_host {
    int host;
    uint64_t host_memory;
} hc_worker_host;

typedef struct hc_workers {
    int size;
    const hc_worker_host *hosts;
    void *data;
    /* To an idle worker. */
    hc_status (*send)(void *data, int worker, const hc_text *job, hc_error *error);
    /* Waits a fraction of a second. Returns the worker whose result it put in `result`, or -1. */
    int (*receive)(void *data, hc_text *result);
    /* No job may be in flight. */
    void (*close)(void *data);
} hc_workers;

/* A worker for each thread of the run. */
hc_status hc_workers_open_threads(hc_workers *workers, const hc_run *run, hc_error *error);
