/* Ball walks on a device. The counts are cut into slabs. As many as fit stay in frames of their
 * own, and the others take turns in the last frame. */
#include "transform/opencl/state.h"

#ifdef HC_OPENCL
#include "base/memory.h"

/* Of the half of the memory that the transform leaves, two eighths go to the offsets and the
 * report, at most one each, and the rest to the frames. */
enum { MEMORY_PARTS = 16, FRAME_PARTS = 6 };

hc_status hc_device_attach(hc_device *device, const hc_ball *ball, uint8_t *bytes,
                           size_t report_capacity, hc_error *error) {
    uint64_t part = device->memory / MEMORY_PARTS, most = HC_MIN(part, device->largest_buffer);
    size_t offset_bytes = hc_ball_offsets(ball) * sizeof(cl_ulong);
    if (offset_bytes > most)
        return HC_FAIL(error, HC_LIMIT,
                       "the OpenCL device has too little memory for a ball (--memory)");
    device->bytes = bytes;
    device->volume = ball->cell.space.volume;
    /* What one slab reports must fit, unless that is more than the caller wants. */
    device->report_capacity = HC_MIN(report_capacity, most / sizeof(cl_ulong));
    device->slab_words = HC_MIN(
        device->volume, device->report_capacity < report_capacity ? device->report_capacity : most);
    size_t slabs = (device->volume - 1) / device->slab_words + 1;
    size_t frames = HC_MIN(slabs, FRAME_PARTS * part / device->slab_words);
    device->frames = hc_allocate(frames, sizeof *device->frames);
    if (!device->frames)
        return HC_FAIL_MEMORY(error);
    device->frame_count = frames;
    for (size_t i = 0; i < frames; i++)
        HC_TRY(hc_device_buffer(device, device->slab_words, &device->frames[i].buffer, error));
    HC_TRY(hc_device_buffer(device, offset_bytes, &device->offsets, error));
    HC_TRY(hc_device_buffer(device, sizeof(cl_uint2), &device->report_count, error));
    return hc_device_buffer(device, device->report_capacity * sizeof(cl_ulong),
                            &device->report_words, error);
}

static cl_ulong slab_length(const hc_device *device, uint64_t first) {
    return HC_MIN(device->slab_words, device->volume - first);
}

static hc_status vacate(hc_device *device, hc_device_frame *frame, hc_error *error) {
    if (frame->changed)
        HC_TRY(hc_device_read(device, device->bytes + frame->first, frame->buffer, 0,
                              slab_length(device, frame->first), error));
    frame->held = frame->changed = false;
    return HC_OK;
}

hc_status hc_device_flush(hc_device *device, hc_error *error) {
    for (size_t i = 0; i < device->frame_count; i++)
        HC_TRY(vacate(device, &device->frames[i], error));
    return HC_OK;
}

static hc_status occupy(hc_device *device, hc_device_frame *frame, uint64_t first,
                        hc_error *error) {
    if (frame->held && frame->first == first)
        return HC_OK;
    HC_TRY(vacate(device, frame, error));
    HC_TRY(hc_device_write(device, frame->buffer, 0, device->bytes + first,
                           slab_length(device, first), error));
    frame->first = first;
    frame->held = true;
    return HC_OK;
}

/* Where the offsets of a part at distance d begin among those of the whole ball. */
static cl_uint place_of(const hc_ball *ball, int part, int d) {
    return (cl_uint)((size_t)(ball->parts[part].offsets - ball->parts[0].offsets) +
                     ball->parts[part].start[d]);
}

static hc_status walk_slab(hc_device *device, const hc_device_frame *frame, const hc_ball *ball,
                           cl_int change, cl_uchar value, cl_ulong sample_limit, hc_error *error) {
    cl_ulong first = frame->first, length = slab_length(device, first);
    cl_uint capacity = (cl_uint)device->report_capacity;
    cl_uint8 parts;
    const hc_device_argument arguments[] = {{sizeof(cl_mem), &frame->buffer},
                                            {sizeof first, &first},
                                            {sizeof length, &length},
                                            {sizeof(cl_mem), &device->offsets},
                                            {sizeof parts, &parts},
                                            {sizeof change, &change},
                                            {sizeof value, &value},
                                            {sizeof(cl_mem), &device->report_words},
                                            {sizeof(cl_mem), &device->report_count},
                                            {sizeof capacity, &capacity},
                                            {sizeof sample_limit, &sample_limit}};
    for (int d = 0; d <= ball->cell.R; d++)
        for (int e = 0; d + e <= ball->cell.R; e++) {
            cl_uint top = place_of(ball, HC_BALL_TOP, d),
                    middle = place_of(ball, HC_BALL_MIDDLE, e);
            cl_ulong tops = place_of(ball, HC_BALL_TOP, d + 1) - top;
            cl_uint middles = place_of(ball, HC_BALL_MIDDLE, e + 1) - middle;
            size_t row = ball->parts[HC_BALL_LAST].start[ball->cell.R - d - e + 1];
            parts = (cl_uint8){
                .s = {top, middle, middles, place_of(ball, HC_BALL_LAST, 0), (cl_uint)row}};
            HC_TRY(hc_device_launch(device, HC_DEVICE_WALK, tops * middles, arguments,
                                    HC_COUNT(arguments), error));
        }
    return HC_OK;
}

static hc_status fetch_report(hc_device *device, hc_ball_report *report, hc_error *error) {
    cl_uint2 counts;
    HC_TRY(hc_device_read(device, &counts, device->report_count, 0, sizeof counts, error));
    cl_uint sampled = counts.s[1];
    report->count += counts.s[0];
    report->sampled += sampled;
    if (sampled == 0 || report->sampled > report->capacity)
        return HC_OK;
    return hc_device_read(device, report->words + (report->sampled - sampled), device->report_words,
                          0, sampled * sizeof(cl_ulong), error);
}

hc_status hc_device_walk(hc_device *device, const hc_ball *ball, int change, uint8_t value,
                         hc_ball_report *report, hc_error *error) {
    HC_TRY(hc_device_write(device, device->offsets, 0, ball->parts[0].offsets,
                           hc_ball_offsets(ball) * sizeof(cl_ulong), error));
    const cl_uint2 zero = {.s = {0, 0}};
    for (uint64_t first = 0, slab = 0; first < device->volume;
         first += device->slab_words, slab++) {
        hc_device_frame *frame = &device->frames[HC_MIN(slab, device->frame_count - 1)];
        HC_TRY(occupy(device, frame, first, error));
        frame->changed |= change != 0;
        HC_TRY(hc_device_write(device, device->report_count, 0, &zero, sizeof zero, error));
        HC_TRY(
            walk_slab(device, frame, ball, change, value, hc_sample_limit(report->scale), error));
        HC_TRY(fetch_report(device, report, error));
    }
    return HC_OK;
}
#endif
