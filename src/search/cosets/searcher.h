/* The state of one coset search. Its work alternates between *episodes*, each of which improves one
 * candidate (starts.c, episode.c), and *patchings*, each of which patches one (patching.c). Both
 * advance by short steps, so that a turn can end anywhere. */
#pragma once

#include "search/cosets/patch.h"
#include "search/cosets/types.h"
#include "search/cosets/walk.h"
#include "search/method.h"

typedef enum hc_episode_stage {
    HC_EPISODE_OVER,
    HC_EPISODE_SCREENING, /* linear codes compete by their overlap */
    HC_EPISODE_CODE,      /* or, if they are too large for that, one descends by its holes */
    HC_EPISODE_LEADERS,   /* cosets are chosen from a pool, or by whole orbits */
    HC_EPISODE_GREEDY,    /* cosets are added one by one */
    HC_EPISODE_EXCHANGE,  /* any coset may give way to any other */
    HC_EPISODE_BOTH       /* the code changes under the cosets */
} hc_episode_stage;

typedef struct hc_episode {
    hc_episode_stage stage;
    hc_type_history *history;
    hc_first_cosets start;
    hc_screening screening;
    int wanted;             /* cosets, in the greedy stage */
    uint64_t screening_end; /* in work */
    hc_coset_walk walk;
    hc_union best;
    int patience, failures; /* steps in a row without a gain: allowed, and so far */
    bool gained;            /* in this stage */
} hc_episode;

typedef struct hc_patching {
    bool active, paid;
    double share; /* of all work, that patchings may have while this one runs */
    hc_union candidate;
    hc_patch patch;
    uint64_t phase_work, phase_end; /* allowed without a gain, and where that runs out */
} hc_patching;

typedef struct hc_coset_searcher {
    hc_task task;
    const hc_tuning *tuning;
    hc_types types;
    hc_coset_tables tables;
    hc_episode episode;
    hc_patching patching;
    uint64_t goal;       /* only a code of fewer words is of use */
    hc_code cover;       /* not yet handed over, and so far only a structure */
    uint64_t cover_size; /* or 0 */
    hc_union nearest;    /* of those within the target, if it has cosets */
    uint64_t work, patching_work;
    int first_tries;
} hc_coset_searcher;

/* Takes note of a cover, if it is of use. `patch` may be NULL. */
hc_status hc_coset_searcher_found(hc_coset_searcher *searcher, const hc_union *candidate,
                                  const hc_patch *patch, hc_error *error);

/* Takes note of a candidate of the episode that does not cover. */
void hc_coset_searcher_missed(hc_coset_searcher *searcher, const hc_union *candidate);

/* The most cosets that a candidate of the type may have, to be of use. */
static inline int hc_coset_searcher_room(const hc_coset_searcher *searcher,
                                         const hc_linear_type *type) {
    return (int)HC_MIN((searcher->goal - 1) / type->size, HC_MAX_COSETS);
}

/* One try at a first cover: greedy cosets of a random code. */
hc_status hc_try_first_cover(hc_coset_searcher *searcher, hc_error *error);

hc_status hc_episode_begin(hc_coset_searcher *searcher, hc_type_history *history, hc_error *error);
hc_status hc_episode_step(hc_coset_searcher *searcher, hc_error *error);

/* Gives the screened code its first cosets. Returns the patience for improving them. */
int hc_episode_place_leaders(hc_coset_searcher *searcher);

/* Goes on to the exchange of cosets, for `stretch` rounds without a gain. */
void hc_episode_exchange(hc_coset_searcher *searcher, int stretch);

/* A random power of two, each half as likely as the one before: as no length of search is known to
 * be best, every one gets the same share of the work. It is less for a type seldom tried. */
int hc_episode_stretch(hc_coset_searcher *searcher);

/* Begins one if a candidate deserves it now. */
hc_status hc_patching_begin(hc_coset_searcher *searcher, hc_error *error);
hc_status hc_patching_step(hc_coset_searcher *searcher, hc_error *error);

/* Makes `code` an empty one with the structure of the candidate and its patch, which may be NULL.
 */
hc_status hc_union_describe(const hc_union *candidate, const hc_patch *patch, hc_code *code,
                            hc_error *error);

/* Lists the words of that structure, projecting an enlarged alphabet down. */
hc_status hc_union_list(hc_code *described, const hc_task *task, hc_code *code, hc_error *error);
