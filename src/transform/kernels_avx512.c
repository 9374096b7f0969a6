#include "transform/kernels.h"

#include <immintrin.h>

#define LANES ((size_t)16)
typedef uint32_t counters __attribute__((vector_size(64)));
typedef uint8_t symbols __attribute__((vector_size(64)));

static inline void store_some(uint32_t *to, counters value, size_t count) {
    _mm512_mask_storeu_epi32(to, (__mmask16)((1U << count) - 1), (__m512i)value);
}

/* Each round interleaves the first half of the vectors with the second, which rotates the eight
 * bits of a counter's place by one. */
static inline __attribute__((always_inline)) void transpose(counters square[LANES]) {
    const counters low = {0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23}, high = low + 8;
#pragma GCC unroll 4
    for (int round = 0; round < 4; round++) {
        __m512i next[LANES];
        for (size_t i = 0; i < LANES / 2; i++) {
            __m512i a = (__m512i)square[i], b = (__m512i)square[i + LANES / 2];
            next[2 * i] = _mm512_permutex2var_epi32(a, (__m512i)low, b);
            next[2 * i + 1] = _mm512_permutex2var_epi32(a, (__m512i)high, b);
        }
        for (size_t i = 0; i < LANES; i++)
            square[i] = (counters)next[i];
    }
}

static inline uint64_t top_bits(symbols value) {
    return _mm512_movepi8_mask((__m512i)value);
}

#define MASKED_ROWS
static inline size_t touch_row(const hc_touch *touch, int change, uint64_t row, hc_word *found) {
    const __m512i one = _mm512_set1_epi8(1), radius = _mm512_set1_epi8((char)touch->radius);
    size_t reported = 0;
    for (size_t i = 0; i < touch->row_length; i += sizeof(symbols)) {
        uint8_t *counts = touch->counts + row + i;
        __mmask64 within = _mm512_cmple_epu8_mask(_mm512_loadu_si512(touch->distance + i), radius);
        __m512i old = _mm512_maskz_loadu_epi8(within, counts);
        if (change != 0)
            _mm512_mask_storeu_epi8(counts, within,
                                    change > 0 ? _mm512_adds_epu8(old, one)
                                               : _mm512_subs_epu8(old, one));
        uint64_t equal =
            _mm512_mask_cmpeq_epu8_mask(within, old, _mm512_set1_epi8((char)touch->value));
        for (; equal; equal &= equal - 1)
            found[reported++] = row + i + (size_t)__builtin_ctzll(equal);
    }
    return reported;
}

#include "transform/byte_loops.h"
#include "transform/counter_loops.h"

const hc_transform_kernels hc_transform_avx512 = KERNEL_TABLE;
