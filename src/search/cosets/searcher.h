/* The state of one coset search. Its work alternates between *episodes*, each of which improves one
 * design (starts.c, episode.c), and *mendings*, each of which patches one (mending.c). Both advance
 * by short steps, so that a turn can end anywhere. */
#ifndef HC_SEARCH_COSETS_SEARCHER_H
#define HC_SEARCH_COSETS_SEARCHER_H

#include "search/cosets/assembly.h"
#include "search/cosets/menu.h"
#include "search/cosets/walk.h"

typedef enum hc_episode_stage {
    HC_EPISODE_OVER,
    HC_EPISODE_DRAFT,    /* linear codes compete by their overlap */
    HC_EPISODE_CODE,     /* or, if they are too large for that, one descends by its holes */
    HC_EPISODE_LEADERS,  /* cosets are chosen from a pool, or by whole orbits */
    HC_EPISODE_GREEDY,   /* cosets are added one by one */
    HC_EPISODE_EXCHANGE, /* any coset may give way to any other */
    HC_EPISODE_BOTH      /* the code changes under the cosets */
} hc_episode_stage;

typedef struct hc_episode {
    hc_episode_stage stage;
    hc_dish *dish;
    hc_start start;
    hc_draft draft;
    int wanted;         /* cosets, in the greedy stage */
    uint64_t draft_end; /* in work */
    hc_coset_walk walk;
    hc_design best;
    int patience, failures; /* steps in a row without a gain: allowed, and so far */
    bool gained;            /* in this stage */
} hc_episode;

typedef struct hc_mending {
    bool active, paid;
    double share; /* of all work, that mendings may have while this one runs */
    hc_design design;
    hc_patch patch;
    uint64_t spell_work, spell_end; /* allowed without a gain, and where that runs out */
} hc_mending;

typedef struct hc_coset_searcher {
    hc_task task;
    hc_menu menu;
    hc_coset_shop shop;
    hc_episode episode;
    hc_mending mending;
    uint64_t goal;     /* only a code of fewer words is of use */
    hc_assembly cover; /* not yet handed over */
    hc_design nearest; /* of those within the target, if it has cosets */
    uint64_t work, mending_work;
    int openings;
} hc_coset_searcher;

/* Takes note of a cover, if it is of use. `patch` may be NULL. */
hc_status hc_coset_searcher_found(hc_coset_searcher *searcher, const hc_design *design,
                                  const hc_patch *patch, hc_error *error);

/* Takes note of a design of the episode that does not cover. */
void hc_coset_searcher_missed(hc_coset_searcher *searcher, const hc_design *design);

/* The most cosets that a design of the type may have, to be of use. */
static inline int hc_coset_searcher_room(const hc_coset_searcher *searcher,
                                         const hc_linear_type *type) {
    return (int)HC_MIN((searcher->goal - 1) / type->size, HC_MAX_COSETS);
}

/* One try at a first cover: greedy cosets of a random code. */
hc_status hc_episode_open(hc_coset_searcher *searcher, hc_error *error);

hc_status hc_episode_begin(hc_coset_searcher *searcher, hc_dish *dish, hc_error *error);
hc_status hc_episode_step(hc_coset_searcher *searcher, hc_error *error);

/* Gives the drafted code its first cosets. Returns the patience for improving them. */
int hc_episode_place_leaders(hc_coset_searcher *searcher);

/* Goes on to the exchange of cosets, for `stretch` rounds without a gain. */
void hc_episode_exchange(hc_coset_searcher *searcher, int stretch);

/* A random power of two, each half as likely as the one before: as no length of search is known to
 * be best, every one gets the same share of the work. It is less for a type seldom tried. */
int hc_episode_stretch(hc_coset_searcher *searcher);

/* Begins one if a design deserves it now. */
hc_status hc_mending_begin(hc_coset_searcher *searcher, hc_error *error);
hc_status hc_mending_step(hc_coset_searcher *searcher, hc_error *error);

#endif
