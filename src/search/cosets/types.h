/* The types of linear code worth trying on a cell, and the sharing of work among them.
 *
 * A candidate is judged by its *estimate*: its words plus those that a patch should take. A type
 * gets work in proportion to a weight that falls with the gap between its best estimate and the
 * best of all, and falls faster the more often it has been tried. */
#pragma once

#include "base/run.h"
#include "search/common/archive.h"
#include "search/common/scheduler.h"
#include "search/cosets/union.h"

enum { HC_ELITES = 4, HC_FIRST_COSETS = 8 /* about what a first cover has at most */ };

/* Where the first cosets of a candidate come from. */
typedef enum hc_first_cosets {
    HC_START_SUPERCODE,
    HC_START_ORBITS,
    HC_START_GREEDY,
    HC_STARTS
} hc_first_cosets;

typedef struct hc_type_history {
    hc_linear_type type;
    double prior; /* its weight before it has been tried */
    uint64_t spent, episodes;
    uint64_t exchanging; /* the part of `spent` that went on the stages with correlations */
    double good_estimate[HC_STARTS]; /* a low quantile of the estimates that each start leads to */
    uint32_t greedy_holes[HC_MAX_COSETS + 1]; /* by cosets: the fewest so far of a greedy start */
    hc_union cover;                           /* the latest, if it has cosets */
    hc_archive elites; /* by estimate; each counts the patchings spent on it */
    hc_union slot[HC_ELITES];
} hc_type_history;

typedef struct hc_types {
    hc_module module[HC_MODULE_STYLES];
    hc_type_history *history; /* the first is that of the first cover */
    hc_share *shares;
    size_t count, capacity;
    const hc_tuning *tuning;
} hc_types;

/* The type for a first cover, in the module of fields: few syndromes, and few cosets needed.
 * Fails if the run has too little memory for that, or the code would be too large to list. */
hc_status hc_first_type(hc_linear_type *type, const hc_module *module, const hc_run *run,
                        hc_error *error);

/* It starts zeroed. On failure too it is to be cleared. */
hc_status hc_types_init(hc_types *types, const hc_cell *cell, const hc_run *run, hc_error *error);
void hc_types_clear(hc_types *types);

/* The type to work on for a code of fewer than `goal` words, or NULL if none can give one. */
hc_type_history *hc_types_next(hc_types *types, uint64_t goal);

/* The type with one more row in that part, or NULL. */
hc_type_history *hc_types_above(const hc_types *types, const hc_type_history *history, int part);

/* Screenings are much cheaper than exchanges, which would starve them if they could. */
static inline bool hc_type_may_exchange(const hc_type_history *history) {
    return history->exchanging <= history->spent / 2;
}

static inline hc_union *hc_type_elite(hc_type_history *history, int rank) {
    return &history->slot[history->elites.members[rank].slot];
}

double hc_union_estimate(const hc_union *candidate);

/* Keeps the candidate if it is among the best of its type. */
void hc_type_offer(hc_type_history *history, const hc_union *candidate);

/* Forgets the candidates that have `goal` words or more without a patch. */
void hc_types_prune(hc_types *types, uint64_t goal);
