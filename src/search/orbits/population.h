/* The groups that have given the smallest covers so far, which deserve more time and offspring. */
#ifndef HC_SEARCH_ORBITS_POPULATION_H
#define HC_SEARCH_ORBITS_POPULATION_H

#include "code/code.h"
#include "group/listed.h"

enum { HC_MOST_MEMBERS = 24 };

/* Work is shared out separately for breeding from a member and for probing it again. */
typedef enum hc_member_use { HC_USE_BREED, HC_USE_DEEPEN, HC_MEMBER_USES } hc_member_use;

typedef struct hc_member {
    hc_listed listed;
    hc_code code; /* the smallest cover under it */
    int effort;   /* of its hardest probe */
    uint64_t work[HC_MEMBER_USES];
} hc_member;

/* Starts zeroed, but for the bar. */
typedef struct hc_population {
    hc_member *members[HC_MOST_MEMBERS]; /* by ascending size of the code */
    size_t count;
    double bar;        /* the budget of a newcomer's probe */
    double usual_work; /* of such a probe */
    uint64_t trials;   /* the number of them */
    uint64_t improved; /* that number when the smallest code last shrank */
} hc_population;

void hc_population_clear(hc_population *population);

/* The member whose turn it is: each gets work in inverse proportion to its rank. Not if empty. */
hc_member *hc_population_pick(const hc_population *population, hc_member_use use);

/* Takes over a member from malloc. It joins unless a group like it has done as well, and others
 * may leave. */
void hc_population_offer(hc_population *population, hc_member *candidate);

/* Offers all members of `from`, which is left empty. */
void hc_population_merge(hc_population *to, hc_population *from);

/* Moves the bar after a newcomer's probe. */
void hc_population_note_trial(hc_population *population, uint64_t work, bool passed);

#endif
