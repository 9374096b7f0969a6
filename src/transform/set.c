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

static void scatter(const hc_word_set *set, hc_word first, uint32_t weight, uint32_t *out,
                    size_t length) {
    for (size_t i = hc_words_rank(set->words, set->size, first);
         i < set->size && set->words[i] - first < length; i++)
        out[set->words[i] - first] += weight;
}

void hc_word_set_tally(const hc_word_set *set, const hc_transform_kernels *kernels, hc_runs runs,
                       uint32_t *out, bool add, size_t length) {
    if (set->bytes) {
        const uint8_t *terms[HC_MAX_ALPHABET];
        for (int a = 0; a < runs.count; a++, runs.first += runs.stride)
            terms[a] = set->bytes + runs.first;
        kernels->tally(out, add, terms, runs.count, runs.twin, set->value, length);
        return;
    }
    if (!add)
        memset(out, 0, length * sizeof *out);
    for (int a = 0; a < runs.count; a++, runs.first += runs.stride) {
        scatter(set, runs.first, 1, out, length);
        if (runs.twin)
            scatter(set, runs.first + runs.twin, 1U << HC_HALF_BITS, out, length);
    }
}
