/* The set whose words a transform counts. */
#ifndef HC_TRANSFORM_SET_H
#define HC_TRANSFORM_SET_H

#include "transform/kernels.h"

/* With `bytes`, one for each word of the space: the words whose byte is `value`. Otherwise the
 * `size` sorted `words`. */
typedef struct hc_word_set {
    const uint8_t *bytes;
    uint8_t value;
    const hc_word *words;
    size_t size;
} hc_word_set;

/* out[i] = (or +=) how many of the words first + a stride + i, for a < count, are in the set.
 * `count` is at most HC_MAX_ALPHABET. */
void hc_word_set_tally(const hc_word_set *set, const hc_transform_kernels *kernels, hc_word first,
                       uint64_t stride, int count, uint32_t *out, bool add, size_t length);

/* The place of the first of the sorted words that is at least `word`. */
size_t hc_words_rank(const hc_word *words, size_t size, hc_word word);

#endif
