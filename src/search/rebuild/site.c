#include "search/rebuild/site.h"

#include "base/memory.h"

#include <math.h>

enum {
    LIST_SHARE = 24,         /* each long list takes at most 1/24 of the memory of the counts */
    SHORTEST_LIST = 1 << 18, /* but has room for this many words */
    LARGEST_POOL = 1 << 15,
    WANTED_PATCHES = 1 << 16,
    SMALLEST_PATCH = 64,
    SMALL_TRANSFORM = 48 << 20, /* bytes that a transform may always take */
    CODEWORD_BYTES = 64,        /* in the code, its copies and the order by loss */
    SAFE_REMOVALS = 250,        /* leave a count of 255 above 1 */
    USUAL_DENSITY = 8           /* of a greedy code, over the sphere bound */
};

#define BYTES_PER_WORD 2.0
#define PACKED_SLOWDOWN 2.0

static size_t list_capacity(double count_bytes, size_t word_bytes, uint64_t most) {
    uint64_t share = (uint64_t)count_bytes / LIST_SHARE / word_bytes;
    return HC_MIN(most, HC_MAX(share, (uint64_t)SHORTEST_LIST));
}

static hc_status lay_out(hc_site_plan *plan, const hc_task *task, bool packed, hc_error *error) {
    const hc_space *space = &task->cell.space;
    const char *what = "a search by the distance transform";
    double volume = (double)space->volume, count_bytes = volume / (packed ? HC_PACKED : 1);
    plan->packed = packed;
    HC_TRY(hc_run_require_memory(&task->run, count_bytes, what, error));
    hc_ball_plan(&plan->ball, &task->cell);
    plan->report_capacity = list_capacity(count_bytes, sizeof(hc_word), plan->ball.size);
    plan->hole_capacity = list_capacity(count_bytes, (size_t)space->n, space->volume);
    plan->pool_capacity = HC_MIN(space->volume, (uint64_t)LARGEST_POOL);
    double codewords = fmax(task->start ? (double)task->start->size : 0,
                            fmin(volume, USUAL_DENSITY * volume / (double)plan->ball.size));
    plan->bytes = hc_counts_memory(&plan->ball, packed, plan->report_capacity) +
                  hc_word_list_bytes(space, plan->hole_capacity) +
                  hc_pool_bytes(space, plan->pool_capacity);
    double usual = fmax(BYTES_PER_WORD * volume - plan->bytes, SMALL_TRANSFORM);
    plan->bytes += (CODEWORD_BYTES + (packed ? 3 * space->n : 0)) * codewords;
    HC_TRY(hc_run_require_memory(&task->run, plan->bytes, what, error));
    double left = (double)task->run.memory - plan->bytes;
    HC_TRY(hc_transform_plan(&plan->transform, &task->cell, (uint64_t)fmin(usual, left), error));
    size_t tile = plan->transform.size[plan->transform.tile_axis];
    plan->patch = HC_MAX(space->volume / WANTED_PATCHES, (uint64_t)SMALLEST_PATCH);
    plan->patches_per_tile = (tile + plan->patch - 1) / plan->patch;
    plan->patches = space->volume / tile * plan->patches_per_tile;
    plan->bytes += (double)plan->patches * sizeof(hc_peak);
    return hc_run_require_memory(
        &task->run,
        plan->bytes + (double)(plan->transform.shared_bytes + plan->transform.worker_bytes), what,
        error);
}

/* Packed counts are slower to keep, so they are for when bytes would leave the transform too
 * little. */
hc_status hc_site_plan_init(hc_site_plan *plan, const hc_task *task, hc_error *error) {
    hc_status status = lay_out(plan, task, false, error);
    if (status == HC_OK && plan->transform.slab_axis == 0)
        return HC_OK;
    hc_site_plan packed;
    hc_status second = lay_out(&packed, task, true, error);
    if (second == HC_OK &&
        (status != HC_OK || PACKED_SLOWDOWN * packed.transform.work < plan->transform.work))
        *plan = packed;
    return status == HC_OK ? HC_OK : second;
}

hc_status hc_site_init(hc_site *site, const hc_task *task, hc_error *error) {
    const hc_space *space = &task->cell.space;
    *site = (hc_site){.task = task, .random = hc_random_from(task->seed)};
    hc_code_init(&site->code, space);
    const hc_site_plan *plan = &site->plan;
    HC_TRY(hc_site_plan_init(&site->plan, task, error));
    hc_run share = task->run;
    share.memory -= (uint64_t)plan->bytes;
    if (task->device) {
        uint64_t taken = plan->transform.shared_bytes + plan->transform.worker_bytes;
        HC_TRY(hc_device_open(&site->device, task->device, share.memory - taken, error));
    }
    HC_TRY(hc_transform_open(&site->transform, &plan->transform, &share, site->device, error));
    HC_TRY(hc_counts_init(&site->counts, &task->cell, plan->packed, plan->report_capacity,
                          &task->run, site->device, error));
    if (task->start)
        HC_TRY(hc_code_copy_words(&site->code, task->start, error));
    site->peaks = hc_allocate_raw(plan->patches, sizeof *site->peaks);
    site->losses = hc_allocate(site->code.size, sizeof *site->losses);
    site->loss_capacity = site->code.size;
    if (!site->peaks || !site->losses ||
        !hc_word_list_init(&site->holes, space, plan->hole_capacity, task->run.vector) ||
        !hc_pool_init(&site->pool, space, plan->pool_capacity, task->run.vector))
        return HC_FAIL_MEMORY(error);
    return HC_OK;
}

