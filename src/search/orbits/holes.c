/* The likeliest holes are the short orbits, so the representatives of the columns are tried first.
 *
 * The rest of the space is taken by prefix. A codeword at distance d on the prefix covers a ball of
 * radius R - d among the suffixes, which is a bitmap from a table. Random prefixes come first; only
 * a code that passes those is tried on a list of prefixes that meets every orbit. */
#include "search/orbits/holes.h"

#include "base/memory.h"

#include <string.h>

enum { ENOUGH_SUFFIXES = 300, HOLES_PER_PREFIX = 2, WORK_PER_PREFIX = 120, WORK_PER_HOLE = 150 };
enum { TRIED_COLUMN_BLOCKS = 2, MEMORY_PER_PREFIX_BYTE = 12, WORK_BETWEEN_CHECKS = 1 << 22 };

static hc_status fill_balls(hc_suffix_balls *balls, const hc_space *suffixes, const hc_run *run,
                            hc_error *error) {
    hc_group layout;
    hc_group_init(&layout, suffixes);
    size_t n = (size_t)suffixes->n;
    uint64_t used[HC_MOST_SUFFIX_BLOCKS * HC_BLOCK_LANES] = {0};
    uint8_t *symbols = malloc(suffixes->volume * n);
    for (hc_word word = 0; symbols && word < suffixes->volume; word++) {
        hc_word_unpack(suffixes, word, symbols + word * n);
        used[word / 64] |= UINT64_C(1) << word % 64;
    }
    hc_bit_block *planes = symbols ? hc_slice_words(&layout, symbols, used, balls->blocks) : NULL;
    hc_bit_block *mask = balls->masks + HC_FIRST_BALL * balls->blocks;
    for (hc_word word = 0; planes && word < suffixes->volume; word++) {
        hc_point offsets[HC_MAX_LENGTH];
        const hc_point *lists[HC_MAX_LENGTH];
        for (size_t i = 0; i < n; i++) {
            offsets[i] = (hc_point)((layout.first[i] + symbols[word * n + i]) * HC_BLOCK_LANES);
            lists[i] = &offsets[i];
        }
        for (int radius = 0; radius < balls->radii; radius++)
            for (size_t block = 0; block < balls->blocks; block++)
                hc_bit_kernels_of(run->vector)
                    ->near(planes + block * (size_t)layout.degree, lists, 1, suffixes->n, radius,
                           mask++);
    }
    memcpy(balls->masks + HC_WHOLE_BALL * balls->blocks, used, balls->blocks * sizeof *mask);
    bool filled = planes != NULL;
    free(symbols);
    free(planes);
    if (!filled)
        return HC_FAIL_MEMORY(error);
    return HC_OK;
}

hc_status hc_suffix_balls_init(hc_suffix_balls *balls, const hc_cell *cell, const hc_run *run,
                               hc_error *error) {
    const hc_space *space = &cell->space;
    int length = space->n;
    size_t count = 1;
    while (length > 0 && count < ENOUGH_SUFFIXES &&
           count * space->q[length - 1] <= HC_MOST_SUFFIX_BLOCKS * HC_BLOCK_BITS)
        count *= space->q[--length];
    *balls = (hc_suffix_balls){.prefix_length = length,
                               .n = space->n,
                               .R = cell->R,
                               .radii = HC_MIN(cell->R + 1, space->n - length),
                               .count = count,
                               .blocks = (count + HC_BLOCK_BITS - 1) / HC_BLOCK_BITS};
    hc_space suffixes;
    HC_TRY(hc_space_init(&suffixes, space->n - length, space->q + length, error));
    balls->masks = hc_allocate((HC_FIRST_BALL + count * (size_t)balls->radii) * balls->blocks,
                               sizeof(hc_bit_block));
    if (!balls->masks)
        return HC_FAIL_MEMORY(error);
    return fill_balls(balls, &suffixes, run, error);
}

void hc_suffix_balls_clear(hc_suffix_balls *balls) {
    free(balls->masks);
    balls->masks = NULL;
}

