/* The types of linear code worth trying on a cell, and the sharing of work among them.
 *
 * A design is judged by its *outlook*: its words plus those that a patch should take. A type gets
 * work in proportion to a weight that falls with the gap between its best outlook and the best of
 * all, and falls faster the more often it has been tried. */
#ifndef HC_SEARCH_COSETS_MENU_H
#define HC_SEARCH_COSETS_MENU_H

#include "base/run.h"
#include "search/cosets/design.h"

enum { HC_ELITES = 4, HC_OPENING_COSETS = 8 /* about what a first cover has at most */ };

/* Where the first cosets of a design come from. */
typedef enum hc_start { HC_START_POOL, HC_START_ORBITS, HC_START_GREEDY, HC_STARTS } hc_start;

typedef struct hc_elite {
    hc_design design;
    double outlook;
    int patchings;
} hc_elite;

typedef struct hc_dish {
    hc_linear_type type;
    double prior; /* its weight before it has been tried */
    uint64_t spent, episodes;
    uint64_t exchanging; /* the part of `spent` that went on the stages with correlations */
    double good_outlook[HC_STARTS]; /* a low quantile of the outlooks that each start leads to */
    uint32_t greedy_holes[HC_MAX_COSETS + 1]; /* by cosets: the fewest so far of a greedy start */
    hc_design cover;                          /* the latest, if it has cosets */
    int elites;
    hc_elite elite[HC_ELITES]; /* best first */
} hc_dish;

typedef struct hc_menu {
    hc_frame frame[HC_FRAME_STYLES];
    hc_dish *dish; /* the first is the opening type */
    size_t dishes, capacity;
} hc_menu;

/* The type for a first cover, in the frame of fields: few syndromes, and few cosets needed.
 * Fails if the run has too little memory for that, or the code would be too large to list. */
hc_status hc_menu_opening(hc_linear_type *type, const hc_frame *frame, const hc_run *run,
                          hc_error *error);

/* The menu starts zeroed. On failure too it is to be cleared. */
hc_status hc_menu_init(hc_menu *menu, const hc_cell *cell, const hc_run *run, hc_error *error);
void hc_menu_clear(hc_menu *menu);

/* The type to work on for a code of fewer than `goal` words, or NULL if none can give one. */
hc_dish *hc_menu_next(hc_menu *menu, uint64_t goal);

/* The type with one more row in that part, or NULL. */
const hc_dish *hc_menu_above(const hc_menu *menu, const hc_dish *dish, int part);

/* Drafts are much cheaper than exchanges, which would starve them if they could. */
static inline bool hc_menu_may_exchange(const hc_dish *dish) {
    return dish->exchanging <= dish->spent / 2;
}

double hc_menu_outlook(const hc_design *design);

/* The best outlook of the type; infinite for none. */
double hc_menu_record(const hc_dish *dish);

/* Keeps the design if it is among the best of its type. */
void hc_menu_offer(hc_dish *dish, const hc_design *design);

/* Forgets the designs that have `goal` words or more without a patch. */
void hc_menu_prune(hc_menu *menu, uint64_t goal);

#endif
