/* The distance-count transform: for every word of the space, the number of words of a set that
 * lie within distance R of it. The counts stream to a sink, and are not stored. */
#pragma once

#include "transform/device.h"
#include "transform/set.h"

typedef struct hc_transform hc_transform;

/* Gets the counts of one tile of consecutive words. Each tile comes once, in no fixed order, and
 * several threads may bring theirs at once. */
typedef void hc_transform_sink(void *data, hc_word first, const uint32_t *counts, size_t length);

/* As hc_plan_init, and HC_LIMIT too if a ball has so many words that a count could overflow. */
hc_status hc_transform_plan(hc_plan *plan, const hc_cell *cell, uint64_t memory, hc_error *error);

/* Stays within run->memory, if need be with fewer threads. `device` is NULL for the processor. */
hc_status hc_transform_open(hc_transform **transform, const hc_plan *plan, const hc_run *run,
                            hc_device *device, hc_error *error);
void hc_transform_close(hc_transform *transform);

/* Drops any unfinished transform. The set must not change until this one is finished. */
void hc_transform_begin(hc_transform *transform, hc_word_set set, hc_transform_sink *sink,
                        void *data);

/* Goes on, adding to *work, until it is finished, *work reaches `allowed`, or the run stops. */
hc_status hc_transform_advance(hc_transform *transform, uint64_t *work, uint64_t allowed,
                               bool *finished, hc_error *error);
