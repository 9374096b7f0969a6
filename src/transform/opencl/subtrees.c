/* The transform on a device. The host does the levels above a slab, as ever. The device merges
 * along each axis of the slab, one fibre per work item, and has half of its memory for that. */
#include "transform/opencl/state.h"

#ifdef HC_OPENCL
#include "base/memory.h"

hc_status hc_device_plan(hc_device *device, const hc_plan *plan, int *axis, uint32_t **slab,
                         hc_error *error) {
    uint64_t grades = (uint64_t)plan->R + 1;
    uint64_t most = HC_MIN(device->largest_buffer / grades, device->memory / 2 / (grades + 1));
    most = HC_MIN(most, device->host_memory) / sizeof(uint32_t);
    device->axis = plan->step_axis;
    while (device->axis < plan->tile_axis && plan->size[device->axis] > most)
        device->axis++;
    uint64_t length = plan->size[device->axis];
    if (length > most)
        return HC_FAIL(
            error, HC_LIMIT,
            "the OpenCL device has too little memory for a slab of %llu words (--memory)",
            (unsigned long long)length);
    *axis = device->axis;
    *slab = device->slab = hc_allocate_raw(length, sizeof(uint32_t));
    if (!device->slab)
        return HC_FAIL_MEMORY(error);
    HC_TRY(hc_device_buffer(device, grades * length * sizeof(uint32_t), &device->grades, error));
    HC_TRY(hc_device_buffer(device, sizeof plan->coefficient, &device->coefficients, error));
    return hc_device_write(device, device->coefficients, 0, plan->coefficient,
                           sizeof plan->coefficient, error);
}

static hc_status load_grades(hc_device *device, const hc_plan *plan, const uint32_t *const *grade,
                             int lowest, int highest, hc_error *error) {
    size_t bytes = plan->size[device->axis] * sizeof(uint32_t);
    for (int t = lowest; t <= highest; t++)
        HC_TRY(hc_device_write(device, device->grades, (size_t)t * bytes, grade[t], bytes, error));
    if (highest == plan->R)
        return HC_OK;
    const cl_uint zero = 0;
    return hc_device_check(clEnqueueFillBuffer(device->queue, device->grades, &zero, sizeof zero,
                                               (size_t)(highest + 1) * bytes,
                                               (size_t)(plan->R - highest) * bytes, 0, NULL, NULL),
                           "clear a buffer", error);
}

hc_status hc_device_transform(hc_device *device, const hc_plan *plan, const uint32_t *const *grade,
                              int lowest, int highest, hc_error *error) {
    HC_TRY(load_grades(device, plan, grade, lowest, highest, error));
    cl_ulong length = plan->size[device->axis];
    cl_int low = lowest, high = highest;
    for (int axis = device->axis; axis < plan->n; axis++) {
        cl_ulong stride = plan->size[axis + 1];
        cl_int q = plan->q[axis];
        high = HC_MIN(high + 1, plan->R);
        const hc_device_argument merge[] = {{sizeof(cl_mem), &device->grades},
                                            {sizeof length, &length},
                                            {sizeof stride, &stride},
                                            {sizeof q, &q},
                                            {sizeof low, &low},
                                            {sizeof high, &high}};
        HC_TRY(hc_device_launch(device, HC_DEVICE_MERGE, length / (cl_ulong)q, merge,
                                HC_COUNT(merge), error));
    }
    const hc_device_argument combine[] = {{sizeof(cl_mem), &device->grades},
                                          {sizeof(cl_mem), &device->coefficients},
                                          {sizeof low, &low},
                                          {sizeof high, &high}};
    HC_TRY(hc_device_launch(device, HC_DEVICE_COMBINE, length, combine, HC_COUNT(combine), error));
    return hc_device_read(device, device->slab, device->grades, 0, length * sizeof(uint32_t),
                          error);
}
#endif
