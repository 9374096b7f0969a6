/* The search over groups: it proposes one probe after another, and learns from their results. */
#pragma once

#include "search/common/scheduler.h"
#include "search/orbits/limits.h"
#include "search/orbits/population.h"
#include "search/orbits/probe.h"
#include "search/orbits/variation.h"

typedef enum hc_move {
    /* A newcomer, probed from nothing and against the threshold. */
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

enum { HC_RECENT, HC_ELITE, HC_POPULATIONS, HC_VISIT_SLOTS = 1 << 18 };

typedef struct hc_proposal {
    hc_listed listed;
    hc_probe_plan plan;
    int population;
    hc_move move;
    hc_member *parent; /* or NULL */
    hc_elite *ranked;  /* its place in the archive */
    int octave;        /* of a fresh group's order */
} hc_proposal;

typedef struct hc_evolution {
    const hc_task *task;
    const hc_tuning *tuning;
    hc_orbit_limits limits;
    hc_variation variation;
    hc_population populations[HC_POPULATIONS];
    unsigned given_probes;
    size_t size_estimate; /* of a good code */
    uint64_t work;
    hc_share moves[HC_POPULATIONS * HC_MOVES], octaves[HC_OCTAVES];
    uint8_t visits[HC_VISIT_SLOTS]; /* by fingerprint */
} hc_evolution;

/* `evolution` is zeroed. */
void hc_evolution_init(hc_evolution *evolution, const hc_task *task);
void hc_evolution_clear(hc_evolution *evolution);

/* Tells it of a cover found elsewhere. */
void hc_evolution_note_size(hc_evolution *evolution, size_t size);

/* One attempt, which adds to evolution->work. HC_LIMIT if it came to nothing. */
hc_status hc_evolution_propose(hc_evolution *evolution, hc_proposal *proposal, hc_error *error);

/* Learns from a finished probe. It may take over the proposal's group and the probe's code. */
void hc_evolution_conclude(hc_evolution *evolution, hc_proposal *proposal, hc_probe *probe);
