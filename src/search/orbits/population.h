/* The groups that have given the smallest covers so far, which deserve more time and offspring. */
#ifndef HC_SEARCH_ORBITS_POPULATION_H
#define HC_SEARCH_ORBITS_POPULATION_H

#include "code/code.h"
#include "group/group.h"

enum { HC_MOST_MEMBERS = 64 };

/* Work is shared out separately for breeding from a member and for probing it again. */
typedef enum hc_member_use { HC_USE_BREED, HC_USE_DEEPEN, HC_MEMBER_USES } hc_member_use;

typedef struct hc_member {
    hc_group group;
    hc_code code; /* the smallest cover under it */
    uint64_t fingerprint;
    int effort; /* of its hardest probe */
    uint64_t work[HC_MEMBER_USES];
} hc_member;

/* Starts zeroed. */
typedef struct hc_population {
    hc_member *members[HC_MOST_MEMBERS]; /* by ascending size of the code */
    size_t count;
} hc_population;

void hc_population_clear(hc_population *population);

/* The largest cover that could still join, or SIZE_MAX while there is room. */
size_t hc_population_threshold(const hc_population *population);

/* The member whose turn it is: each gets work in inverse proportion to its rank. Not if empty. */
hc_member *hc_population_pick(const hc_population *population, hc_member_use use);

/* Copies the candidate in, unless a group like it has done as well. Other members may leave. */
hc_status hc_population_offer(hc_population *population, const hc_member *candidate, bool *joined,
                              hc_error *error);

#endif
