/* The groups that have given the smallest covers so far, which deserve more time and offspring. */
#pragma once

#include "base/tuning.h"
#include "code/code.h"
#include "group/listed.h"
#include "search/common/archive.h"

enum { HC_MOST_MEMBERS = 24 };

/* Work is shared out separately for varying a member's group and for probing it again. */
enum { HC_USE_VARY, HC_USE_DEEPEN };

typedef struct hc_member {
    hc_listed listed;
    hc_code code; /* the smallest cover under it */
    int effort;   /* of its hardest probe */
} hc_member;

/* Starts zeroed, but for the threshold. */
typedef struct hc_population {
    hc_archive archive; /* scored by the size of the code */
    hc_member slot[HC_MOST_MEMBERS];
    double threshold;  /* the budget of a newcomer's probe */
    double usual_work; /* of such a probe */
    uint64_t trials;   /* the number of them */
    uint64_t improved; /* that number when the smallest code last shrank */
} hc_population;

void hc_population_clear(hc_population *population);

/* NULL if there is none. */
static inline const hc_member *hc_population_best(const hc_population *population) {
    return population->archive.count > 0 ? &population->slot[population->archive.members[0].slot]
                                         : NULL;
}

/* Takes the candidate over, with what has been spent on it. It joins unless a group like it has
 * done as well, and another may leave. */
void hc_population_offer(hc_population *population, hc_member *candidate,
                         const double spent[HC_ELITE_USES], const hc_tuning *tuning);

/* Moves the threshold after a newcomer's probe. */
void hc_population_note_trial(hc_population *population, uint64_t work, bool passed,
                              const hc_tuning *tuning);