void hc_hole_finder_clear(hc_hole_finder *finder) {
    hc_transversal_clear(&finder->prefixes);
    free(finder->holes);
    *finder = (hc_hole_finder){0};
}

typedef struct hole_search {
    hc_hole_finder *finder;
    const hc_word_lists *code;
    hc_random *random;
    const hc_run *run;
    size_t wanted;
    uint64_t enough_work, next_check;
    bool stopped;
} hole_search;

static bool satisfied(hole_search *on) {
    uint64_t work = on->finder->problem->work;
    if (work >= on->next_check) {
        on->next_check = work + WORK_BETWEEN_CHECKS;
        on->stopped = hc_run_stopped(on->run);
    }
    return on->stopped || on->finder->count >= on->wanted ||
           (on->finder->count > 0 && work > on->enough_work);
}

/* Clears a random set bit and returns its place, or SIZE_MAX. */
static size_t draw_bit(hc_random *random, uint64_t *lanes, size_t count) {
    uint64_t nonzero = 0;
    for (size_t lane = 0; lane < count; lane++)
        nonzero |= (uint64_t)(lanes[lane] != 0) << lane;
    if (!nonzero)
        return SIZE_MAX;
    size_t lane = hc_random_bit(random, nonzero), bit = hc_random_bit(random, lanes[lane]);
    lanes[lane] ^= UINT64_C(1) << bit;
    return 64 * lane + bit;
}

static uint8_t *new_hole(hole_search *on) {
    on->finder->problem->work += WORK_PER_HOLE;
    return on->finder->holes + on->finder->count++ * (size_t)on->finder->balls->n;
}

static void try_columns(hole_search *on) {
    hc_orbit_problem *problem = on->finder->problem;
    size_t n = (size_t)on->finder->balls->n, degree = (size_t)problem->listed->group.degree;
    const hc_point *lists[HC_MAX_LENGTH];
    for (size_t i = 0; i < n; i++)
        lists[i] = on->code->points + i * on->code->stride;
    for (size_t block = 0;
         block < HC_MIN(problem->blocks, TRIED_COLUMN_BLOCKS) && on->finder->count < on->wanted;
         block++) {
        hc_bit_block missed;
        problem->kernels->near(problem->planes + block * degree, lists, on->code->count, (int)n,
                               problem->R, &missed);
        problem->work += hc_near_work(on->code->count, (int)n);
        for (size_t lane = 0; lane < HC_BLOCK_LANES; lane++)
            missed.lanes[lane] =
                ~missed.lanes[lane] & problem->lane_columns[block * HC_BLOCK_LANES + lane];
        for (size_t bit; on->finder->count < on->wanted &&
                         (bit = draw_bit(on->random, missed.lanes, HC_BLOCK_LANES)) != SIZE_MAX;)
            memcpy(new_hole(on), problem->symbols + (block * HC_BLOCK_BITS + bit) * n, n);
    }
}

static void try_prefix(hole_search *on, const uint8_t *prefix, size_t most) {
    hc_orbit_problem *problem = on->finder->problem;
    const hc_suffix_balls *balls = on->finder->balls;
    const hc_group *group = &problem->listed->group;
    hc_point offsets[HC_MAX_LENGTH];
    for (int i = 0; i < balls->prefix_length; i++)
        offsets[i] = (hc_point)((group->first[i] + prefix[i]) * HC_BLOCK_LANES);
    hc_bit_block missed[HC_MOST_SUFFIX_BLOCKS];
    problem->work +=
        WORK_PER_PREFIX + problem->kernels->missed_suffixes(balls, on->code, offsets, missed);
    on->finder->searched += (double)balls->count / problem->listed->orbits[1];
    for (most = HC_MIN(most, on->wanted - on->finder->count); most > 0; most--) {
        size_t suffix = draw_bit(on->random, (uint64_t *)missed, balls->blocks * HC_BLOCK_LANES);
        if (suffix == SIZE_MAX)
            return;
        uint8_t *hole = new_hole(on);
        hc_word_unpack(&group->space, suffix, hole);
        memcpy(hole, prefix, (size_t)balls->prefix_length);
    }
}

