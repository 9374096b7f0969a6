/* The search over groups: it proposes one probe after another, and learns from their results. */
#ifndef HC_SEARCH_ORBITS_EVOLUTION_H
#define HC_SEARCH_ORBITS_EVOLUTION_H

#include "search/method.h"
#include "search/orbits/breed.h"
#include "search/orbits/population.h"
#include "search/orbits/probe.h"

typedef enum hc_move {
    HC_MOVE_FRESH,
    HC_MOVE_CHANGED_ACTION,
    HC_MOVE_SIBLING,
    HC_MOVE_OVERGROUP,
    HC_MOVE_SUBGROUP,
    HC_MOVE_DEEPEN,
    HC_MOVE_GIVEN, /* the user's group, or that of the start */
    HC_MOVES
} hc_move;

enum { HC_OCTAVES = 15, HC_VISIT_SLOTS = 1 << 18 };

/* What one searcher may take on. */
typedef struct hc_orbit_limits {
    size_t order;
    double orbits;
    size_t matrix_blocks;
} hc_orbit_limits;

typedef struct hc_proposal {
    hc_listed listed;
    hc_probe_plan plan;
    hc_move move;
    hc_member *parent; /* or NULL */
    int octave;        /* of a fresh group's order */
} hc_proposal;

typedef struct hc_evolution {
    const hc_task *task;
    hc_orbit_limits limits;
    hc_breeder breeder;
    hc_population population;
    hc_group given; /* trivial until it is known */
    int given_probes;
    size_t size_estimate; /* of a good code */
    double bar;           /* the budget of a first probe */
    double usual_work;    /* of such a probe */
    uint64_t first_probes;
    uint64_t work, move_work[HC_MOVES], octave_work[HC_OCTAVES];
    uint8_t visits[HC_VISIT_SLOTS]; /* by fingerprint */
} hc_evolution;

hc_orbit_limits hc_orbit_limits_of(const hc_task *task);

/* The user's group, if it is within the limits. On failure there is nothing to release. */
hc_status hc_orbit_given_group(const hc_task *task, hc_listed *listed, uint64_t *work,
                               hc_error *error);

/* `evolution` is zeroed. */
void hc_evolution_init(hc_evolution *evolution, const hc_task *task);
void hc_evolution_clear(hc_evolution *evolution);

/* One attempt, which adds to evolution->work. HC_LIMIT if it came to nothing. */
hc_status hc_evolution_propose(hc_evolution *evolution, hc_proposal *proposal, hc_error *error);

/* Learns from a finished probe. */
hc_status hc_evolution_conclude(hc_evolution *evolution, const hc_proposal *proposal,
                                const hc_probe *probe, hc_error *error);

#endif
