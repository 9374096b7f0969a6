/* Which candidates become columns.
 *
 * The orbits of the start all do. The remaining room is shared equally among the types of
 * stabiliser, and what one type cannot use goes to the others, so that the rare types are taken
 * whole and the common ones are sampled. */
#include "search/orbits/candidates.h"

#include <stdlib.h>
#include <string.h>

/* No order up to HC_MAX_GROUP_ORDER has more divisors. Types that share a slot count as one. */
enum { MOST_SIZES = 144, TYPE_SLOTS = 251, WORK_PER_CANDIDATE = 40, WORK_PER_SYMBOL = 3 };

/* Each size leaves part of a lane empty. */
enum { SPARE_PER_SIZE = 48 };

typedef struct selection {
    hc_transversal candidates;
    size_t start_count;
    size_t sizes[MOST_SIZES], size_count; /* those of the candidates, ascending */
    size_t next[MOST_SIZES];              /* the number of columns of a size; then the next place */
    uint8_t *size_of;                     /* by the order of the stabiliser */
    size_t left[TYPE_SLOTS];              /* the candidates of a type that are still to be seen */
    bool *taken;
} selection;

static size_t type_slot(hc_stabiliser stabiliser) {
    return (stabiliser.type + 7 * stabiliser.order) % TYPE_SLOTS;
}

static size_t index_sizes(selection *select, size_t order) {
    for (size_t i = 0; i < select->candidates.count; i++)
        select->size_of[select->candidates.stabilisers[i].order] = 1;
    for (size_t stabiliser = order; stabiliser > 0; stabiliser--) {
        if (select->size_of[stabiliser]) {
            select->size_of[stabiliser] = (uint8_t)select->size_count;
            select->sizes[select->size_count++] = order / stabiliser;
        }
    }
    return select->size_count;
}

/* The largest quota for every type that fits the room. */
static size_t fair_quota(const selection *select, size_t room) {
    size_t quota = 1;
    for (size_t step = (size_t)1 << (63 - __builtin_clzll(room | 1)); step > 0; step /= 2) {
        size_t total = 0;
        for (size_t slot = 0; slot < TYPE_SLOTS; slot++)
            total += HC_MIN(select->left[slot], quota + step);
        quota += total <= room ? step : 0;
    }
    return quota;
}

/* Returns the number of lanes. */
static size_t take_candidates(selection *select, size_t room, hc_random *random) {
    const hc_stabiliser *stabilisers = select->candidates.stabilisers;
    size_t wanted[TYPE_SLOTS], lanes = 0;
    memset(select->left, 0, sizeof select->left);
    memset(select->next, 0, sizeof select->next);
    for (size_t i = select->start_count; i < select->candidates.count; i++)
        select->left[type_slot(stabilisers[i])]++;
    size_t quota = fair_quota(select, room);
    for (size_t slot = 0; slot < TYPE_SLOTS; slot++)
        wanted[slot] = quota;
    for (size_t i = 0; i < select->candidates.count; i++) {
        size_t slot = type_slot(stabilisers[i]);
        select->taken[i] =
            i < select->start_count || hc_random_below(random, select->left[slot]--) < wanted[slot];
        wanted[slot] -= i >= select->start_count && select->taken[i];
        select->next[select->size_of[stabilisers[i].order]] += select->taken[i];
    }
    for (size_t i = 0; i < select->size_count; i++) {
        size_t count = select->next[i];
        select->next[i] = 64 * lanes;
        lanes += (count + 63) / 64;
    }
    return lanes;
}

static hc_status place_columns(hc_orbit_problem *problem, selection *select, hc_error *error) {
    const hc_group *group = &problem->listed->group;
    size_t columns = problem->blocks * HC_BLOCK_BITS, n = (size_t)group->space.n;
    problem->symbols = malloc(columns * n);
    problem->lane_sizes = calloc(columns / 64, sizeof(uint32_t));
    problem->lane_columns = calloc(columns / 64, sizeof(uint64_t));
    problem->start_columns = calloc(select->start_count + 1, sizeof(uint32_t));
    problem->expansions = calloc(columns, sizeof(hc_expansion));
    if (!problem->symbols || !problem->lane_sizes || !problem->lane_columns ||
        !problem->start_columns || !problem->expansions)
        return HC_FAIL_MEMORY(error);
    for (size_t i = 0; i < select->candidates.count; i++) {
        if (!select->taken[i])
            continue;
        size_t size = select->size_of[select->candidates.stabilisers[i].order];
        size_t column = select->next[size]++;
        memcpy(problem->symbols + column * n, select->candidates.symbols + i * n, n);
        problem->lane_sizes[column / 64] = (uint32_t)select->sizes[size];
        problem->lane_columns[column / 64] |= UINT64_C(1) << column % 64;
        if (i < select->start_count)
            problem->start_columns[problem->start_count++] = (uint32_t)column;
    }
    problem->work += WORK_PER_CANDIDATE * select->candidates.count + WORK_PER_SYMBOL * columns * n;
    problem->planes =
        hc_slice_words(group, problem->symbols, problem->lane_columns, problem->blocks);
    if (!problem->planes)
        return HC_FAIL_MEMORY(error);
    return HC_OK;
}

static hc_status choose(hc_orbit_problem *problem, size_t most_columns, selection *select,
                        hc_random *random, hc_error *error) {
    size_t order = problem->listed->elements.order;
    select->size_of = calloc(order + 1, 1);
    select->taken = malloc(select->candidates.count + 1);
    if (!select->size_of || !select->taken)
        return HC_FAIL_MEMORY(error);
    size_t spare = SPARE_PER_SIZE * index_sizes(select, order);
    size_t lanes = take_candidates(select, most_columns - HC_MIN(spare, most_columns / 2), random);
    problem->blocks = HC_MAX((lanes + HC_BLOCK_LANES - 1) / HC_BLOCK_LANES, 1);
    return place_columns(problem, select, error);
}

hc_status hc_orbit_problem_choose_columns(hc_orbit_problem *problem, const hc_column_choice *choice,
                                          hc_random *random, const hc_run *run, hc_error *error) {
    selection select = {0};
    hc_status status = hc_orbit_candidates(problem, choice, random, run, &select.candidates,
                                           &select.start_count, error);
    if (status == HC_OK)
        status = choose(problem, choice->most_columns, &select, random, error);
    hc_transversal_clear(&select.candidates);
    free(select.size_of);
    free(select.taken);
    return status;
}
