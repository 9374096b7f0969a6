/* The distance from every word to the code, a byte each, one slice of the space at a time.
 *
 * A slice fixes the first symbols. Each codeword enters it as a row: its exact distances from the
 * words that share its middle symbols. Then each middle coordinate is set free in turn, by
 *     distance[a] = min(distance[a], 1 + min over b of distance[b]). */
#include "verify/coverage.h"

#include "base/memory.h"

#include <stdatomic.h>
#include <string.h>

enum { MOST_SLICE_BYTES = 1 << 18, MOST_ROW_BYTES = 512, FAR = 100, BYTE_SUM_LENGTH = 240 };
/* In cycles: for a word, for each pass over it, and for a codeword in a slice. */
static const double WORD_COST = 1, PASS_COST = 0.2, ENTRY_COST = 15;

typedef struct chart {
    const hc_code *code;
    const hc_question *question;
    const hc_run *run;
    int fixed, middle_end; /* the middle coordinates lie between */
    size_t slice_size, row_size;
    uint8_t *row_distances; /* between any two words of a row */
    uint8_t *heads;         /* the fixed symbols of each codeword */
    uint32_t *rows;         /* of each codeword: where its row starts */
    uint16_t *columns;      /* and where it is in the row */
    atomic_uint_fast64_t next_slice;
    _Atomic hc_status status;
    hc_coverage *coverage;
} chart;

static void prepare(chart *self) {
    const hc_space *space = &self->code->space;
    for (int i = self->middle_end; i < space->n; i++) {
        uint8_t symbol[MOST_ROW_BYTES];
        for (size_t a = 0; a < self->row_size; a++)
            symbol[a] = (uint8_t)(a / space->stride[i] % space->q[i]);
        uint8_t *next = self->row_distances;
        for (size_t a = 0, size = self->row_size; a < size; a++, next += size)
            for (size_t b = 0; b < size; b++)
                next[b] = (uint8_t)(next[b] + (symbol[a] != symbol[b]));
    }
    for (size_t c = 0; c < self->code->size; c++) {
        uint8_t symbols[HC_MAX_LENGTH];
        hc_word_unpack(space, self->code->words[c], symbols);
        memcpy(self->heads + c * (size_t)self->fixed, symbols, (size_t)self->fixed);
        self->columns[c] = (uint16_t)(self->code->words[c] % self->row_size);
        self->rows[c] = (uint32_t)(self->code->words[c] % self->slice_size) - self->columns[c];
    }
}

static void enter_codewords(const chart *self, hc_word base, uint8_t *slice) {
    const size_t fixed = (size_t)self->fixed, size = self->row_size;
    uint8_t head[HC_MAX_LENGTH];
    hc_word_unpack(&self->code->space, base, head);
    memset(slice, FAR, self->slice_size);
    for (size_t c = 0; c < self->code->size; c++) {
        unsigned offset = 0;
        for (size_t k = 0; k < fixed; k++)
            offset += self->heads[c * fixed + k] != head[k];
        uint8_t *row = slice + self->rows[c];
        /* By the triangle inequality, a codeword that is not nearest to itself is to no word. */
        if (row[self->columns[c]] <= offset)
            continue;
        const uint8_t *within = self->row_distances + self->columns[c] * size;
        for (size_t b = 0; b < size; b++)
            row[b] = HC_MIN(row[b], (uint8_t)(within[b] + offset));
    }
}

static void free_coordinate(uint8_t *restrict line, size_t q, size_t stride,
                            uint8_t *restrict nearest) {
    memcpy(nearest, line, stride);
    for (size_t a = 1; a < q; a++)
        for (size_t i = 0; i < stride; i++)
            nearest[i] = HC_MIN(nearest[i], line[a * stride + i]);
    for (size_t a = 0; a < q; a++)
        for (size_t i = 0; i < stride; i++)
            line[a * stride + i] = HC_MIN(line[a * stride + i], (uint8_t)(nearest[i] + 1));
}

static size_t count_equal(const uint8_t *bytes, size_t size, uint8_t value) {
    size_t count = 0, at = 0;
    for (; at + BYTE_SUM_LENGTH <= size; at += BYTE_SUM_LENGTH) {
        uint8_t sum = 0;
        for (size_t i = 0; i < BYTE_SUM_LENGTH; i++)
            sum = (uint8_t)(sum + (bytes[at + i] == value));
        count += sum;
    }
    for (; at < size; at++)
        count += bytes[at] == value;
    return count;
}

