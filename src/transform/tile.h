/* The bottom of the transform: the last few axes, all at once and within the first cache.
 *
 * A tile is a table. Its leading axes name a row, each by a symbol or a star, and the others run
 * along the row. A row with stars is the sum of the rows that its last star ranges over. */
#pragma once

#include "transform/plan.h"

enum {
    HC_MOST_TERMS = HC_MAX_LENGTH + 2, /* of one sum */
    HC_TILE_AXES = 5                   /* the most leading axes that HC_TILE_ROWS allows */
};

typedef struct hc_tile_row {
    uint8_t below[HC_MAX_ALPHABET], below_count; /* the rows that it is the sum of */
    uint8_t above[HC_TILE_AXES], above_count;    /* those with one more star, after its last */
} hc_tile_row;

/* The rows with stars come first, each before those below it, and then the others in order. */
typedef struct hc_tile {
    uint32_t weights[HC_GRADES][HC_TILE_ROWS]; /* of each row, if it gets so many more stars */
    const hc_plan *plan;
    int starred;
    hc_tile_row rows[HC_TILE_ROWS];
} hc_tile;

/* Arrays to be added to a result. */
typedef struct hc_addends {
    const uint32_t *terms[HC_MOST_TERMS];
    int count;
} hc_addends;

void hc_tile_init(hc_tile *tile, const hc_plan *plan);
