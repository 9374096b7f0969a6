/* Drawing the linear code of a new candidate, by its overlap alone.
 *
 * Quasi-twisted codes of random periods are drawn, and each descends to a local minimum of the
 * overlap; the least of them wins. Codes that are far better than the rest are often symmetric, and
 * among the few codes with one symmetry they are soon found. */
#pragma once

#include "search/cosets/tables.h"

enum { HC_MAX_SUPERCODE = 256 };

typedef struct hc_screening {
    int cosets;                  /* that the candidate is to have */
    uint8_t outer[HC_MAX_PARTS]; /* the further rows of the supercode */
    uint64_t pool;               /* the number of cosets in it */
    bool scaled;
    hc_qt_code qt; /* the best so far */
    double overlap;
} hc_screening;

/* With `pooled`, it picks a supercode of more cosets than are wanted, if the overlap has room. */
void hc_screening_init(hc_screening *screening, hc_coset_tables *tables, int cosets, bool pooled,
                       bool scaled);

/* Whether the code is small enough for the overlap to be measured. */
bool hc_screening_is_guided(const hc_coset_tables *tables);

/* Tries one more code. The best has a systematic form once screening->overlap is finite. */
void hc_screening_try(hc_screening *screening, hc_coset_tables *tables);

/* As hc_qt_mutate, but it prefers changes that add little to the overlap. */
hc_qt_change hc_screening_mutate(hc_qt_code *qt, hc_coset_tables *tables);
