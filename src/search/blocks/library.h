/* The blocks that a searcher has made, kept for other demands.
 *
 * A block serves a demand if some order of its coordinates gives it enough symbols everywhere and
 * puts none of its failing sets on a needed one. */
#ifndef HC_SEARCH_BLOCKS_LIBRARY_H
#define HC_SEARCH_BLOCKS_LIBRARY_H

#include "search/blocks/block.h"

enum { HC_LIBRARY_BLOCKS = 1024 };

/* What no order of the coordinates changes. */
typedef struct hc_library_outline {
    hc_row shape; /* sorted */
    uint16_t fails[HC_FAMILY_LENGTH + 1];
} hc_library_outline;

typedef struct hc_library_entry {
    hc_library_outline outline;
    uint32_t size, slot;
    uint64_t used; /* when, on the workshop's work */
} hc_library_entry;

/* Starts zeroed. */
typedef struct hc_library {
    size_t count;
    hc_library_entry entries[HC_LIBRARY_BLOCKS]; /* by size, then by fewest failing sets */
    hc_block slots[HC_LIBRARY_BLOCKS];
    size_t rows;
} hc_library;

/* The most bytes that its rows take. */
double hc_library_memory(void);

void hc_library_clear(hc_library *library);

/* Keeps an examined block, unless one as good is there. The longest unused make room. */
void hc_library_add(hc_library *library, hc_workshop *shop, const hc_block *block);

/* The smallest block of at most `most` rows that it finds to serve the demand, made to fit. */
bool hc_library_find(hc_library *library, hc_workshop *shop, const hc_demand *demand, size_t most,
                     hc_block *found);

/* A random block of this shape, in a random order, that fails on few sets for its size. */
bool hc_library_draw(hc_library *library, hc_workshop *shop, const hc_row *shape, hc_block *found);

#endif
