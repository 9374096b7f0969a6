#include "search/common/archive.h"

#include <math.h>
#include <string.h>

/* The rank of the member that the candidate must match, or the count if there is a free place. */
static int find_rival(const hc_archive *archive, const hc_elite *candidate) {
    int rival = archive->count - (archive->count == archive->capacity), alike = 0;
    for (int rank = 0; rank < archive->count; rank++) {
        if (archive->members[rank].key == candidate->key)
            return rank;
        if (archive->members[rank].niche == candidate->niche && ++alike == archive->most_in_niche)
            rival = rank;
    }
    return rival;
}

static int free_slot(const hc_archive *archive) {
    bool taken[HC_MAX_ELITES] = {false};
    for (int rank = 0; rank < archive->count; rank++)
        taken[archive->members[rank].slot] = true;
    return (int)((bool *)memchr(taken, false, sizeof taken) - taken);
}

int hc_archive_offer(hc_archive *archive, hc_elite candidate) {
    hc_elite *members = archive->members;
    int rank = find_rival(archive, &candidate);
    if (rank < archive->count) {
        bool repeats = members[rank].key == candidate.key && members[rank].score == candidate.score;
        if (members[rank].score < candidate.score || (repeats && !archive->drifts))
            return -1;
        if (archive->drifts && members[rank].score == candidate.score)
            memcpy(candidate.spent, members[rank].spent, sizeof candidate.spent);
        candidate.slot = members[rank].slot;
    } else {
        candidate.slot = free_slot(archive);
        archive->count++;
    }
    for (; rank > 0 && members[rank - 1].score >= candidate.score; rank--)
        members[rank] = members[rank - 1];
    members[rank] = candidate;
    return candidate.slot;
}

void hc_archive_remove(hc_archive *archive, int rank) {
    for (archive->count--; rank < archive->count; rank++)
        archive->members[rank] = archive->members[rank + 1];
}

hc_elite *hc_archive_pick(hc_archive *archive, int use, double offset) {
    hc_elite *members = archive->members, *picked = members;
    double least = INFINITY;
    for (int m = 0, rank = 0; m < archive->count; m++) {
        rank = members[m].score > members[rank].score ? m : rank;
        double pass = (members[m].spent[use] + 1) * (rank + offset);
        if (pass < least) {
            least = pass;
            picked = &members[m];
        }
    }
    return picked;
}

double hc_archive_best(const hc_archive *archive) {
    return archive->count > 0 ? archive->members[0].score : INFINITY;
}
