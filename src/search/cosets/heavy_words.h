/* The heaviest words that a patch has met, and their translates as columns of a set cover.
 *
 * The leftover words are whole cosets of the linear code, so every translate of a word by the code
 * covers as many of them. Where a few cosets cover far more than all others, changing single
 * symbols cannot lead from one such word to the next; choosing among all their translates can. */
#pragma once

#include "search/common/archive.h"
#include "search/cosets/holes.h"

/* Starts zeroed. */
typedef struct hc_heavy_words {
    hc_archive cosets; /* scored by minus the words that they cover */
    hc_syndrome syndrome[HC_MAX_ELITES];

    /* Once built: the columns that cover class c are column[first[c]] up to column[first[c + 1]].
     */
    uint32_t columns, *first, *column;
    uint8_t *symbols;  /* n for each column */
    uint64_t *free_at; /* by column: the move from which it may be added again */
    int64_t *gain;     /* by column; zero between uses */
} hc_heavy_words;

void hc_heavy_words_offer(hc_heavy_words *heavy, const hc_hole_list *list, const uint8_t *symbols,
                          uint32_t covers);

/* Makes columns for the classes of `step` words, of as many items as a fixed size allows: maybe of
 * none. `marks` is scratch space. Adds its work. */
hc_status hc_heavy_words_build(hc_heavy_words *heavy, const hc_hole_list *list, uint32_t step,
                               uint64_t *marks, uint64_t *work, hc_error *error);

/* Frees the columns, and keeps the items. */
void hc_heavy_words_clear(hc_heavy_words *heavy);
