#include "base/run.h"

#include "base/memory.h"

#include <math.h>
#include <omp.h>
#include <stdarg.h>
#include <stdio.h>

enum { DEFAULT_MEMORY_PERCENT = 85, PROGRESS_LINE_SIZE = 256 };

hc_run hc_run_default(void) {
    uint64_t mebibytes = hc_memory_installed() >> 20;
    return (hc_run){.threads = omp_get_max_threads(),
                    .memory = mebibytes * DEFAULT_MEMORY_PERCENT / 100 << 20,
                    .deadline = INFINITY,
                    .vector = hc_vector_best(),
                    .tuning = &hc_default_tuning};
}

bool hc_run_stopped(const hc_run *run) {
    return (run->stop && run->stop(run->stop_data)) ||
           (isfinite(run->deadline) && hc_clock() >= run->deadline);
}

void hc_run_progress(const hc_run *run, const char *format, ...) {
    if (!run->progress)
        return;
    char line[PROGRESS_LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    run->progress(run->progress_data, line);
}

static const char *scale_bytes(double *bytes) {
    static const char *const units[] = {"bytes", "KiB", "MiB", "GiB", "TiB", "PiB"};
    size_t unit = 0;
    for (; *bytes >= 1000 && unit + 1 < HC_COUNT(units); unit++)
        *bytes /= 1024;
    return units[unit];
}

hc_status hc_run_require_memory(const hc_run *run, double bytes, const char *what,
                                hc_error *error) {
    double allowed = (double)run->memory;
    if (bytes <= allowed)
        return HC_OK;
    const char *needed_unit = scale_bytes(&bytes), *allowed_unit = scale_bytes(&allowed);
    return HC_FAIL(error, HC_LIMIT, "%s needs %.3g %s of memory, and %.3g %s is allowed (--memory)",
                   what, bytes, needed_unit, allowed, allowed_unit);
}

void hc_run_note(const hc_run *run, const char *format, ...) {
    char line[HC_MESSAGE_SIZE];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line, format, values);
    va_end(values);
    if (run->note)
        run->note(run->progress_data, line);
}

hc_run hc_run_unstoppable(const hc_run *run) {
    hc_run copy = *run;
    copy.deadline = INFINITY;
    copy.stop = NULL;
    return copy;
}
