/* Choosing a device by name. */
#include "transform/opencl/state.h"

#ifdef HC_OPENCL
#include "base/text.h"

#include <string.h>
#include <strings.h>

enum { MOST_PLATFORMS = 16, MOST_DEVICES = 64, NAME_SIZE = 1024 };

static bool mentions(const char *text, const char *name) {
    size_t length = strlen(name);
    for (; length > 0 && *text; text++)
        if (strncasecmp(text, name, length) == 0)
            return true;
    return false;
}

static bool holds(cl_device_id id, cl_device_info property) {
    cl_bool value = CL_FALSE;
    return clGetDeviceInfo(id, property, sizeof value, &value, NULL) == CL_SUCCESS && value;
}

/* Adds the device to `others` if it is usable but not the one. */
static bool answers_to(const char *name, cl_platform_id platform, cl_device_id id,
                       hc_text *others) {
    const uint16_t one = 1;
    bool little_endian = *(const uint8_t *)&one;
    if (!holds(id, CL_DEVICE_AVAILABLE) || !holds(id, CL_DEVICE_COMPILER_AVAILABLE) ||
        holds(id, CL_DEVICE_ENDIAN_LITTLE) != little_endian)
        return false;
    char own[NAME_SIZE] = "", platform_name[NAME_SIZE] = "";
    cl_device_type type = 0;
    clGetDeviceInfo(id, CL_DEVICE_NAME, sizeof own - 1, own, NULL);
    clGetDeviceInfo(id, CL_DEVICE_TYPE, sizeof type, &type, NULL);
    clGetPlatformInfo(platform, CL_PLATFORM_NAME, sizeof platform_name - 1, platform_name, NULL);
    hc_text_print(others, "%s'%s' (%s)", others->length ? ", " : "", own, platform_name);
    if (strcasecmp(name, "gpu") == 0)
        return type & CL_DEVICE_TYPE_GPU;
    if (strcasecmp(name, "cpu") == 0)
        return type & CL_DEVICE_TYPE_CPU;
    return strcasecmp(name, "any") == 0 || strcasecmp(name, "opencl") == 0 || mentions(own, name) ||
           mentions(platform_name, name);
}

static bool search(const char *name, cl_device_id *id, hc_text *others) {
    cl_platform_id platforms[MOST_PLATFORMS];
    cl_uint platform_count = 0;
    if (clGetPlatformIDs(MOST_PLATFORMS, platforms, &platform_count) != CL_SUCCESS)
        return false;
    for (cl_uint p = 0; p < platform_count && p < MOST_PLATFORMS; p++) {
        cl_device_id ids[MOST_DEVICES];
        cl_uint count = 0;
        if (clGetDeviceIDs(platforms[p], CL_DEVICE_TYPE_ALL, MOST_DEVICES, ids, &count) !=
            CL_SUCCESS)
            continue;
        for (cl_uint i = 0; i < count && i < MOST_DEVICES; i++) {
            *id = ids[i];
            if (answers_to(name, platforms[p], *id, others))
                return true;
        }
    }
    return false;
}

hc_status hc_device_find(const char *name, cl_device_id *id, hc_error *error) {
    hc_text others = {0};
    bool found = search(name, id, &others);
    if (!found && others.length == 0)
        hc_error_set(error, "there is no OpenCL device: install its driver (for the processor, "
                            "pocl-opencl-icd on Debian), or leave out --device");
    else if (!found)
        hc_error_set(error, "no OpenCL device answers to '%.60s'; there is %.600s", name,
                     hc_text_string(&others));
    hc_text_clear(&others);
    return found ? HC_OK : HC_UNAVAILABLE;
}
#endif
