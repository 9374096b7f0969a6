/* What a job may use, and how it talks to its caller. Copy one to narrow it for a part. */
#pragma once

#include "base/tuning.h"
#include "base/vector.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct hc_run {
    int threads;
    uint64_t memory; /* bytes */
    double deadline; /* on hc_clock; INFINITY for none */
    hc_vector_path vector;
    const hc_tuning *tuning;
    /* The callbacks are optional, and may be called from several threads at once. */
    int (*stop)(void *stop_data);
    void *stop_data;
    void (*progress)(void *progress_data, const char *line);
    void (*note)(void *progress_data, const char *line);
    void *progress_data;
} hc_run;

/* All cores, most of the memory, no deadline, the best vector path. */
hc_run hc_run_default(void);

/* Monotonic seconds. */
double hc_clock(void);

/* Whether the deadline has passed or the caller wants a stop. Costs some 50 ns. */
bool hc_run_stopped(const hc_run *run);

/* One line on how far the work is. The receiver thins them out. */
void hc_run_progress(const hc_run *run, const char *format, ...) HC_PRINTF(2, 3);

/* Something that the user should know, though the work goes on. None is dropped. */
void hc_run_note(const hc_run *run, const char *format, ...) HC_PRINTF(2, 3);

/* The same run without its deadline and its stop, for work whose result must not be lost. */
hc_run hc_run_unstoppable(const hc_run *run);

/* HC_LIMIT, naming `what` and both amounts, if it needs more memory than the run allows. */
hc_status hc_run_require_memory(const hc_run *run, double bytes, const char *what, hc_error *error);
