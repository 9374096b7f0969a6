/* A probe looks for ever smaller covers under one group, until it stalls.
 *
 * Rows are generated lazily. The set cover sees only some words; whenever it has covered those, a
 * few that its code misses become rows. Under a poor group the first few hundred rows already
 * defeat it, and the rest of the space is never looked at. */
#pragma once

#include "search/common/set_cover.h"
#include "search/orbits/holes.h"

typedef struct hc_probe_plan {
    size_t budget;        /* only covers of at most this many words count; at least 1 */
    int effort;           /* each unit doubles the patience, and widens the columns */
    const hc_code *start; /* NULL, or a code to begin from; read by hc_probe_init only */
    uint64_t seed;
    size_t orbits; /* if not 0, it prepares for a code of so many orbits, whatever that costs */
} hc_probe_plan;

/* What one probe after another uses. */
typedef struct hc_probe_scratch {
    hc_suffix_balls balls;
    hc_bit_block *matrix;
    size_t matrix_blocks;
} hc_probe_scratch;

/* R is below n. It is to be cleared, also after a failure. */
hc_status hc_probe_scratch_init(hc_probe_scratch *scratch, const hc_cell *cell,
                                size_t matrix_blocks, const hc_run *run, hc_error *error);
void hc_probe_scratch_clear(hc_probe_scratch *scratch);

/* It must not be moved. */
typedef struct hc_probe {
    hc_orbit_problem problem;
    hc_hole_finder finder;
    hc_set_cover cover;
    hc_word_lists code;
    int effort;
    uint64_t stalled;             /* steps since the rows were last covered */
    uint64_t allowance, deadline; /* work: for each further cover, and when it is spent */
    double nearest; /* the most searching that a hole has taken since the last cover */
    bool finished;
    hc_code best; /* empty until there is a cover */
    uint32_t *best_columns;
    size_t best_orbits, best_capacity;
} hc_probe;

/* It is to be cleared, also after a failure. */
hc_status hc_probe_init(hc_probe *probe, const hc_listed *listed, const hc_probe_plan *plan,
                        const hc_probe_scratch *scratch, const hc_run *run, hc_error *error);
void hc_probe_clear(hc_probe *probe);

/* One step of the set cover, or one trial of its code. */
hc_status hc_probe_step(hc_probe *probe, const hc_run *run, hc_error *error);

static inline uint64_t hc_probe_work(const hc_probe *probe) {
    return probe->problem.work + probe->cover.work;
}
