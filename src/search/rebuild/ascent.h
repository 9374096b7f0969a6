/* Maxima of the gain, found from the list of holes alone. */
#pragma once

#include "transform/list.h"

/* A word, and how many holes lie within R of it. */
typedef struct hc_scored_word {
    hc_word word;
    uint32_t gain;
} hc_scored_word;

/* Climbs from the symbols, one coordinate at a time, and returns the latest best word that it met.
 * It ends after `patience` steps that found nothing better. Adds to *work. */
hc_scored_word hc_ascend(hc_word_list *holes, int R, uint8_t *symbols, int patience,
                         hc_random *random, double *work);

/* The work of a typical climb. */
double hc_ascent_work(const hc_cell *cell, uint64_t holes);
