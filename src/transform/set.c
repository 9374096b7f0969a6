#include "transform/set.h"

#include <string.h>

size_t hc_words_rank(const hc_word *words, size_t size, hc_word word) {
    size_t low = 0;
    while (low < size) {
        size_t middle = low + (size - low) / 2;
        if (words[middle] < word)
            low = middle + 1;
        else
            size = middle;
    }
    return low;
}

void hc_word_set_tally(const hc_word_set *set, const hc_transform_kernels *kernels, hc_word first,
                       uint64_t stride, int count, uint32_t *out, bool add, size_t length) {
    if (set->bytes) {
        const uint8_t *terms[HC_MAX_ALPHABET];
        for (int a = 0; a < count; a++, first += stride)
            terms[a] = set->bytes + first;
        kernels->tally(out, add, terms, count, set->value, length);
        return;
    }
    if (!add)
        memset(out, 0, length * sizeof *out);
    for (int a = 0; a < count; a++, first += stride)
        for (size_t i = hc_words_rank(set->words, set->size, first);
             i < set->size && set->words[i] - first < length; i++)
            out[set->words[i] - first]++;
}
