/* The orbits of a prescribed group on the syndromes, and which of them are neighbours.
 *
 * Two orbits are neighbours if one symbol changes a word of the first into one of the second. The
 * distance between orbits is then their distance in this graph. */
#pragma once

#include "search/matrix/prescription.h"

enum { HC_MAX_SYNDROME_BYTES = 8, HC_MAX_MATRIX_SYNDROMES = 1 << 24 };

/* The digits of a syndrome are dealt into a few bytes, which add by tables. */
typedef struct hc_syndrome_bytes {
    uint8_t byte[HC_MAX_SYNDROME_BYTES];
} hc_syndrome_bytes;

/* Starts zeroed, and may be used for one prescription after another. */
typedef struct hc_orbit_graph {
    hc_affine_space *space;
    const hc_prescription *prescription;
    int digits, bytes;
    uint8_t place[HC_MAX_PLACES], byte_of[HC_MAX_PLACES], worth[HC_MAX_PLACES]; /* by digit */
    uint32_t size[HC_MAX_SYNDROME_BYTES], stride[HC_MAX_SYNDROME_BYTES], count;
    uint8_t *sums[HC_MAX_SYNDROME_BYTES]; /* [a * size + b] */
    uint64_t sums_key[HC_MAX_SYNDROME_BYTES];

    uint32_t *orbit_of;   /* by syndrome */
    uint32_t *members;    /* the syndromes, orbit after orbit */
    uint32_t *starts;     /* of each orbit in `members`, and then their end */
    uint32_t *neighbours; /* for each orbit, `degree` of them, itself first; with repeats */
    size_t orbits, degree;
    size_t orbit_of_capacity, members_capacity, starts_capacity, neighbours_capacity;
} hc_orbit_graph;

/* HC_LIMIT if there are more than `most_orbits`. The prescription must outlive the result. */
hc_status hc_orbit_graph_build(hc_orbit_graph *graph, hc_affine_space *space,
                               const hc_prescription *prescription, size_t most_orbits,
                               hc_error *error);
void hc_orbit_graph_clear(hc_orbit_graph *graph);

static inline uint32_t hc_orbit_graph_orbit_size(const hc_orbit_graph *graph, uint32_t orbit) {
    return graph->starts[orbit + 1] - graph->starts[orbit];
}

uint32_t hc_orbit_graph_syndrome(const hc_orbit_graph *graph, hc_tuple word);
uint32_t hc_orbit_graph_add(const hc_orbit_graph *graph, uint32_t a, uint32_t b);

/* A word that has the syndrome. */
hc_tuple hc_orbit_graph_leader(const hc_orbit_graph *graph, uint32_t syndrome);
