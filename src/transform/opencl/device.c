/* Opening a device, learning its limits, and calling it. */
#include "transform/opencl/state.h"

#ifdef HC_OPENCL
#include "base/memory.h"

enum { GROUP_SIZE = 64, MOST_DIMENSIONS = 32, USABLE_PERCENT = 75 };

extern const char hc_embedded_transform_cl[];

hc_status hc_device_check(cl_int code, const char *action, hc_error *error) {
    if (code == CL_SUCCESS)
        return HC_OK;
    bool full = code == CL_MEM_OBJECT_ALLOCATION_FAILURE || code == CL_OUT_OF_RESOURCES ||
                code == CL_OUT_OF_HOST_MEMORY;
    return HC_FAIL(error, full ? HC_NO_MEMORY : HC_UNAVAILABLE,
                   "the OpenCL device failed to %s (error %d%s)", action, code,
                   full ? ": out of memory or resources" : "");
}

static hc_status ask(const hc_device *device, cl_device_info property, void *value, size_t size,
                     hc_error *error) {
    return hc_device_check(clGetDeviceInfo(device->id, property, size, value, NULL),
                           "tell its limits", error);
}

static hc_status learn_limits(hc_device *device, hc_error *error) {
    cl_ulong memory, largest_buffer;
    cl_bool shares_memory;
    size_t items[MOST_DIMENSIONS];
    HC_TRY(ask(device, CL_DEVICE_GLOBAL_MEM_SIZE, &memory, sizeof memory, error));
    HC_TRY(
        ask(device, CL_DEVICE_MAX_MEM_ALLOC_SIZE, &largest_buffer, sizeof largest_buffer, error));
    HC_TRY(ask(device, CL_DEVICE_HOST_UNIFIED_MEMORY, &shares_memory, sizeof shares_memory, error));
    HC_TRY(ask(device, CL_DEVICE_MAX_WORK_ITEM_SIZES, items, sizeof items, error));
    device->memory = memory / 100 * USABLE_PERCENT;
    if (shares_memory)
        device->memory = HC_MIN(device->memory, device->host_memory);
    device->largest_buffer = largest_buffer;
    device->group_size = HC_MIN(items[0], (size_t)GROUP_SIZE);
    return HC_OK;
}

static hc_status explain_build(const hc_device *device, cl_int code, hc_error *error) {
    size_t size = 0;
    clGetProgramBuildInfo(device->program, device->id, CL_PROGRAM_BUILD_LOG, 0, NULL, &size);
    char *log = hc_allocate(size + 1, 1);
    if (log)
        clGetProgramBuildInfo(device->program, device->id, CL_PROGRAM_BUILD_LOG, size, log, NULL);
    hc_error_set(error, "the OpenCL device failed to compile the kernels (error %d): %.600s", code,
                 log ? log : "");
    free(log);
    return HC_UNAVAILABLE;
}

static hc_status compile(hc_device *device, hc_error *error) {
    static const char *const names[HC_DEVICE_KERNELS] = {"merge_axis", "combine_grades",
                                                         "walk_rows"};
    const char *source = hc_embedded_transform_cl;
    cl_int code;
    device->program = clCreateProgramWithSource(device->context, 1, &source, NULL, &code);
    HC_TRY(hc_device_check(code, "take the kernels", error));
    code = clBuildProgram(device->program, 1, &device->id, "", NULL, NULL);
    if (code != CL_SUCCESS)
        return explain_build(device, code, error);
    for (int k = 0; k < HC_DEVICE_KERNELS; k++) {
        device->kernels[k] = clCreateKernel(device->program, names[k], &code);
        size_t most = 0;
        if (code == CL_SUCCESS)
            code = clGetKernelWorkGroupInfo(device->kernels[k], device->id,
                                            CL_KERNEL_WORK_GROUP_SIZE, sizeof most, &most, NULL);
        HC_TRY(hc_device_check(code, "create a kernel", error));
        device->group_size = HC_MIN(device->group_size, most);
    }
    return HC_OK;
}

