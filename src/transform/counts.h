/* A byte for each word of the space, which counts the codewords that cover it.
 *
 * Counts stop at 255 and at 0. So none ever exceeds the truth, and no hole can go unseen; a count
 * is exact unless the truth has been above 255. */
#pragma once

#include "transform/ball.h"
#include "transform/device.h"

typedef struct hc_counts {
    hc_ball ball;
    uint8_t *bytes; /* see hc_counts_fetch */
    hc_report report;
    const hc_transform_kernels *kernels;
    int threads;
    hc_word *batches; /* scratch for each thread */
    hc_device *device;
} hc_counts;

double hc_counts_memory(const hc_ball *ball, size_t report_capacity);
double hc_counts_walk_work(const hc_ball *ball, uint64_t reported);

/* The counts start undefined. `device` is NULL for the processor. Clear them even on failure. */
hc_status hc_counts_init(hc_counts *counts, const hc_cell *cell, size_t report_capacity,
                         const hc_run *run, hc_device *device, hc_error *error);
void hc_counts_clear(hc_counts *counts);

/* Adds `change` (1, -1 or 0) to each count in a ball, and reports the words that had `value`. */
hc_status hc_counts_walk(hc_counts *counts, hc_word centre, int change, uint8_t value,
                         hc_error *error);

/* Fetches the bytes from the device. They may then be read and written until the next walk. */
hc_status hc_counts_fetch(hc_counts *counts, hc_error *error);
