/* Drawing the linear code of a new design, by its overlap alone.
 *
 * Twists of random periods are drawn, and each descends to a local minimum of the overlap; the
 * least of them wins. Codes that are far better than the rest are often symmetric, and among the
 * few codes of one twist they are soon found. */
#ifndef HC_SEARCH_COSETS_DRAFT_H
#define HC_SEARCH_COSETS_DRAFT_H

#include "search/cosets/workshop.h"

enum { HC_MAX_POOL = 256 };

typedef struct hc_draft {
    int cosets;                  /* that the design is to have */
    uint8_t outer[HC_MAX_PARTS]; /* the further rows of the supercode */
    uint64_t pool;               /* the number of cosets in it */
    bool scaled;
    hc_twist twist; /* the best so far */
    double overlap;
} hc_draft;

/* With `pooled`, it picks a supercode of more cosets than are wanted, if the overlap has room. */
void hc_draft_init(hc_draft *draft, hc_coset_shop *shop, int cosets, bool pooled, bool scaled);

/* Whether the code is small enough for the overlap to be measured. */
bool hc_draft_is_guided(const hc_coset_shop *shop);

/* Enters one more twist. Its code has a systematic form once draft->overlap is finite. */
void hc_draft_enter(hc_draft *draft, hc_coset_shop *shop);

/* Changes the twist a little, preferring changes that add little to the overlap. */
void hc_draft_nudge(hc_twist *twist, hc_coset_shop *shop);

#endif