static hc_status start(hc_device *device, const char *name, hc_error *error) {
    HC_TRY(hc_device_find(name, &device->id, error));
    HC_TRY(learn_limits(device, error));
    cl_platform_id platform;
    HC_TRY(ask(device, CL_DEVICE_PLATFORM, &platform, sizeof(cl_platform_id), error));
    const cl_context_properties properties[] = {CL_CONTEXT_PLATFORM,
                                                (cl_context_properties)platform, 0};
    cl_int code;
    device->context = clCreateContext(properties, 1, &device->id, NULL, NULL, &code);
    if (code == CL_SUCCESS)
        device->queue = clCreateCommandQueue(device->context, device->id, 0, &code);
    HC_TRY(hc_device_check(code, "start", error));
    return compile(device, error);
}

hc_status hc_device_open(hc_device **device, const char *name, uint64_t host_memory,
                         hc_error *error) {
    hc_device *self = hc_allocate(1, sizeof *self);
    if (!self)
        return HC_FAIL_MEMORY(error);
    self->host_memory = host_memory;
    hc_status status = start(self, name, error);
    if (status == HC_OK)
        *device = self;
    else
        hc_device_close(self);
    return status;
}

void hc_device_close(hc_device *device) {
    if (!device)
        return;
    if (device->queue) {
        clFinish(device->queue);
        clReleaseCommandQueue(device->queue);
    }
    const cl_mem buffers[] = {device->grades, device->coefficients, device->offsets,
                              device->report_words, device->report_count};
    for (size_t i = 0; i < sizeof buffers / sizeof(cl_mem); i++)
        if (buffers[i])
            clReleaseMemObject(buffers[i]);
    for (size_t i = 0; i < device->frame_count && device->frames[i].buffer; i++)
        clReleaseMemObject(device->frames[i].buffer);
    for (int k = 0; k < HC_DEVICE_KERNELS && device->kernels[k]; k++)
        clReleaseKernel(device->kernels[k]);
    if (device->program)
        clReleaseProgram(device->program);
    if (device->context)
        clReleaseContext(device->context);
    free(device->frames);
    free(device->slab);
    free(device);
}

hc_status hc_device_buffer(hc_device *device, uint64_t bytes, cl_mem *buffer, hc_error *error) {
    cl_int code;
    *buffer = clCreateBuffer(device->context, CL_MEM_READ_WRITE, bytes, NULL, &code);
    return hc_device_check(code, "allocate a buffer", error);
}

hc_status hc_device_write(hc_device *device, cl_mem to, size_t offset, const void *from,
                          size_t bytes, hc_error *error) {
    return hc_device_check(
        clEnqueueWriteBuffer(device->queue, to, CL_TRUE, offset, bytes, from, 0, NULL, NULL),
        "take data", error);
}

hc_status hc_device_read(hc_device *device, void *to, cl_mem from, size_t offset, size_t bytes,
                         hc_error *error) {
    return hc_device_check(
        clEnqueueReadBuffer(device->queue, from, CL_TRUE, offset, bytes, to, 0, NULL, NULL),
        "return data", error);
}

hc_status hc_device_launch(hc_device *device, hc_device_kernel kernel, cl_ulong items,
                           const hc_device_argument *arguments, size_t count, hc_error *error) {
    if (items == 0)
        return HC_OK;
    cl_kernel chosen = device->kernels[kernel];
    cl_int code = clSetKernelArg(chosen, 0, sizeof items, &items);
    for (cl_uint i = 0; i < count && code == CL_SUCCESS; i++)
        code = clSetKernelArg(chosen, i + 1, arguments[i].size, arguments[i].value);
    size_t group = device->group_size, total = (items + group - 1) / group * group;
    if (code == CL_SUCCESS)
        code =
            clEnqueueNDRangeKernel(device->queue, chosen, 1, NULL, &total, &group, 0, NULL, NULL);
    return hc_device_check(code, "run a kernel", error);
}
#endif
