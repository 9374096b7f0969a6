/* The heaviest words that a patch has met, and their translates as columns of a set cover.
 *
 * The leftover words are whole cosets of the linear code, so every translate of a word by the code
 * covers as many of them. Where a few cosets cover far more than all others, changing single
 * symbols cannot lead from one such word to the next; choosing among all their translates can. */
#ifndef HC_SEARCH_COSETS_STOCK_H
#define HC_SEARCH_COSETS_STOCK_H

#include "search/cosets/leftover.h"

enum { HC_STOCK_COSETS = 96 };

typedef struct hc_stock_item {
    hc_syndrome syndrome;
    uint32_t covers; /* words */
} hc_stock_item;

/* Starts zeroed. */
typedef struct hc_stock {
    int items;
    hc_stock_item item[HC_STOCK_COSETS]; /* heaviest first */

    /* Once built: the columns that cover class c are column[first[c]] up to column[first[c + 1]].
     */
    uint32_t columns, *first, *column;
    uint8_t *symbols;  /* n for each column */
    uint64_t *free_at; /* by column: the move from which it may be added again */
    int64_t *gain;     /* by column; zero between uses */
} hc_stock;

void hc_stock_offer(hc_stock *stock, const hc_leftover *list, const uint8_t *symbols,
                    uint32_t covers);

/* Makes columns for the classes of `step` words, of as many items as a fixed size allows: maybe of
 * none. `marks` is scratch space. Adds its work. */
hc_status hc_stock_build(hc_stock *stock, const hc_leftover *list, uint32_t step, uint64_t *marks,
                         uint64_t *work, hc_error *error);

/* Frees the columns, and keeps the items. */
void hc_stock_clear(hc_stock *stock);

#endif
