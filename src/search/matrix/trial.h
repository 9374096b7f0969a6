/* One trial: a prescribed group, and a short descent of the set cover on its orbits. */
#pragma once

#include "code/structure.h"
#include "search/matrix/orbit_cover.h"

/* A group with the smallest cover that is known under it. Starts zeroed. */
typedef struct hc_matrix_candidate {
    hc_prescription prescription;
    hc_code leaders; /* a word of each coset */
    uint64_t size;   /* in words; 0 for no cover */
    size_t orbits;   /* of all syndromes */
    double score;    /* the size, less a part of the next step down if that was nearly made */
    uint64_t key;    /* equal for equivalent groups */
    uint64_t spent;  /* the work of its descents */
} hc_matrix_candidate;

void hc_matrix_candidate_clear(hc_matrix_candidate *candidate);

/* Gives a zeroed candidate a group that keeps most of the sorted code, and its words as leaders. */
hc_status hc_candidate_of_code(hc_affine_space *space, const hc_code *code,
                               hc_matrix_candidate *candidate, hc_error *error);

/* Lists its words, with their structure, into a zeroed code. */
hc_status hc_matrix_candidate_list(const hc_matrix_candidate *candidate,
                                   const hc_affine_space *space, hc_code *code, hc_error *error);

typedef struct hc_trial_plan {
    const hc_matrix_candidate *start; /* NULL, or one whose cosets to begin from */
    bool inherits;                    /* the start's group contains this one */
    uint64_t most_size;               /* larger covers are of no interest */
    double good_size; /* the nearer a cover is to this size, the longer it is improved */
    uint64_t target;  /* a cover this small ends the trial */
    uint64_t least_work, most_work;
    size_t most_orbits, most_bytes;
} hc_trial_plan;

/* Its memory is kept from one trial to the next. Starts zeroed. */
typedef struct hc_trial {
    hc_orbit_graph graph;
    hc_orbit_cover cover;
    uint32_t *orbits; /* of the start, and then of the smallest cover */
    size_t count, capacity;
} hc_trial;

/* Fills in the rest of a candidate that has its prescription. HC_LIMIT if it found no cover. */
hc_status hc_trial_run(hc_trial *trial, hc_affine_space *space, const hc_trial_plan *plan,
                       hc_matrix_candidate *candidate, hc_error *error);
void hc_trial_clear(hc_trial *trial);
