/* One transform gives three maps: of the code, the counts; of the words counted once, the losses;
 * of the holes, the gains. The first two come from a walk per codeword where that is quicker. */
#include "search/rebuild/maps.h"

#include <math.h>
#include <string.h>
#include <wchar.h>

enum { SCAN_STEP = 1 << 24, SCAN_CHUNK = 4096, SMALLEST_POOL = 256, TRANSFORM_STEP = 50000000 };

#define ZERO_WORK 0.5 /* per byte, with the page faults */
#define SCAN_WORK 0.15
#define PEAK_WORK 0.4
/* The candidates are so many that correcting them takes about this share of a transform's work. */
#define CORRECTION_SHARE 0.5

static double walks_work(const hc_site_plan *plan, double codewords) {
    return codewords * hc_counts_walk_work(&plan->ball, 0);
}

double hc_map_work(const hc_site_plan *plan, double codewords) {
    return fmin(plan->transform.work, walks_work(plan, codewords));
}

static bool walks_are_quicker(const hc_site *site) {
    return walks_work(&site->plan, (double)site->code.size) <= site->plan.transform.work;
}

/* Whether this call begins the job. */
static bool begins(hc_site *site) {
    if (site->under_way)
        return false;
    site->under_way = true;
    site->cursor = 0;
    return true;
}

static hc_status go_on(hc_site *site, hc_error *error) {
    uint64_t work = 0;
    bool finished = false;
    HC_TRY(hc_transform_advance(site->transform, &work, TRANSFORM_STEP, &finished, error));
    site->work += (double)work;
    site->cursor += work;
    site->under_way = !finished;
    return HC_OK;
}

static void store_counts(void *data, hc_word first, const uint32_t *counts, size_t length) {
    hc_site *site = data;
    __atomic_fetch_add(&site->uncovered, hc_counts_store(&site->counts, first, counts, length),
                       __ATOMIC_RELAXED);
}

hc_status hc_map_counts(hc_site *site, hc_error *error) {
    hc_code *code = &site->sorted;
    uint64_t volume = site->code.space.volume;
    if (begins(site)) {
        HC_TRY(hc_counts_restart(&site->counts, site->code.words,
                                 walks_are_quicker(site) ? 0 : site->code.size, error));
        HC_TRY(hc_code_copy_words(code, &site->code, error));
        hc_code_sort(code);
        hc_pool_reset(&site->pool, 0);
        site->listed = false;
        site->removals = 0;
        site->gain_bound = volume;
        site->uncovered = 0;
        hc_transform_begin(site->transform,
                           (hc_word_set){.words = code->words,
                                         .size = code->size,
                                         .thin = code->size <= HC_HALF_MAX},
                           store_counts, site);
    }
    if (!walks_are_quicker(site))
        return go_on(site, error);
    if (site->cursor < volume) {
        size_t length = HC_MIN(volume - site->cursor, (uint64_t)SCAN_STEP);
        size_t words = site->plan.packed ? HC_PACKED : 1;
        memset(site->counts.bytes + site->cursor / words, 0, (length + words - 1) / words);
        site->cursor += length;
        site->uncovered += length;
        site->work += ZERO_WORK * (double)length;
    } else {
        HC_TRY(hc_site_walk(site, code->words[site->cursor++ - volume], 1, error));
    }
    site->under_way = site->cursor < volume + code->size;
    return HC_OK;
}

static void store_losses(void *data, hc_word first, const uint32_t *counts, size_t length) {
    hc_site *site = data;
    const hc_code *code = &site->code;
    for (size_t i = hc_words_rank(code->words, code->size, first);
         i < code->size && code->words[i] - first < length; i++)
        site->losses[i] = counts[code->words[i] - first];
}

hc_status hc_map_losses(hc_site *site, hc_error *error) {
    if (begins(site)) {
        HC_TRY(hc_site_sort(site, error));
        HC_TRY(hc_counts_fetch(&site->counts, error));
        hc_transform_begin(site->transform, hc_counts_set(&site->counts, 1), store_losses, site);
    }
    if (!walks_are_quicker(site))
        return go_on(site, error);
    HC_TRY(hc_site_measure(site, site->cursor++, error));
    site->under_way = site->cursor < site->code.size;
    return HC_OK;
}

static uint32_t floor_below(uint32_t top) {
    return (uint32_t)ceil((1 - HC_GAIN_SLACK) * top);
}

