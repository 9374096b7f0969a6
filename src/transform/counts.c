#include "transform/counts.h"

#include "base/memory.h"
#include "base/random.h"
#include "transform/packed.h"

#include <omp.h>
#include <string.h>

enum {
    BATCH_ROWS = 512,
    BATCH_WORDS = BATCH_ROWS * HC_BALL_ROW + 1,
    ROWS_PER_THREAD = 20000, /* a shorter walk is over before a second thread has started */
    MOST_THREADS = 16,
    CACHED_VOLUME = 1 << 23
};

#define WALK_WORK 1000.0
#define CACHED_ROW_WORK 6.0
#define ROW_WORK 11.0
#define REPORT_WORK 4.0

static int useful_threads(const hc_ball *ball, int threads) {
    return (int)HC_MIN((uint64_t)HC_MIN(threads, MOST_THREADS), ball->rows / ROWS_PER_THREAD + 1);
}

double hc_counts_memory(const hc_ball *ball, bool packed, size_t report_capacity) {
    size_t words = hc_ball_offsets(ball) + report_capacity +
                   (size_t)useful_threads(ball, MOST_THREADS) * BATCH_WORDS;
    return (double)ball->cell.space.volume / (packed ? HC_PACKED : 1) +
           (double)words * sizeof(hc_word);
}

double hc_counts_walk_work(const hc_ball *ball, uint64_t reported) {
    double row_work = ball->cell.space.volume <= CACHED_VOLUME ? CACHED_ROW_WORK : ROW_WORK;
    return WALK_WORK + row_work * (double)ball->rows + REPORT_WORK * (double)reported;
}

hc_status hc_counts_init(hc_counts *counts, const hc_cell *cell, bool packed,
                         size_t report_capacity, const hc_run *run, hc_device *device,
                         hc_error *error) {
    *counts =
        (hc_counts){.bytes = hc_allocate_raw(cell->space.volume / (packed ? HC_PACKED : 1) + 1, 1),
                    .report = {.words = hc_allocate_raw(report_capacity, sizeof(hc_word)),
                               .capacity = report_capacity,
                               .scale = 1},
                    .kernels = hc_transform_kernels_for(run->vector),
                    .device = packed ? NULL : device,
                    .packed = packed};
    bool has_ball = hc_ball_init(&counts->ball, cell);
    counts->threads =
        packed ? 1 : useful_threads(&counts->ball, run->threads); /* rows share bytes */
    counts->batches = hc_allocate_raw((size_t)counts->threads * BATCH_WORDS, sizeof(hc_word));
    if (!hc_word_list_init(&counts->codewords, &counts->ball.cell.space, 0, run->vector) ||
        !hc_word_list_init(&counts->near, &counts->ball.cell.space, 0, run->vector) || !has_ball ||
        !counts->bytes || !counts->report.words || !counts->batches)
        return HC_FAIL_MEMORY(error);
    return counts->device
               ? hc_device_attach(device, &counts->ball, counts->bytes, report_capacity, error)
               : HC_OK;
}

void hc_counts_clear(hc_counts *counts) {
    hc_ball_clear(&counts->ball);
    free(counts->bytes);
    free(counts->report.words);
    free(counts->batches);
    hc_word_list_clear(&counts->codewords);
    hc_word_list_clear(&counts->near);
    *counts = (hc_counts){0};
}

hc_status hc_counts_restart(hc_counts *counts, const hc_word *words, size_t size, hc_error *error) {
    counts->saturated = false;
    counts->wasted_work = 0;
    counts->codewords.size = 0;
    if (counts->packed && !hc_word_list_reserve(&counts->codewords, size))
        return HC_FAIL_MEMORY(error);
    hc_word_list_append(&counts->codewords, words, counts->packed ? size : 0);
    return hc_counts_fetch(counts, error);
}

