/* A byte for each word of the space, which counts the codewords that cover it.
 *
 * Counts stop at 255 and at 0. So none ever exceeds the truth, and no hole can go unseen; a count
 * is exact unless the truth has been above 255.
 *
 * Packed counts take a quarter of the memory and stop at 3, which most words pass. So a walk that
 * finds a 1 counts that word again from a list of the codewords. That keeps the reports exact, and
 * a count 0 only for a hole. */
#pragma once

#include "transform/ball.h"
#include "transform/device.h"
#include "transform/list.h"
#include "transform/set.h"

typedef struct hc_counts {
    hc_ball ball;
    uint8_t *bytes; /* see hc_counts_fetch */
    hc_ball_report report;
    const hc_transform_kernels *kernels;
    int threads;
    hc_word *batches; /* scratch for each thread */
    hc_device *device;
    bool packed, saturated;
    hc_word_list codewords, near;     /* if packed: all of them, and those that meet the ball */
    double recount_work, wasted_work; /* by the last walk; on counts that were too low, in all */
} hc_counts;

double hc_counts_memory(const hc_ball *ball, bool packed, size_t report_capacity);
double hc_counts_walk_work(const hc_ball *ball, uint64_t reported);

/* The counts start undefined. `device` is NULL for the processor. Clear them even on failure. */
hc_status hc_counts_init(hc_counts *counts, const hc_cell *cell, bool packed,
                         size_t report_capacity, const hc_run *run, hc_device *device,
                         hc_error *error);
void hc_counts_clear(hc_counts *counts);

/* To set the counts anew, name the codewords that they will count, and then store every count, from
 * any threads. Storing returns the number of zeros, and notes whether a byte is 255. */
hc_status hc_counts_restart(hc_counts *counts, const hc_word *words, size_t size, hc_error *error);
size_t hc_counts_store(hc_counts *counts, hc_word first, const uint32_t *values, size_t length);

/* The words that have this count. */
static inline hc_word_set hc_counts_set(const hc_counts *counts, int value) {
    return (hc_word_set){.bytes = counts->bytes, .value = value, .packed = counts->packed};
}

/* Adds `change` (1, -1 or 0) to each count in a ball, and reports the words that had `value`.
 * Packed counts take only 0 when adding and 1 otherwise. */
hc_status hc_counts_walk(hc_counts *counts, hc_word centre, int change, uint8_t value,
                         hc_error *error);

/* Fetches the bytes from the device. They may then be read and written until the next walk. */
hc_status hc_counts_fetch(hc_counts *counts, hc_error *error);