void hc_site_clear(hc_site *site) {
    hc_transform_close(site->transform);
    hc_counts_clear(&site->counts);
    hc_device_close(site->device);
    hc_code_clear(&site->code);
    hc_code_clear(&site->sorted);
    hc_word_list_clear(&site->holes);
    hc_pool_clear(&site->pool);
    free(site->losses);
    free(site->peaks);
}

static int compare_by_word(const void *left, const void *right) {
    hc_word a = ((const hc_peak *)left)->word, b = ((const hc_peak *)right)->word;
    return (a > b) - (a < b);
}

hc_status hc_site_sort(hc_site *site, hc_error *error) {
    size_t size = site->code.size;
    hc_peak *pairs = hc_allocate_raw(size, sizeof *pairs);
    if (!pairs)
        return HC_FAIL_MEMORY(error);
    for (size_t i = 0; i < size; i++)
        pairs[i] = (hc_peak){site->code.words[i], site->losses[i]};
    qsort(pairs, size, sizeof *pairs, compare_by_word);
    for (size_t i = 0; i < size; i++) {
        site->code.words[i] = pairs[i].word;
        site->losses[i] = pairs[i].gain;
    }
    free(pairs);
    site->work += HC_SORT_WORK * (double)size;
    return HC_OK;
}

bool hc_site_needs_recount(const hc_site *site) {
    return !site->under_way && (site->removals >= SAFE_REMOVALS ||
                                site->counts.wasted_work > site->plan.transform.work);
}

hc_status hc_site_walk(hc_site *site, hc_word centre, int change, hc_error *error) {
    HC_TRY(hc_counts_walk(&site->counts, centre, change, change > 0 ? 0 : 1, error));
    uint64_t reported = site->counts.report.count;
    site->work += hc_counts_walk_work(&site->plan.ball, reported) + site->counts.recount_work;
    if (change != 0)
        site->uncovered = change > 0 ? site->uncovered - reported : site->uncovered + reported;
    if (change < 0)
        site->gain_bound += reported;
    site->removals += change < 0 && site->counts.saturated;
    return HC_OK;
}

hc_status hc_site_add(hc_site *site, hc_word word, hc_error *error) {
    hc_report *filled = &site->counts.report;
    int R = site->plan.ball.cell.R;
    if (!hc_reserve(&site->losses, &site->loss_capacity, site->code.size + 1, sizeof(uint32_t)))
        return HC_FAIL_MEMORY(error);
    HC_TRY(hc_code_add(&site->code, word, error));
    uint64_t most = HC_MIN(site->plan.ball.size, HC_MIN(site->gain_bound, site->uncovered));
    filled->scale = most <= filled->capacity ? 1 : 1 + 2 * most / filled->capacity;
    HC_TRY(hc_site_walk(site, word, 1, error));
    site->losses[site->code.size - 1] = (uint32_t)filled->count;
    uint8_t symbols[HC_MAX_LENGTH];
    hc_word_unpack(&site->code.space, word, symbols);
    if (site->listed) {
        site->work += HC_LIST_MEASURE_WORK * site->code.space.n * (double)site->holes.size +
                      HC_LIST_STORE_WORK * (double)filled->count;
        hc_word_list_remove_ball(&site->holes, symbols, R);
    }
    if (filled->sampled <= filled->capacity)
        site->work += hc_pool_correct(&site->pool, R, symbols, filled);
    else
        hc_pool_reset(&site->pool, 0);
    filled->scale = 1;
    return HC_OK;
}

bool hc_site_list_report(hc_site *site) {
    const hc_report *report = &site->counts.report;
    if (report->count > HC_MIN(report->capacity, site->holes.capacity - site->holes.size))
        return false;
    hc_word_list_append(&site->holes, report->words, report->count);
    site->work += HC_LIST_STORE_WORK * (double)report->count;
    return true;
}

hc_status hc_site_remove(hc_site *site, size_t place, hc_error *error) {
    const hc_report *exposed = &site->counts.report;
    HC_TRY(hc_site_walk(site, site->code.words[place], -1, error));
    site->code.words[place] = site->code.words[--site->code.size];
    site->losses[place] = site->losses[site->code.size];
    /* The order of the holes steers the search, so it must not depend on who walked the ball. */
    if (site->listed && exposed->count <= exposed->capacity) {
        hc_code_sort(&(hc_code){.words = exposed->words, .size = exposed->count});
        site->work += HC_SORT_WORK * (double)exposed->count;
    }
    site->listed = site->listed && hc_site_list_report(site);
    hc_pool_reset(&site->pool, 0);
    return HC_OK;
}

hc_status hc_site_measure(hc_site *site, size_t place, hc_error *error) {
    HC_TRY(hc_site_walk(site, site->code.words[place], 0, error));
    site->losses[place] = (uint32_t)site->counts.report.count;
    return HC_OK;
}
