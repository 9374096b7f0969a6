/* What a code is to cover. Each word has a demand, the number of distinct codewords that must lie
 * within distance R of it, and a weight, which is its worth when not every demand can be met. A
 * plain cover has demand 1 everywhere, a multiple cover more, and a cover of a subset 0 outside it.
 *
 * In the space of a target an alphabet may have one symbol, as a pool's single pick does. */
#pragma once

#include "space/space.h"

enum { HC_MAX_DEMAND = 255 };

typedef struct hc_target {
    hc_cell cell;
    int times;              /* the largest demand */
    const uint8_t *demands; /* by word; NULL for `times` everywhere */
    const double *weights;  /* by word; NULL for 1 everywhere */
} hc_target;

static inline int hc_target_demand(const hc_target *target, hc_word word) {
    return target->demands ? target->demands[word] : target->times;
}

static inline double hc_target_weight(const hc_target *target, hc_word word) {
    return target->weights ? target->weights[word] : 1;
}
