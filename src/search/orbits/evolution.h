/* The search over groups: it proposes one probe after another, and learns from their results. */
#ifndef HC_SEARCH_ORBITS_EVOLUTION_H
#define HC_SEARCH_ORBITS_EVOLUTION_H

#include "search/orbits/breed.h"
#include "search/orbits/population.h"
#include "search/orbits/probe.h"
#include "search/orbits/reach.h"

typedef enum hc_move {
    /* A newcomer, probed from nothing and against the bar. */
    HC_MOVE_FRESH,
    HC_MOVE_CHANGED_ACTION,
    HC_MOVE_SIBLING,
    HC_MOVE_OVERGROUP,
    HC_MOVE_SUBGROUP,
    /* A member's code as the start, under a subgroup or under its own automorphisms. */
    HC_MOVE_DESCEND,
    HC_MOVE_AUTOMORPHISMS,
    /* A member's group again, with more effort. */
    HC_MOVE_DEEPEN,
    /* The user's group, or that of the start. */
    HC_MOVE_GIVEN,
    HC_MOVES
} hc_move;

enum { HC_NURSERY, HC_ELITE, HC_POPULATIONS, HC_VISIT_SLOTS = 1 << 18 };

typedef struct hc_proposal {
    hc_listed listed;
    hc_probe_plan plan;
    int population;
    hc_move move;
    double share;
    hc_member *parent; /* or NULL */
    int octave;        /* of a fresh group's order */
} hc_proposal;

typedef struct hc_evolution {
    const hc_task *task;
    hc_orbit_limits limits;
    hc_breeder breeder;
    hc_population populations[HC_POPULATIONS];
    unsigned given_probes;
    size_t size_estimate; /* of a good code */
    uint64_t work;
    double served[HC_POPULATIONS][HC_MOVES], octave_served[HC_OCTAVES]; /* work over share */
    uint8_t visits[HC_VISIT_SLOTS];                                     /* by fingerprint */
} hc_evolution;

/* `evolution` is zeroed. */
void hc_evolution_init(hc_evolution *evolution, const hc_task *task);
void hc_evolution_clear(hc_evolution *evolution);

/* Tells it of a cover found elsewhere. */
void hc_evolution_note_size(hc_evolution *evolution, size_t size);

/* One attempt, which adds to evolution->work. HC_LIMIT if it came to nothing. */
hc_status hc_evolution_propose(hc_evolution *evolution, hc_proposal *proposal, hc_error *error);

/* Learns from a finished probe. It may take over the proposal's group and the probe's code. */
hc_status hc_evolution_conclude(hc_evolution *evolution, hc_proposal *proposal, hc_probe *probe,
                                hc_error *error);

#endif
