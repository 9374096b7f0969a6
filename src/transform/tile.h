/* The bottom of the transform: the last few axes, all at once and within the cache. */
#ifndef HC_TRANSFORM_TILE_H
#define HC_TRANSFORM_TILE_H

#include "transform/kernels.h"

/* A row is named by a symbol or a star on each of the tile's leading axes. */
typedef struct hc_tile_row {
    int stars;
    int place;     /* among the rows without stars, if it is one */
    int last_star; /* its axis, or the one before the tile's first */
} hc_tile_row;

typedef struct hc_tile {
    const hc_plan *plan;
    const hc_transform_kernels *kernels;
    hc_tile_row rows[HC_TILE_ROWS];
    int step[HC_MAX_LENGTH]; /* between rows that differ by one on an axis; a star counts as q */
} hc_tile;

/* Arrays to be added to a result. */
typedef struct hc_addends {
    const uint32_t *terms[HC_MOST_TERMS];
    int count;
} hc_addends;

void hc_tile_init(hc_tile *tile, const hc_plan *plan, const hc_transform_kernels *kernels);

/* out = the addends + the transform of `in`, which has `stars` stars so far. `out` may be `in` or
 * an addend. The scratch has hc_plan_tile_counters. */
void hc_tile_transform(const hc_tile *tile, const uint32_t *in, int stars,
                       const hc_addends *addends, uint32_t *out, uint32_t *scratch);

#endif
