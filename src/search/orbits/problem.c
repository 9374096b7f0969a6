#include "search/orbits/problem.h"

#include "base/memory.h"

#include <string.h>

/* Work is in nanoseconds; these are in tenths of one. */
enum { TENTHS_PER_SLICED = 5, TENTHS_PER_IMAGE = 6, TENTHS_PER_COMPARED = 6 };
enum { WORK_PER_CALL = 10, WORK_PER_HASH = 8, BYTES_PER_ORBIT = 16 };

size_t hc_coprime_step(hc_random *random, size_t count) {
    for (;;) {
        size_t step = 1 + hc_random_below(random, count), a = step, b = count;
        while (b > 0) {
            size_t rest = a % b;
            a = b;
            b = rest;
        }
        if (a == 1)
            return step;
    }
}

/* Fills one lane of each plane, from the 64 orbits that begin at `from`. */
static void slice_lane(const hc_orbit_problem *problem, const uint32_t *orbits, size_t from,
                       size_t count, uint64_t *lane) {
    const hc_group *group = &problem->listed->group;
    size_t n = (size_t)group->space.n;
    uint64_t having[HC_MAX_POINTS];
    memset(having, 0, (size_t)group->degree * sizeof(uint64_t));
    for (size_t at = from; at < HC_MIN(from + 64, count); at++) {
        size_t orbit = orbits ? orbits[at] : at;
        if (orbit == HC_NO_ORBIT)
            continue;
        const uint8_t *symbols = problem->orbits.symbols + orbit * n;
        for (size_t i = 0; i < n; i++)
            having[group->first[i] + symbols[i]] |= UINT64_C(1) << (at - from);
    }
    for (int point = 0; point < group->degree; point++)
        lane[point * HC_BLOCK_LANES] = ~having[point];
}

hc_bit_block *hc_orbit_problem_slice(hc_orbit_problem *problem, const uint32_t *orbits,
                                     size_t count) {
    const hc_group *group = &problem->listed->group;
    size_t blocks = (count + HC_BLOCK_BITS - 1) / HC_BLOCK_BITS, degree = (size_t)group->degree;
    hc_bit_block *planes = hc_allocate_raw(blocks * degree, sizeof(hc_bit_block));
    for (size_t lane = 0; planes && lane < blocks * HC_BLOCK_LANES; lane++)
        slice_lane(problem, orbits, 64 * lane, count,
                   planes[lane / HC_BLOCK_LANES * degree].lanes + lane % HC_BLOCK_LANES);
    problem->work += count * (size_t)group->space.n * TENTHS_PER_SLICED / 10;
    return planes;
}

hc_status hc_orbit_problem_init(hc_orbit_problem *problem, const hc_listed *listed, int R,
                                const hc_run *run, hc_error *error) {
    *problem = (hc_orbit_problem){.listed = listed, .R = R};
    problem->kernels = HC_VECTOR_PICK(run->vector, &hc_orbit_kernels_portable,
                                      &hc_orbit_kernels_avx2, &hc_orbit_kernels_avx512);
    HC_TRY(hc_transversal_init(&problem->orbits, listed, run, error));
    problem->work = problem->orbits.work;
    problem->orbit_blocks = (problem->orbits.count + HC_BLOCK_BITS - 1) / HC_BLOCK_BITS;
    problem->orbit_planes = hc_orbit_problem_slice(problem, NULL, problem->orbits.count);
    problem->seen = malloc(2 * listed->elements.order * sizeof(uint64_t));
    if (!problem->orbit_planes || !problem->seen)
        return HC_FAIL_MEMORY(error);
    for (int point = 0; point < listed->group.degree; point++)
        problem->values[point] = hc_point_value(&listed->group, point);
    hc_random random = hc_random_from(listed->fingerprint);
    problem->shuffle_step = hc_coprime_step(&random, listed->elements.order);
    return HC_OK;
}

void hc_orbit_problem_clear(hc_orbit_problem *problem) {
    hc_transversal_clear(&problem->orbits);
    free(problem->orbit_planes);
    free(problem->column_orbits);
    free(problem->lane_sizes);
    free(problem->column_planes);
    free(problem->start_columns);
    free(problem->seen);
    *problem = (hc_orbit_problem){0};
}

