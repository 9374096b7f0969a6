#include "search/orbits/population.h"

#include "search/orbits/tune.h"
#include <stdlib.h>
#include <string.h>

/* One code is invariant under many groups; they must not crowd out the others. */
enum { MOST_OF_ONE_SIZE = 4, RANK_OFFSET = 2 };

static void member_free(hc_member *member) {
    hc_group_clear(&member->group);
    hc_code_clear(&member->code);
    free(member);
}

static void remove_at(hc_population *population, size_t rank) {
    member_free(population->members[rank]);
    for (population->count--; rank < population->count; rank++)
        population->members[rank] = population->members[rank + 1];
}

void hc_population_clear(hc_population *population) {
    while (population->count > 0)
        remove_at(population, population->count - 1);
}

size_t hc_population_threshold(const hc_population *population) {
    if (population->count < (size_t)TUNE(10, 32))
        return SIZE_MAX;
    return population->members[population->count - 1]->code.size;
}

hc_member *hc_population_pick(const hc_population *population, hc_member_use use) {
    hc_member *picked = NULL;
    double least = 0;
    for (size_t rank = 0; rank < population->count; rank++) {
        hc_member *member = population->members[rank];
        double served = (double)(member->work[use] + 1) * (double)(rank + RANK_OFFSET);
        if (!picked || served < least) {
            picked = member;
            least = served;
        }
    }
    return picked;
}

/* Removes the member that the candidate replaces, if any. False if it does not deserve a place. */
static bool make_room(hc_population *population, const hc_member *candidate) {
    size_t size = candidate->code.size, equals = 0, stalest = 0;
    if (size > hc_population_threshold(population))
        return false;
    for (size_t rank = 0; rank < population->count; rank++) {
        if (population->members[rank]->fingerprint != candidate->fingerprint)
            continue;
        if (population->members[rank]->code.size <= size)
            return false;
        remove_at(population, rank);
        break;
    }
    for (size_t rank = 0; rank < population->count; rank++) {
        const hc_member *member = population->members[rank];
        if (member->code.size == size &&
            (equals++ == 0 ||
             member->work[HC_USE_BREED] > population->members[stalest]->work[HC_USE_BREED]))
            stalest = rank;
    }
    if (equals >= MOST_OF_ONE_SIZE)
        remove_at(population, stalest);
    else if (population->count == (size_t)TUNE(10, 32))
        remove_at(population, population->count - 1);
    return true;
}

hc_status hc_population_offer(hc_population *population, const hc_member *candidate, bool *joined,
                              hc_error *error) {
    *joined = make_room(population, candidate);
    if (!*joined)
        return HC_OK;
    hc_member *member = malloc(sizeof *member);
    if (!member)
        return HC_FAIL_MEMORY(error);
    *member = *candidate;
    member->group = (hc_group){0};
    member->code = (hc_code){0};
    hc_status status = hc_group_copy(&member->group, &candidate->group, error);
    if (status == HC_OK)
        status = hc_code_copy(&member->code, &candidate->code, error);
    if (status != HC_OK) {
        member_free(member);
        return status;
    }
    size_t rank = population->count++;
    for (; rank > 0 && population->members[rank - 1]->code.size > member->code.size; rank--)
        population->members[rank] = population->members[rank - 1];
    population->members[rank] = member;
    return HC_OK;
}
