#include "search/focused/weights.h"

#include "base/memory.h"

#include <string.h>

enum { LEAST_BITS = 14, MOST_BITS = 16, WORDS_PER_SLOT = 128 };

size_t hc_weights_size(const hc_layout *layout) {
    int bits = HC_MIN(layout->bits, LEAST_BITS);
    while (bits < MOST_BITS && (uint64_t)WORDS_PER_SLOT << (bits + 1) <= layout->space.volume)
        bits++;
    return (size_t)1 << bits;
}

bool hc_weights_init(hc_weights *weights, const hc_layout *layout) {
    size_t size = hc_weights_size(layout);
    int bits = __builtin_ctzll(size);
    bool direct = bits == layout->bits; /* every word has a slot of its own */
    *weights = (hc_weights){.slots = hc_allocate(size, sizeof(hc_weight)),
                            .size = size,
                            .room = direct ? SIZE_MAX : size / 2,
                            .multiplier = direct ? 1 : 0x9e3779b97f4a7c15U,
                            .shift = direct ? 0 : 64 - bits};
    return weights->slots;
}

void hc_weights_reset(hc_weights *weights) {
    if (weights->used)
        memset(weights->slots, 0, weights->size * sizeof(hc_weight));
    weights->used = 0;
}
