/* Small groups for a block to be invariant under, of the kinds that give the best covering arrays:
 * translations, multipliers and cycles of the symbols, alone or with a cycle of coordinates. */
#ifndef HC_SEARCH_BLOCKS_INVARIANCE_H
#define HC_SEARCH_BLOCKS_INVARIANCE_H

#include "search/blocks/block.h"
#include "space/space.h"

enum { HC_INVARIANCE_GENERATORS = 10 };

/* Symbol s at coordinate i goes to symbol[i][s] at coordinate place[i]. */
typedef struct hc_relabelling {
    uint8_t place[HC_FAMILY_LENGTH];
    uint8_t symbol[HC_FAMILY_LENGTH][HC_MAX_ALPHABET];
} hc_relabelling;

/* Zeroed, it is the trivial group. */
typedef struct hc_invariance {
    int count;
    hc_relabelling generators[HC_INVARIANCE_GENERATORS];
} hc_invariance;

/* Draws a group that keeps the shape, and strengthens the demand until it keeps that too. */
void hc_invariance_draw(hc_invariance *group, hc_workshop *shop, hc_demand *demand);

hc_row hc_relabelling_apply(const hc_relabelling *map, int n, const hc_row *row);

/* Adds the orbit of the row to the block and returns its length. Past `most` rows it stops. */
size_t hc_invariance_add_orbit(const hc_invariance *group, hc_workshop *shop, const hc_row *row,
                               size_t most, hc_block *block);

#endif
