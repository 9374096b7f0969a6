/* A build without OpenCL opens no device, so the other functions are never reached. */
#include "transform/device.h"

#ifndef HC_OPENCL
static hc_status absent(hc_error *error) {
    return HC_FAIL(error, HC_UNAVAILABLE,
                   "this hamcover was built without OpenCL: leave out --device, or build it "
                   "again with OpenCL installed (Debian: ocl-icd-opencl-dev)");
}

hc_status hc_device_open(hc_device **device, const char *name, uint64_t host_memory,
                         hc_error *error) {
    (void)device, (void)name, (void)host_memory;
    return absent(error);
}

void hc_device_close(hc_device *device) {
    (void)device;
}

hc_status hc_device_plan(hc_device *device, const hc_plan *plan, int *axis, uint32_t **slab,
                         hc_error *error) {
    (void)device, (void)plan, (void)axis, (void)slab;
    return absent(error);
}

hc_status hc_device_transform(hc_device *device, const hc_plan *plan, const uint32_t *const *grade,
                              int lowest, int highest, hc_error *error) {
    (void)device, (void)plan, (void)grade, (void)lowest, (void)highest;
    return absent(error);
}

hc_status hc_device_attach(hc_device *device, const hc_ball *ball, uint8_t *bytes,
                           size_t report_capacity, hc_error *error) {
    (void)device, (void)ball, (void)bytes, (void)report_capacity;
    return absent(error);
}

hc_status hc_device_walk(hc_device *device, const hc_ball *ball, int change, uint8_t value,
                         hc_ball_report *report, hc_error *error) {
    (void)device, (void)ball, (void)change, (void)value, (void)report;
    return absent(error);
}

hc_status hc_device_flush(hc_device *device, hc_error *error) {
    (void)device;
    return absent(error);
}
#endif
