/* Covering the orbits of a graph with some of them, by whichever set cover suits the problem:
 * lists where a ball is small, and a bit matrix elsewhere. Costs are counted in cosets. */
#pragma once

#include "search/common/set_cover.h"
#include "search/common/sparse_cover.h"
#include "search/matrix/orbit_graph.h"

/* Starts zeroed, and may be used for one graph after another. */
typedef struct hc_orbit_cover {
    const hc_orbit_graph *graph;
    bool is_sparse;
    hc_sparse_cover sparse;
    hc_set_cover dense;
    uint32_t *by_orbit;  /* sparse: the cost; dense: the column */
    uint32_t *by_column; /* sparse: the lists; dense: the orbit */
    uint32_t *extra;     /* sparse: the starts of the lists; dense: the costs of the lanes */
    size_t by_orbit_capacity, by_column_capacity, extra_capacity;
    hc_bit_block *matrix;
    size_t matrix_capacity;
} hc_orbit_cover;

typedef struct hc_cover_state {
    size_t cost, chosen, uncovered;
    uint64_t work;
} hc_cover_state;

/* Begins from the `count` distinct orbits of `start`, as far as the budget allows. HC_LIMIT if the
 * problem needs more than `most_bytes`, or plainly has no solution. */
hc_status hc_orbit_cover_open(hc_orbit_cover *cover, const hc_orbit_graph *graph, size_t budget,
                              const uint32_t *start, size_t count, size_t most_bytes,
                              hc_error *error);
void hc_orbit_cover_clear(hc_orbit_cover *cover);

hc_cover_state hc_orbit_cover_state(const hc_orbit_cover *cover);
uint32_t hc_orbit_cover_chosen(const hc_orbit_cover *cover, size_t index);

void hc_orbit_cover_lower_budget(hc_orbit_cover *cover, size_t budget);

/* Needs an uncovered orbit. HC_LIMIT if the budget proves too small to cover some orbit at all. */
hc_status hc_orbit_cover_step(hc_orbit_cover *cover, hc_error *error);
