/* Times one transform of a random half of the space, as far as its largest count.
 *
 *   bench_transform ours|packed|paper|memory Q N R THREADS
 *
 * Prints the seconds, the largest count, and the work in seconds that the transform charged. With
 * `packed` the set and the transform have a quarter of a byte a word each. With `memory` it times
 * one read of Q^N bytes instead. Pages are touched before the clock starts. */
#include "transform/transform.h"
#include "base/memory.h"
#include "base/quantity.h"
#include "base/random.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

#if defined(HC_X86) && !defined(__clang__)
#define PASSES_TARGET                                                                              \
    __attribute__((flatten, target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#endif
#include "../tests/support/passes.h"

typedef struct outcome {
    double seconds;
    uint32_t largest;
    uint64_t work;
    const hc_transform_kernels *kernels;
} outcome;

/* One thread is timed by the processor's clock, which other work disturbs less. */
static double now(const hc_run *run) {
    return run->threads == 1 ? (double)clock() / CLOCKS_PER_SEC : hc_clock();
}

static void keep_largest(void *data, hc_word first, const uint32_t *counts, size_t length) {
    (void)first;
    outcome *result = data;
    uint32_t largest = result->kernels->largest(counts, length);
#pragma omp critical
    result->largest = HC_MAX(result->largest, largest);
}

static hc_status time_ours(const hc_cell *cell, hc_word_set set, const hc_run *run, outcome *result,
                           hc_error *error) {
    hc_plan plan;
    hc_transform *transform;
    HC_TRY(hc_transform_plan(&plan, cell, run->memory, error));
    HC_TRY(hc_transform_open(&transform, &plan, run, NULL, error));
    hc_status status = HC_OK;
    /* The first transform touches the pages, and the last is timed. */
    for (int pass = 0; pass < 2 && status == HC_OK; pass++) {
        bool finished;
        double started = now(run);
        result->work = 0;
        hc_transform_begin(transform, set, keep_largest, result);
        status = hc_transform_advance(transform, &result->work, UINT64_MAX, &finished, error);
        result->seconds = now(run) - started;
    }
    hc_transform_close(transform);
    return status;
}

static hc_status time_paper(const hc_cell *cell, const uint8_t *set, const hc_run *run,
                            outcome *result, hc_error *error) {
    /* The gap keeps the arrays out of each other's cache sets. */
    size_t volume = cell->space.volume, spacing = hc_padded(volume) + 17 * (size_t)HC_TILE_LANES;
    uint32_t *all = hc_allocate(spacing * (size_t)(cell->R + 1), sizeof *all), *grades[HC_GRADES];
    if (!all)
        return HC_FAIL_MEMORY(error);
    for (int d = 0; d <= cell->R; d++)
        grades[d] = all + (size_t)d * spacing;
    double started = now(run);
#pragma omp parallel for num_threads(run->threads)
    for (size_t i = 0; i < volume; i++)
        all[i] = set[i] == 0;
    paper_passes(cell, grades, run->threads);
#pragma omp parallel for num_threads(run->threads)
    for (size_t first = 0; first < volume; first += PASS_PIECE) {
        const uint32_t *terms[HC_GRADES];
        uint32_t counts[PASS_PIECE];
        size_t length = HC_MIN(volume - first, (size_t)PASS_PIECE);
        for (int d = 0; d <= cell->R; d++)
            terms[d] = grades[d] + first;
        result->kernels->sum(counts, terms, cell->R + 1, length);
        keep_largest(result, first, counts, length);
    }
    result->seconds = now(run) - started;
    free(all);
    return HC_OK;
}

static void time_memory(const uint8_t *set, size_t bytes, const hc_run *run, outcome *result) {
    size_t share = bytes / sizeof(uint32_t) / (size_t)run->threads;
    double started = now(run);
#pragma omp parallel for num_threads(run->threads)
    for (size_t i = 0; i < (size_t)run->threads; i++)
        keep_largest(result, 0, (const uint32_t *)(const void *)set + i * share, share);
    result->seconds = now(run) - started;
}

static hc_status measure(char **words, hc_error *error) {
    uint64_t number[4];
    for (int i = 0; i < 4; i++)
        HC_TRY(hc_parse_integer(words[i + 1], 1, HC_MAX_LENGTH, &number[i], error));
    hc_cell cell = {.R = (int)number[2]};
    HC_TRY(hc_space_init_uniform(&cell.space, (int)number[0], (int)number[1], error));
    hc_run run = hc_run_default();
    run.threads = (int)number[3];
    bool packed = strcmp(words[0], "packed") == 0;
    size_t bytes = cell.space.volume / (packed ? HC_PACKED : 1) + 1;
    run.memory = packed ? bytes : run.memory;
    uint8_t *set = hc_allocate_raw(bytes, 1);
    if (!set)
        return HC_FAIL_MEMORY(error);
    for (size_t i = 0; i < bytes; i += sizeof(uint64_t)) {
        uint64_t bits = hc_mix(i) & (packed ? 0x5555555555555555U : 0x0101010101010101U);
        memcpy(set + i, &bits, sizeof bits);
    }
    outcome result = {.kernels = hc_transform_kernels_for(run.vector)};
    hc_status status = HC_OK;
    if (strcmp(words[0], "memory") == 0)
        time_memory(set, cell.space.volume, &run, &result);
    else if (strcmp(words[0], "paper") == 0)
        status = time_paper(&cell, set, &run, &result, error);
    else
        status =
            time_ours(&cell, (hc_word_set){.bytes = set, .packed = packed}, &run, &result, error);
    free(set);
    if (status == HC_OK)
        printf("%.6f %u %.6f\n", result.seconds, result.largest, 1e-9 * (double)result.work);
    return status;
}

int main(int count, char **words) {
    hc_error error = {"usage: bench_transform ours|packed|paper|memory Q N R THREADS"};
    if (count == 6 && measure(words + 1, &error) == HC_OK)
        return 0;
    fprintf(stderr, "%s\n", error.message);
    return 2;
}
