/* The weights of words, in a hash table of fixed size. A word that is not in it weighs 1. */
#ifndef HC_SEARCH_FOCUSED_WEIGHTS_H
#define HC_SEARCH_FOCUSED_WEIGHTS_H

#include "search/focused/fields.h"

#include <stddef.h>

typedef struct hc_weight {
    hc_fields word;
    int32_t extra; /* the weight less 1; 0 marks an empty slot */
} hc_weight;

typedef struct hc_weights {
    hc_weight *slots;
    size_t size, used, room; /* slots: all, taken, and the most that may be taken */
    uint64_t multiplier;
    int shift;
} hc_weights;

/* The number of slots for a space. */
size_t hc_weights_size(const hc_layout *layout);

/* False if out of memory. Release `slots` with free(). */
bool hc_weights_init(hc_weights *weights, const hc_layout *layout);
void hc_weights_reset(hc_weights *weights);

static inline hc_weight *hc_weights_slot(const hc_weights *weights, hc_fields word) {
    size_t slot = word * weights->multiplier >> weights->shift;
    while (weights->slots[slot].word != word && weights->slots[slot].extra)
        slot = (slot + 1) & (weights->size - 1);
    return weights->slots + slot;
}

static inline int32_t hc_weights_get(const hc_weights *weights, hc_fields word) {
    return weights->used ? 1 + hc_weights_slot(weights, word)->extra : 1;
}

/* Weights only grow. A new word is ignored if the table is full. */
static inline void hc_weights_raise(hc_weights *weights, hc_fields word, int32_t weight) {
    if (weight == 1)
        return;
    hc_weight *slot = hc_weights_slot(weights, word);
    if (!slot->extra && weights->used == weights->room)
        return;
    weights->used += !slot->extra;
    *slot = (hc_weight){word, weight - 1};
}

#endif