size_t hc_counts_store(hc_counts *counts, hc_word first, const uint32_t *values, size_t length) {
    if (counts->packed)
        return hc_packed_store(counts, first, values, length);
    uint8_t *bytes = counts->bytes + first;
    counts->kernels->narrow(bytes, values, length);
    if (memchr(bytes, UINT8_MAX, length))
        __atomic_store_n(&counts->saturated, true, __ATOMIC_RELAXED);
    uint32_t zeros = 0;
    for (size_t i = 0; i < length; i++)
        zeros += bytes[i] == 0;
    return zeros;
}

static void take_found(hc_ball_report *report, hc_word *found, size_t count) {
    __atomic_fetch_add(&report->count, count, __ATOMIC_RELAXED);
    size_t kept = count;
    if (report->scale > 1) {
        uint64_t limit = hc_sample_limit(report->scale);
        kept = 0;
        for (size_t i = 0; i < count; i++) {
            found[kept] = found[i];
            kept += hc_mix(found[i]) <= limit;
        }
    }
    uint64_t place = __atomic_fetch_add(&report->sampled, kept, __ATOMIC_RELAXED);
    if (place + kept <= report->capacity)
        memcpy(report->words + place, found, kept * sizeof *found);
}

/* The rows whose top offset is at distance d and whose middle one is at distance e. */
static void walk_rows(hc_counts *counts, const hc_row_update *update, int d, int e) {
    const hc_ball_part *top = &counts->ball.parts[HC_BALL_TOP],
                       *middle = &counts->ball.parts[HC_BALL_MIDDLE];
    const uint64_t *tops = top->offsets + top->start[d],
                   *middles = middle->offsets + middle->start[e];
    size_t width = middle->start[e + 1] - middle->start[e];
    size_t total = width * (top->start[d + 1] - top->start[d]);
    size_t thread = (size_t)omp_get_thread_num(), team = (size_t)omp_get_num_threads();
    hc_word *found = counts->batches + thread * BATCH_WORDS;
    for (size_t next = total * thread / team, end = total * (thread + 1) / team; next < end;) {
        uint64_t rows[BATCH_ROWS];
        size_t count = 0;
        while (count < BATCH_ROWS && next < end) {
            size_t column = next % width;
            size_t run = HC_MIN(width - column, HC_MIN(BATCH_ROWS - count, end - next));
            uint64_t base = tops[next / width];
            for (size_t i = 0; i < run; i++)
                rows[count + i] = base + middles[column + i];
            count += run;
            next += run;
        }
        take_found(&counts->report, found,
                   counts->packed ? hc_packed_update(counts, update, rows, count, found)
                                  : counts->kernels->update(update, rows, count, found));
    }
}

hc_status hc_counts_walk(hc_counts *counts, hc_word centre, int change, uint8_t value,
                         hc_error *error) {
    hc_ball *ball = &counts->ball;
    hc_ball_set_centre(ball, centre);
    counts->report.count = counts->report.sampled = 0;
    if (counts->device)
        return hc_device_walk(counts->device, ball, change, value, &counts->report, error);
    if (counts->packed && !hc_packed_prepare(counts, centre, change))
        return HC_FAIL_MEMORY(error);
    const hc_ball_part *last = &ball->parts[HC_BALL_LAST];
#pragma omp parallel num_threads(counts->threads)
    for (int d = 0; d <= ball->cell.R; d++)
        for (int e = 0; d + e <= ball->cell.R; e++) {
            int radius = ball->cell.R - d - e;
            hc_row_update update = {counts->bytes,
                                    change,
                                    value,
                                    radius,
                                    ball->distance,
                                    last->offsets,
                                    last->start[radius + 1],
                                    ball->row_length};
            walk_rows(counts, &update, d, e);
        }
    return HC_OK;
}

hc_status hc_counts_fetch(hc_counts *counts, hc_error *error) {
    return counts->device ? hc_device_flush(counts->device, error) : HC_OK;
}
