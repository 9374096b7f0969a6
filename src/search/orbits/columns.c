/* Which orbits become columns.
 *
 * The room is shared equally among the sizes, and what a size cannot use goes to the others. So
 * the short orbits, which are few and make up most good codes, are all taken. Within a size, the
 * orbits of the start come first, then those one symbol away from it, then a random sample. */
#include "search/orbits/problem.h"

#include "base/memory.h"

#include <string.h>

/* No order up to HC_MAX_ORDER has more divisors. */
enum { MOST_SIZES = 144, WORK_PER_ORBIT = 3, WORK_PER_COLUMN = 12 };

enum { IN_START, NEXT_TO_START, ELSEWHERE, RANKS };

typedef struct size_class {
    size_t size, count, quota;
    size_t ends[RANKS]; /* of its parts of the sorted orbits */
} size_class;

typedef struct sorting {
    size_class classes[MOST_SIZES]; /* ascending */
    size_t class_count;
    uint8_t *class_of; /* by the order of the stabiliser */
    uint8_t *ranks;    /* by orbit */
    uint32_t *sorted;
} sorting;

static hc_status rank_orbits(hc_orbit_problem *problem, const hc_code *start, uint8_t *ranks,
                             hc_error *error) {
    memset(ranks, ELSEWHERE, problem->orbits.count);
    if (!start)
        return HC_OK;
    hc_point_words words = {0};
    HC_TRY(hc_point_words_from_code(&words, &problem->listed->group, start, error));
    for (size_t block = 0; block < problem->orbit_blocks; block++) {
        for (int rank = NEXT_TO_START; rank >= IN_START; rank--) {
            hc_bit_block marks;
            hc_orbit_problem_near(problem, problem->orbit_planes, block, &words, rank, &marks);
            for (size_t lane = 0; lane < HC_BLOCK_LANES; lane++)
                for (uint64_t rest = marks.lanes[lane]; rest; rest &= rest - 1)
                    ranks[block * HC_BLOCK_BITS + 64 * lane + (size_t)__builtin_ctzll(rest)] =
                        (uint8_t)rank;
        }
    }
    free(words.points);
    return HC_OK;
}

static void sort_orbits(const hc_orbit_problem *problem, sorting *sort) {
    size_t order = problem->listed->elements.order, placed = 0;
    const uint32_t *stabilisers = problem->orbits.stabilisers;
    for (uint32_t size = 1; size <= order; size++) {
        if ((uint32_t)order % size == 0) {
            sort->class_of[order / size] = (uint8_t)sort->class_count;
            sort->classes[sort->class_count++].size = size;
        }
    }
    for (size_t orbit = 0; orbit < problem->orbits.count; orbit++)
        sort->classes[sort->class_of[stabilisers[orbit]]].ends[sort->ranks[orbit]]++;
    for (size_class *alike = sort->classes; alike < sort->classes + sort->class_count; alike++) {
        for (int rank = 0; rank < RANKS; rank++) {
            size_t count = alike->ends[rank];
            alike->ends[rank] = placed;
            alike->count += count;
            placed += count;
        }
    }
    for (size_t orbit = 0; orbit < problem->orbits.count; orbit++) {
        size_class *alike = &sort->classes[sort->class_of[stabilisers[orbit]]];
        sort->sorted[alike->ends[sort->ranks[orbit]]++] = (uint32_t)orbit;
    }
}

/* Returns the number of lanes that the quotas fill. */
static size_t share_room(hc_orbit_problem *problem, const hc_column_choice *choice, sorting *sort) {
    size_t lanes = 0, room = HC_MAX(choice->most_columns / 64, sort->class_count);
    for (size_t before = SIZE_MAX; lanes != before;) {
        before = lanes;
        for (size_t i = 0; i < sort->class_count && lanes < room; i++) {
            size_class *alike = &sort->classes[i];
            if (alike->size <= choice->most_size && alike->quota < alike->count) {
                alike->quota += 64;
                lanes++;
            }
        }
    }
    for (size_class *alike = sort->classes; alike < sort->classes + sort->class_count; alike++) {
        size_t in_start = alike->ends[IN_START] - (alike->ends[ELSEWHERE] - alike->count);
        for (; alike->quota < in_start; lanes++)
            alike->quota += 64;
        problem->sampled |= alike->size <= choice->most_size && alike->quota < alike->count;
    }
    return lanes;
}

static void place_class(hc_orbit_problem *problem, const size_class *alike, uint32_t *sorted,
                        size_t column, hc_random *random) {
    for (size_t lane = 0; lane < alike->quota / 64; lane++)
        problem->lane_sizes[column / 64 + lane] = (uint32_t)alike->size;
    size_t next = alike->ends[ELSEWHERE] - alike->count;
    size_t end = next + HC_MIN(alike->quota, alike->count);
    for (int rank = 0; rank < RANKS; rank++) {
        for (; next < HC_MIN(alike->ends[rank], end); next++) {
            size_t drawn = next + hc_random_below(random, alike->ends[rank] - next);
            if (rank == IN_START)
                problem->start_columns[problem->start_count++] = (uint32_t)column;
            problem->column_orbits[column++] = sorted[drawn];
            sorted[drawn] = sorted[next];
        }
    }
}

static hc_status choose(hc_orbit_problem *problem, const hc_column_choice *choice, sorting *sort,
                        hc_random *random, hc_error *error) {
    if (!sort->class_of || !sort->ranks || !sort->sorted)
        return HC_FAIL_MEMORY(error);
    HC_TRY(rank_orbits(problem, choice->start, sort->ranks, error));
    sort_orbits(problem, sort);
    size_t lanes = share_room(problem, choice, sort);
    problem->column_blocks = HC_MAX((lanes + HC_BLOCK_LANES - 1) / HC_BLOCK_LANES, 1);
    size_t columns = problem->column_blocks * HC_BLOCK_BITS, column = 0;
    problem->column_orbits = malloc(columns * sizeof(uint32_t));
    problem->lane_sizes = calloc(columns / 64, sizeof(uint32_t));
    problem->start_columns = calloc(choice->start ? choice->start->size + 1 : 1, sizeof(uint32_t));
    if (!problem->column_orbits || !problem->lane_sizes || !problem->start_columns)
        return HC_FAIL_MEMORY(error);
    memset(problem->column_orbits, 0xff, columns * sizeof(uint32_t));
    for (size_t i = 0; i < sort->class_count; column += sort->classes[i++].quota)
        place_class(problem, &sort->classes[i], sort->sorted, column, random);
    problem->work += WORK_PER_ORBIT * problem->orbits.count + WORK_PER_COLUMN * columns;
    problem->column_planes = hc_orbit_problem_slice(problem, problem->column_orbits, columns);
    if (!problem->column_planes)
        return HC_FAIL_MEMORY(error);
    return HC_OK;
}

hc_status hc_orbit_problem_choose_columns(hc_orbit_problem *problem, const hc_column_choice *choice,
                                          hc_random *random, hc_error *error) {
    sorting sort = {.class_of = malloc(problem->listed->elements.order + 1),
                    .ranks = malloc(problem->orbits.count),
                    .sorted = malloc(problem->orbits.count * sizeof(uint32_t))};
    hc_status status = choose(problem, choice, &sort, random, error);
    free(sort.class_of);
    free(sort.ranks);
    free(sort.sorted);
    return status;
}
