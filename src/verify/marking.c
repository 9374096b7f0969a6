#include "verify/marking.h"

#include "base/memory.h"

#include <stdatomic.h>
#include <string.h>

typedef struct scan {
    const hc_marking *marking;
    const hc_code *code;
    const hc_question *question;
    const hc_run *run;
    size_t length, groups; /* of a prefix; of codewords that share one */
    uint8_t *symbols;      /* of the groups' prefixes, by coordinate, `room` each */
    size_t room;
    uint32_t *first, *suffix;
    uint64_t prefixes;
    atomic_uint_fast64_t next_prefix;
    hc_coverage *coverage;
    _Atomic hc_status status;
} scan;

hc_space hc_suffix_space(const hc_space *space, uint64_t most_words) {
    int start = space->n - 1;
    while (start > 0 && space->stride[start - 1] * space->q[start - 1] <= most_words)
        start--;
    hc_space suffixes = {.n = space->n - start, .volume = space->stride[start] * space->q[start]};
    memcpy(suffixes.q, space->q + start, (size_t)suffixes.n);
    memcpy(suffixes.stride, space->stride + start, (size_t)suffixes.n * sizeof(uint64_t));
    return suffixes;
}

static void group_words(scan *all) {
    const hc_code *code = all->code;
    uint64_t volume = all->marking->suffixes.volume;
    for (size_t i = 0; i < code->size; i++) {
        all->suffix[i] = (uint32_t)(code->words[i] % volume);
        if (i > 0 && code->words[i] - all->suffix[i] == code->words[i - 1] - all->suffix[i - 1])
            continue;
        uint8_t symbols[HC_MAX_LENGTH];
        hc_word_unpack(&code->space, code->words[i], symbols);
        for (size_t k = 0; k < all->length; k++)
            all->symbols[k * all->room + all->groups] = symbols[k];
        all->first[all->groups++] = (uint32_t)i;
    }
    all->first[all->groups] = (uint32_t)code->size;
}

static void measure_prefixes(const scan *all, hc_word base, uint8_t *distances) {
    uint8_t symbols[HC_MAX_LENGTH];
    hc_word_unpack(&all->code->space, base, symbols);
    memset(distances, 0, all->groups);
    for (size_t k = 0; k < all->length; k++) {
        const uint8_t *column = all->symbols + k * all->room, symbol = symbols[k];
        for (size_t g = 0, groups = all->groups; g < groups; g++)
            distances[g] = (uint8_t)(distances[g] + (column[g] != symbol));
    }
}

static void mark_radius(const scan *all, const uint8_t *distances, int r, uint64_t *bitmap) {
    const hc_marking *marking = all->marking;
    for (size_t g = 0; g < all->groups; g++) {
        int left = r - distances[g];
        if (left < 0 || left > marking->suffixes.n)
            continue;
        for (uint32_t i = all->first[g]; i < all->first[g + 1]; i++) {
            if (left == 0)
                bitmap[all->suffix[i] / 64] |= UINT64_C(1) << all->suffix[i] % 64;
            else
                marking->mark_sphere(marking, all->suffix[i], left, bitmap);
        }
    }
}

static void keep_first_holes(scan *all, hc_word base, const uint64_t *bitmap) {
    hc_code *holes = &all->coverage->holes;
    size_t most = all->question->most_holes, found = 0;
    hc_error ignored;
    if (holes->size == most && base > holes->words[most - 1])
        return;
    for (uint64_t i = 0; i < all->marking->suffixes.volume && found < most; i++) {
        if (bitmap[i / 64] >> i % 64 & 1)
            continue;
        found++;
        if (hc_code_add(holes, base + i, &ignored) != HC_OK)
            all->status = HC_NO_MEMORY;
    }
    hc_code_sort(holes);
    holes->size = HC_MIN(holes->size, most);
}

static void mark_prefix(scan *all, hc_word base, uint8_t *distances, uint64_t *bitmap) {
    uint64_t volume = all->marking->suffixes.volume, lanes = (volume + 63) / 64, marked = 0;
    measure_prefixes(all, base, distances);
    memset(bitmap, 0, lanes * sizeof *bitmap);
    for (int r = 0; marked < volume && r <= all->code->space.n; r++) {
        mark_radius(all, distances, r, bitmap);
        uint64_t before = marked;
        marked = 0;
        for (size_t i = 0; i < lanes; i++)
            marked += bitmap[i] ? (uint64_t)__builtin_popcountll(bitmap[i]) : 0;
#pragma omp atomic
        all->coverage->counts[r] += marked - before;
        if (r == all->question->R && marked < volume && all->question->most_holes > 0) {
#pragma omp critical
            keep_first_holes(all, base, bitmap);
        }
    }
}

static void take_prefixes(scan *all) {
    uint64_t volume = all->marking->suffixes.volume, prefix;
    uint8_t *distances = hc_allocate_raw(all->groups, 1);
    uint64_t *bitmap = hc_allocate_raw(volume / 64 + 1, sizeof *bitmap);
    if (!distances || !bitmap)
        all->status = HC_NO_MEMORY;
    while (all->status == HC_OK && (prefix = all->next_prefix++) < all->prefixes) {
        if (prefix % (1 + all->prefixes / 1000) == 0)
            hc_run_progress(all->run, "verifying by %s: %.1f%%", all->marking->name,
                            100.0 * (double)prefix / (double)all->prefixes);
        if (hc_run_stopped(all->run))
            all->status = HC_STOPPED;
        else
            mark_prefix(all, prefix * volume, distances, bitmap);
    }
    free(distances);
    free(bitmap);
}

hc_status hc_mark_space(const hc_marking *marking, const hc_code *code, const hc_question *question,
                        const hc_run *run, hc_coverage *coverage, hc_error *error) {
    scan all = {.marking = marking, .code = code, .question = question, .run = run};
    all.coverage = coverage;
    all.length = (size_t)(code->space.n - marking->suffixes.n);
    all.prefixes = code->space.volume / marking->suffixes.volume;
    all.room = HC_MIN(code->size, all.prefixes);
    int threads = (int)HC_MIN((uint64_t)run->threads, all.prefixes);
    size_t own = all.room + marking->suffixes.volume / 8;
    size_t shared = all.room * (all.length + sizeof *all.first) + code->size * sizeof *all.suffix;
    HC_TRY(hc_run_require_memory(run, marking->table_bytes + (double)shared + (double)own * threads,
                                 "marking", error));
    all.symbols = hc_allocate_raw(all.room, all.length);
    all.first = hc_allocate_raw(all.room + 1, sizeof *all.first);
    all.suffix = hc_allocate_raw(code->size, sizeof *all.suffix);
    all.status = all.symbols && all.first && all.suffix ? HC_OK : HC_NO_MEMORY;
    if (all.status == HC_OK) {
        group_words(&all);
#pragma omp parallel num_threads(threads)
        take_prefixes(&all);
    }
    free(all.symbols);
    free(all.first);
    free(all.suffix);
    coverage->counted = true;
    if (all.status == HC_STOPPED)
        return HC_FAIL(error, HC_STOPPED, "stopped while verifying");
    return all.status == HC_OK ? HC_OK : HC_FAIL_MEMORY(error);
}