/* The first place with the gain, going round from `start`. The C library searches by vectors. */
static size_t find_gain(const uint32_t *counts, size_t size, uint32_t gain, size_t start) {
    _Static_assert(sizeof(wchar_t) == sizeof gain, "a wide character serves as a counter");
    const wchar_t *all = (const wchar_t *)counts;
    const wchar_t *found = wmemchr(all + start, (wchar_t)gain, size - start);
    return (size_t)((found ? found : wmemchr(all, (wchar_t)gain, start)) - all);
}

/* Ties fall at random. A peak that is already too low to be a candidate is not looked for. */
static void store_peaks(void *data, hc_word first, const uint32_t *counts, size_t length) {
    hc_site *site = data;
    hc_peak *peak = site->peaks + first / length * site->plan.patches_per_tile;
    uint32_t top = __atomic_load_n(&site->top_gain, __ATOMIC_RELAXED), floor = floor_below(top);
    for (size_t at = 0; at < length; at += site->plan.patch) {
        size_t size = HC_MIN(site->plan.patch, length - at), place = 0;
        uint32_t gain = site->counts.kernels->largest(counts + at, size);
        if (gain >= floor)
            place = find_gain(counts + at, size, gain, hc_mix(site->salt + first + at) % size);
        *peak++ = (hc_peak){first + at + place, gain};
        top = HC_MAX(top, gain);
    }
    __atomic_store_n(&site->top_gain, top, __ATOMIC_RELAXED);
}

static int compare_peaks(const void *left, const void *right) {
    const hc_peak *a = left, *b = right;
    if (a->gain != b->gain)
        return a->gain > b->gain ? -1 : 1;
    return hc_mix(a->word) < hc_mix(b->word) ? -1 : a->word != b->word;
}

static void choose_candidates(hc_site *site) {
    const hc_site_plan *plan = &site->plan;
    uint32_t top = 0;
    for (size_t i = 0; i < plan->patches; i++)
        top = HC_MAX(top, site->peaks[i].gain);
    site->gain_bound = top;
    hc_pool_reset(&site->pool, floor_below(top));
    size_t leading = 0;
    for (size_t i = 0; i < plan->patches; i++)
        if (site->peaks[i].gain >= site->pool.floor)
            site->peaks[leading++] = site->peaks[i];
    qsort(site->peaks, leading, sizeof *site->peaks, compare_peaks);
    double placements = 1 + HC_GAIN_SLACK * (double)site->uncovered / top;
    double work_each = placements * hc_pool_candidate_work(&site->code.space, top);
    double wanted = fmax(CORRECTION_SHARE * plan->transform.work / work_each, SMALLEST_POOL);
    for (size_t i = 0; i < leading && (double)i < wanted; i++)
        hc_pool_add(&site->pool, site->peaks[i]);
    site->work += PEAK_WORK * (double)site->code.space.volume + HC_SORT_WORK * (double)leading;
}

hc_status hc_map_gains(hc_site *site, hc_error *error) {
    if (begins(site)) {
        HC_TRY(hc_counts_fetch(&site->counts, error));
        hc_word_set holes = hc_counts_set(&site->counts, 0);
        holes.thin = HC_MIN(site->gain_bound, site->uncovered) <= HC_HALF_MAX;
        site->top_gain = 0;
        site->salt = hc_random_next(&site->random);
        hc_transform_begin(site->transform, holes, store_peaks, site);
    }
    HC_TRY(go_on(site, error));
    if (!site->under_way)
        choose_candidates(site);
    return HC_OK;
}

hc_status hc_map_holes(hc_site *site, hc_error *error) {
    if (begins(site))
        site->holes.size = 0;
    HC_TRY(hc_counts_fetch(&site->counts, error));
    hc_word_set holes = hc_counts_set(&site->counts, 0);
    uint64_t end = HC_MIN(site->code.space.volume, site->cursor + SCAN_STEP);
    size_t before = site->holes.size;
    for (hc_word first = site->cursor; first < end; first += SCAN_CHUNK) {
        uint8_t marks[SCAN_CHUNK];
        size_t length = HC_MIN(end - first, (uint64_t)SCAN_CHUNK);
        hc_word_set_tally_bytes(&holes, site->counts.kernels, (hc_runs){.first = first, .count = 1},
                                marks, length);
        for (const uint8_t *next = marks; site->holes.size < site->holes.capacity &&
                                          (next = memchr(next, 1, (size_t)(marks + length - next)));
             next++)
            hc_word_list_append(&site->holes, &(hc_word){first + (hc_word)(next - marks)}, 1);
    }
    site->work += SCAN_WORK * (double)(end - site->cursor) +
                  2 * HC_LIST_STORE_WORK * (double)(site->holes.size - before);
    site->cursor = end;
    site->listed = end == site->code.space.volume;
    site->under_way = !site->listed;
    return HC_OK;
}