/* As many words as there are orbits. */
static void try_random_prefixes(hole_search *on) {
    const hc_suffix_balls *balls = on->finder->balls;
    const hc_listed *listed = on->finder->problem->listed;
    uint64_t left = listed->group.space.volume / balls->count / listed->elements.order;
    for (; left > 0 && !satisfied(on); left--) {
        uint8_t prefix[HC_MAX_LENGTH];
        for (int i = 0; i < balls->prefix_length; i++)
            prefix[i] = (uint8_t)hc_random_below(on->random, listed->group.space.q[i]);
        try_prefix(on, prefix, HOLES_PER_PREFIX);
    }
}

static void try_listed_prefixes(hole_search *on) {
    const hc_transversal *prefixes = &on->finder->prefixes;
    size_t count = prefixes->count, length = (size_t)on->finder->balls->prefix_length;
    size_t step = hc_coprime_step(on->random, count), next = hc_random_below(on->random, count);
    size_t most = HC_MAX(HOLES_PER_PREFIX, 2 * on->wanted / count);
    for (size_t done = 0; done < count && !satisfied(on); done++) {
        try_prefix(on, prefixes->symbols + next * length, most);
        next += next + step < count ? step : step - count;
    }
    on->finder->covers = on->finder->count == 0 && !on->stopped;
}

static void number_balls(hc_hole_finder *finder, hc_word_lists *code) {
    const hc_suffix_balls *balls = finder->balls;
    const hc_group *group = &finder->problem->listed->group;
    hc_point *numbers = code->points + (size_t)balls->n * code->stride;
    for (size_t word = 0; word < code->count; word++)
        numbers[word] = HC_FIRST_BALL;
    for (int i = balls->prefix_length; i < balls->n; i++) {
        const hc_point *list = code->points + (size_t)i * code->stride;
        int first = group->first[i], weight = (int)group->space.stride[i] * balls->radii;
        for (size_t word = 0; word < code->count; word++)
            numbers[word] =
                (hc_point)(numbers[word] + (list[word] / HC_BLOCK_LANES - first) * weight);
    }
    finder->problem->work += code->count;
}

hc_status hc_find_holes(hc_hole_finder *finder, hc_word_lists *code, size_t wanted,
                        hc_random *random, const hc_run *run, hc_error *error) {
    hc_orbit_problem *problem = finder->problem;
    if (!finder->holes && !(finder->holes = malloc(HC_MOST_HOLES * (size_t)finder->balls->n)))
        return HC_FAIL_MEMORY(error);
    finder->count = 0;
    finder->covers = false;
    finder->searched = 0;
    number_balls(finder, code);
    hole_search on = {finder,
                      code,
                      random,
                      run,
                      HC_MIN(wanted, HC_MOST_HOLES),
                      0,
                      problem->work + WORK_BETWEEN_CHECKS,
                      false};
    try_columns(&on);
    on.enough_work =
        problem->work +
        on.wanted * (WORK_PER_HOLE + problem->blocks * hc_near_work(problem->listed->elements.order,
                                                                    finder->balls->n));
    if (!finder->prefixes.complete) {
        try_random_prefixes(&on);
        if (finder->count > 0 || on.stopped)
            return HC_OK;
        size_t bytes = (size_t)finder->balls->prefix_length + sizeof(hc_stabiliser);
        hc_transversal_plan plan = {finder->balls->prefix_length, 1,
                                    run->memory / MEMORY_PER_PREFIX_BYTE / bytes, UINT64_MAX};
        hc_transversal_clear(&finder->prefixes);
        HC_TRY(hc_transversal_init(&finder->prefixes, problem->listed, &plan, run, error));
        problem->work += finder->prefixes.work;
    }
    if (finder->prefixes.complete)
        try_listed_prefixes(&on);
    return HC_OK;
}
