#include "search/orbits/population.h"

#include <stdlib.h>

/* One code is invariant under many groups; they must not crowd out the others. */
enum { MOST_OF_ONE_SIZE = 3, RANK_OFFSET = 2 };

/* A probe that passes the bar costs far more than one that fails. The bar moves so that those that
 * pass take a fixed share of the work; quickly at first, since it begins as a guess. */
static const double PASSING_SHARE = 0.3, LEAST_RATE = 0.01, FIRST_RATE = 0.2;
static const double EMPTY_GROWTH = 1.1, FIRST_MARGIN = 1.12, LEAST_MARGIN = 1.02, MOST_MARGIN = 2;
enum { REMEMBERED_TRIALS = 32, MOST_TRIAL_WEIGHT = 4 };

static void member_free(hc_member *member) {
    hc_listed_clear(&member->listed);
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
    if (population->count == HC_MOST_MEMBERS &&
        size > population->members[HC_MOST_MEMBERS - 1]->code.size)
        return false;
    for (size_t rank = 0; rank < population->count; rank++) {
        if (population->members[rank]->listed.fingerprint != candidate->listed.fingerprint)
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
    else if (population->count == HC_MOST_MEMBERS)
        remove_at(population, population->count - 1);
    return true;
}

void hc_population_offer(hc_population *population, hc_member *candidate) {
    if (population->count == 0 || candidate->code.size < population->members[0]->code.size)
        population->improved = population->trials;
    if (population->count == 0)
        population->bar = FIRST_MARGIN * (double)candidate->code.size;
    if (!make_room(population, candidate)) {
        member_free(candidate);
        return;
    }
    size_t rank = population->count++;
    for (; rank > 0 && population->members[rank - 1]->code.size > candidate->code.size; rank--)
        population->members[rank] = population->members[rank - 1];
    population->members[rank] = candidate;
}

void hc_population_merge(hc_population *to, hc_population *from) {
    for (size_t rank = 0; rank < from->count; rank++)
        hc_population_offer(to, from->members[rank]);
    from->count = 0;
}

void hc_population_note_trial(hc_population *population, uint64_t work, bool passed) {
    double trials = (double)++population->trials;
    population->usual_work +=
        ((double)work - population->usual_work) / HC_MIN(trials, REMEMBERED_TRIALS);
    if (population->count == 0 && !passed) {
        population->bar = HC_MIN(population->bar * EMPTY_GROWTH, (double)HC_MAX_CODE_SIZE);
        return;
    }
    double rate = HC_MAX(LEAST_RATE, 1 / (trials + 1 / FIRST_RATE));
    double weight = HC_MIN((double)work / population->usual_work, MOST_TRIAL_WEIGHT);
    population->bar *= 1 + rate * weight * (PASSING_SHARE - passed);
    if (population->count > 0) {
        double smallest = (double)population->members[0]->code.size;
        population->bar =
            HC_MIN(HC_MAX(population->bar, LEAST_MARGIN * smallest), MOST_MARGIN * smallest);
    }
}
