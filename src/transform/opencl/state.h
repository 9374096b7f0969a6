/* What the files of the OpenCL back end share. It uses OpenCL 1.2 and no extension. */
#pragma once

#include "transform/device.h"

#ifdef HC_OPENCL
#include <CL/cl.h>

typedef enum hc_device_kernel {
    HC_DEVICE_MERGE,
    HC_DEVICE_COMBINE,
    HC_DEVICE_WALK,
    HC_DEVICE_KERNELS
} hc_device_kernel;

/* A buffer for one slab of counts. */
typedef struct hc_device_frame {
    cl_mem buffer;
    uint64_t first; /* the first word that it holds */
    bool held, changed;
} hc_device_frame;

struct hc_device {
    cl_device_id id;
    cl_context context;
    cl_command_queue queue;
    cl_program program;
    cl_kernel kernels[HC_DEVICE_KERNELS];
    size_t group_size; /* one that every kernel can run with */
    uint64_t memory, largest_buffer, host_memory;

    int axis;
    uint32_t *slab;
    cl_mem grades, coefficients;

    uint8_t *bytes;
    uint64_t volume, slab_words;
    hc_device_frame *frames;
    size_t frame_count, report_capacity;
    cl_mem offsets, report_words, report_count;
};

typedef struct hc_device_argument {
    size_t size;
    const void *value;
} hc_device_argument;

/* HC_OK for CL_SUCCESS, and otherwise a failure that names what the device was to do. */
hc_status hc_device_check(cl_int code, const char *action, hc_error *error);

hc_status hc_device_find(const char *name, cl_device_id *id, hc_error *error);
hc_status hc_device_buffer(hc_device *device, uint64_t bytes, cl_mem *buffer, hc_error *error);

/* Both return when the host's memory may be used again. */
hc_status hc_device_write(hc_device *device, cl_mem to, size_t offset, const void *from,
                          size_t bytes, hc_error *error);
hc_status hc_device_read(hc_device *device, void *to, cl_mem from, size_t offset, size_t bytes,
                         hc_error *error);

/* The kernel gets `items` as its first argument, since the launch is rounded up to whole groups. */
hc_status hc_device_launch(hc_device *device, hc_device_kernel kernel, cl_ulong items,
                           const hc_device_argument *arguments, size_t count, hc_error *error);

#endif
