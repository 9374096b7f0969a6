#include "search/orbits/population.h"

enum { REMEMBERED_TRIALS = 32, MOST_TRIAL_WEIGHT = 4 };

static void member_clear(hc_member *member) {
    hc_listed_clear(&member->listed);
    hc_code_clear(&member->code);
}

void hc_population_clear(hc_population *population) {
    for (int slot = 0; slot < HC_MOST_MEMBERS; slot++)
        member_clear(&population->slot[slot]);
    population->archive.count = 0;
}

/* One code is invariant under many groups, which must not crowd out the others. So a size is a
 * niche. */
void hc_population_offer(hc_population *population, hc_member *candidate,
                         const double spent[HC_ELITE_USES], const hc_tuning *tuning) {
    hc_archive *archive = &population->archive;
    size_t size = candidate->code.size;
    archive->capacity = HC_MOST_MEMBERS;
    archive->most_in_niche = tuning->orbits_of_one_size;
    if ((double)size < hc_archive_best(archive))
        population->improved = population->trials;
    if (archive->count == 0)
        population->threshold = tuning->orbits_first_margin * (double)size;
    int slot = hc_archive_offer(archive, (hc_elite){.score = (double)size,
                                                    .key = candidate->listed.fingerprint,
                                                    .niche = size,
                                                    .spent = {spent[0], spent[1]}});
    member_clear(slot < 0 ? candidate : &population->slot[slot]);
    if (slot >= 0)
        population->slot[slot] = *candidate;
    *candidate = (hc_member){0};
}

/* A probe that passes the threshold costs far more than one that fails. The threshold moves so that
 * those that pass take a fixed share of the work; quickly at first, since it begins as a guess. */
void hc_population_note_trial(hc_population *population, uint64_t work, bool passed,
                              const hc_tuning *tuning) {
    double trials = (double)++population->trials;
    population->usual_work +=
        ((double)work - population->usual_work) / HC_MIN(trials, REMEMBERED_TRIALS);
    if (population->archive.count == 0 && !passed) {
        population->threshold = HC_MIN(population->threshold * tuning->orbits_threshold_growth,
                                       (double)HC_MAX_CODE_SIZE);
        return;
    }
    double rate = HC_MAX(tuning->orbits_least_rate, 1 / (trials + 1 / tuning->orbits_first_rate));
    double weight = HC_MIN((double)work / population->usual_work, MOST_TRIAL_WEIGHT);
    population->threshold *= 1 + rate * weight * (tuning->orbits_passing_share - passed);
    if (population->archive.count > 0) {
        double smallest = hc_archive_best(&population->archive);
        population->threshold =
            HC_MIN(HC_MAX(population->threshold, tuning->orbits_least_margin * smallest),
                   tuning->orbits_most_margin * smallest);
    }
}
