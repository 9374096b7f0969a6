/* An OpenCL device, which can stand in for the processor in the transform and in ball walks. Both
 * go slab by slab, so a space may exceed the device's memory and its largest allocation. One
 * device serves one transform and one array of counts, from one thread at a time. */
#pragma once

#include "transform/ball.h"

typedef struct hc_device hc_device;

/* Opens the first device that answers to the name: "any", "gpu", "cpu", or part of its own name or
 * its platform's. HC_UNAVAILABLE if there is none. Takes at most `host_memory` bytes from the host,
 * the device's buffers included if that is where they live. */
hc_status hc_device_open(hc_device **device, const char *name, uint64_t host_memory,
                         hc_error *error);
void hc_device_close(hc_device *device);

/* Prepares for the subtrees of a plan. Sets the axis at which they fit the device, and an array on
 * the host, of that size, for the caller's use and for the results. */
hc_status hc_device_plan(hc_device *device, const hc_plan *plan, int *axis, uint32_t **slab,
                         hc_error *error);

/* Transforms the arrays grade[lowest..highest], and leaves the sum in the slab. */
hc_status hc_device_transform(hc_device *device, const hc_plan *plan, const uint32_t *const *grade,
                              int lowest, int highest, hc_error *error);

/* Prepares for walks on the counts at `bytes`. */
hc_status hc_device_attach(hc_device *device, const hc_ball *ball, uint8_t *bytes,
                           size_t report_capacity, hc_error *error);

/* As hc_counts_walk, for a ball that has its centre. */
hc_status hc_device_walk(hc_device *device, const hc_ball *ball, int change, uint8_t value,
                         hc_ball_report *report, hc_error *error);

/* Hands every slab of counts back to the host. */
hc_status hc_device_flush(hc_device *device, hc_error *error);
