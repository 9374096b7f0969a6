/* An elite archive: the best candidates that a method has met, kept varied.
 *
 * The archive holds only their scores and the numbers of their slots. The method keeps the
 * candidates themselves, in an array of `capacity` slots. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { HC_MAX_ELITES = 96, HC_ELITE_USES = 2 };

typedef struct hc_elite {
    double score;                /* lower is better */
    uint64_t key;                /* of candidates with one key, only the best stays */
    uint64_t niche;              /* of those in one niche, only a few */
    double spent[HC_ELITE_USES]; /* on each way of going on from it */
    int slot;
} hc_elite;

/* Set the first three members, and zero the rest. */
typedef struct hc_archive {
    int capacity, most_in_niche; /* 0 for any number in a niche */
    bool drifts; /* a candidate displaces an equal with its key, and takes over its spending */
    int count;
    hc_elite members[HC_MAX_ELITES]; /* best first, and of equals the newest */
} hc_archive;

/* Returns the slot to copy the candidate into, or -1 if it does not earn a place. */
int hc_archive_offer(hc_archive *archive, hc_elite candidate);
void hc_archive_remove(hc_archive *archive, int rank);

/* The member that is furthest behind its share of the spending on one use. The shares fall as
 * 1 / (rank + offset). The archive is not empty. */
hc_elite *hc_archive_pick(hc_archive *archive, int use, double offset);

/* Infinite for an empty archive. */
double hc_archive_best(const hc_archive *archive);