size_t hc_orbit_problem_bytes(const hc_group *group) {
    return (size_t)(group->space.n + group->degree / 4 + BYTES_PER_ORBIT);
}

/* Whether the word is new to the set, which has room for four times as many as will come. */
static bool first_sight(hc_orbit_problem *problem, const hc_point *word, size_t slots) {
    uint64_t key = 1;
    for (int i = 0; i < problem->listed->group.space.n; i++)
        key += problem->values[word[i] / HC_BLOCK_LANES];
    size_t slot = (size_t)(((hc_uint128)(key * 0x9e3779b97f4a7c15U) * slots) >> 64);
    while (problem->seen[slot] && problem->seen[slot] != key)
        slot = slot + 1 < slots ? slot + 1 : 0;
    bool unseen = !problem->seen[slot];
    problem->seen[slot] = key;
    problem->work += WORK_PER_HASH;
    return unseen;
}

hc_status hc_orbit_problem_expand(hc_orbit_problem *problem, uint32_t orbit, hc_point_words *words,
                                  hc_error *error) {
    const hc_elements *elements = &problem->listed->elements;
    const hc_group *group = &problem->listed->group;
    size_t n = (size_t)group->space.n, order = elements->order;
    size_t size = order / problem->orbits.stabilisers[orbit], end = words->count + size;
    if (!hc_reserve(&words->points, &words->capacity, end, n * sizeof(hc_point)))
        return HC_FAIL_MEMORY(error);
    size_t points[HC_MAX_LENGTH], tried = 0, step = size < order ? problem->shuffle_step : 1;
    for (size_t i = 0; i < n; i++)
        points[i] = group->first[i] + (size_t)problem->orbits.symbols[orbit * n + i];
    if (size < order)
        memset(problem->seen, 0, 4 * size * sizeof(uint64_t));
    for (size_t element = 0; words->count < end; tried++) {
        const hc_point *images = hc_element_images(elements, (hc_element)element);
        hc_point *word = words->points + words->count * n;
        for (size_t i = 0; i < n; i++)
            word[i] = (hc_point)(images[points[i]] * HC_BLOCK_LANES);
        words->count += size == order || first_sight(problem, word, 4 * size);
        element += element + step < order ? step : step - order;
    }
    problem->work += WORK_PER_CALL + tried * n * TENTHS_PER_IMAGE / 10;
    return HC_OK;
}

void hc_orbit_problem_near(hc_orbit_problem *problem, const hc_bit_block *planes, size_t block,
                           const hc_point_words *words, int radius, hc_bit_block *marks) {
    const hc_group *group = &problem->listed->group;
    problem->kernels->near(planes + block * (size_t)group->degree, words->points, words->count,
                           group->space.n, radius, marks);
    problem->work +=
        WORK_PER_CALL + words->count * (size_t)group->space.n * TENTHS_PER_COMPARED / 10;
}

hc_status hc_point_words_from_code(hc_point_words *words, const hc_group *group,
                                   const hc_code *code, hc_error *error) {
    size_t n = (size_t)group->space.n;
    if (!hc_reserve(&words->points, &words->capacity, code->size, n * sizeof(hc_point)))
        return HC_FAIL_MEMORY(error);
    for (words->count = 0; words->count < code->size; words->count++) {
        uint8_t symbols[HC_MAX_LENGTH];
        hc_word_unpack(&group->space, code->words[words->count], symbols);
        for (size_t i = 0; i < n; i++)
            words->points[words->count * n + i] =
                (hc_point)((group->first[i] + symbols[i]) * HC_BLOCK_LANES);
    }
    return HC_OK;
}

hc_status hc_point_words_to_code(const hc_point_words *words, const hc_group *group, hc_code *code,
                                 hc_error *error) {
    const hc_point *next = words->points;
    code->size = 0;
    for (size_t count = 0; count < words->count; count++) {
        hc_word word = 0;
        for (int i = 0; i < group->space.n; i++)
            word += hc_point_value(group, *next++ / HC_BLOCK_LANES);
        HC_TRY(hc_code_add(code, word, error));
    }
    hc_code_sort(code);
    return HC_OK;
}