static void record(chart *self, hc_word base, const uint8_t *slice, const uint64_t *counts) {
    uint64_t far = 0;
    for (int d = 0; d <= self->code->space.n; d++) {
        self->coverage->counts[d] += counts[d];
        far += d > self->question->R ? counts[d] : 0;
    }
    hc_code *holes = &self->coverage->holes;
    size_t wanted = self->question->most_holes;
    if (far == 0 || wanted == 0 || (holes->size == wanted && holes->words[wanted - 1] < base))
        return;
    hc_error ignored;
    for (size_t i = 0, left = HC_MIN(far, wanted); left > 0; i++) {
        left -= slice[i] > self->question->R;
        if (slice[i] > self->question->R && hc_code_add(holes, base + i, &ignored) != HC_OK)
            self->status = HC_NO_MEMORY;
    }
    hc_code_sort(holes);
    holes->size = HC_MIN(holes->size, wanted);
}

static void chart_slice(chart *self, hc_word base, uint8_t *slice) {
    const hc_space *space = &self->code->space;
    enter_codewords(self, base, slice);
    for (int i = self->fixed; i < self->middle_end; i++)
        for (size_t at = 0; at < self->slice_size; at += space->q[i] * space->stride[i])
            free_coordinate(slice + at, space->q[i], space->stride[i], slice + self->slice_size);
    uint64_t counts[HC_MAX_LENGTH + 1] = {0}, seen = 0;
    for (uint8_t d = 0; d <= space->n && seen < self->slice_size; seen += counts[d++])
        counts[d] = count_equal(slice, self->slice_size, d);
#pragma omp critical
    record(self, base, slice, counts);
}

static void take_slices(chart *self) {
    uint64_t slices = self->code->space.volume / self->slice_size, index;
    uint8_t *slice = hc_allocate_raw(2, self->slice_size);
    if (!slice)
        self->status = HC_NO_MEMORY;
    while (slice && self->status == HC_OK && (index = self->next_slice++) < slices) {
        hc_run_progress(self->run, "verifying by distance: %.1f%%",
                        100.0 * (double)index / (double)slices);
        chart_slice(self, index * self->slice_size, slice);
        if (hc_run_stopped(self->run))
            self->status = HC_STOPPED;
    }
    free(slice);
}

static void cut(chart *self) {
    const hc_space *space = &self->code->space;
    for (self->slice_size = space->volume; self->slice_size > MOST_SLICE_BYTES;)
        self->slice_size /= space->q[self->fixed++];
    self->middle_end = self->fixed;
    for (self->row_size = self->slice_size; self->row_size > MOST_ROW_BYTES;)
        self->row_size /= space->q[self->middle_end++];
}

double hc_distance_cost(const hc_code *code) {
    chart self = {.code = code};
    cut(&self);
    double slice = (double)self.slice_size, size = (double)code->size, row = (double)self.row_size;
    return (double)code->space.volume / slice *
           (slice * (WORD_COST + PASS_COST * (self.middle_end - self.fixed)) +
            size * (ENTRY_COST + self.fixed) + HC_MIN(size * row, slice * ENTRY_COST) * PASS_COST);
}

hc_status hc_verify_by_distance(const hc_code *code, const hc_question *question, const hc_run *run,
                                hc_coverage *coverage, hc_error *error) {
    chart self = {.code = code, .question = question, .run = run, .coverage = coverage};
    cut(&self);
    int threads = self.fixed > 0 ? run->threads : 1;
    size_t bytes = code->size * ((size_t)self.fixed + sizeof *self.rows + sizeof *self.columns) +
                   self.row_size * self.row_size + 2 * self.slice_size * (size_t)threads;
    HC_TRY(hc_run_require_memory(run, (double)bytes, "verifying by distance", error));
    self.row_distances = hc_allocate(self.row_size, self.row_size);
    self.heads = hc_allocate_raw(code->size, (size_t)self.fixed);
    self.rows = hc_allocate_raw(code->size, sizeof *self.rows);
    self.columns = hc_allocate_raw(code->size, sizeof *self.columns);
    if (self.row_distances && self.heads && self.rows && self.columns) {
        prepare(&self);
#pragma omp parallel num_threads(threads)
        take_slices(&self);
    } else {
        self.status = HC_NO_MEMORY;
    }
    free(self.row_distances);
    free(self.heads);
    free(self.rows);
    free(self.columns);
    coverage->counted = true;
    hc_status status = self.status;
    return status == HC_OK
               ? HC_OK
               : HC_FAIL(error, status, "%s",
                         status == HC_STOPPED ? "stopped while verifying" : "out of memory");
}
