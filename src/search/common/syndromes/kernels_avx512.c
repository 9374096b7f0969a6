#include "search/common/syndromes/kernels.h"

#include <immintrin.h>
#include <stdbool.h>

#define KERNELS hc_coset_kernels_avx512
#define VECTOR_BYTES 64

typedef uint64_t words __attribute__((vector_size(VECTOR_BYTES)));
typedef uint16_t halves __attribute__((vector_size(VECTOR_BYTES), may_alias));

/* Each store runs on into the next line, which then overwrites that. */
#define ARRANGE_BY_LINES
static inline void arrange_by_lines(uint64_t *out, const uint64_t *moved,
                                    const hc_shuffle *shuffle) {
    const __m128i *from = (const __m128i *)shuffle->word_from;
    __m512i front = _mm512_cvtepu16_epi64(_mm_loadu_si128(from));
    __m512i back = _mm512_cvtepu16_epi64(_mm_loadu_si128(from + 1));
    const uint16_t *line = shuffle->line_from, *end = line + shuffle->lines;
    int width = shuffle->width;
    for (; width <= 8 && line < end; line++, out += width)
        _mm512_storeu_si512(out,
                            _mm512_permutexvar_epi64(front, _mm512_loadu_si512(moved + *line)));
    for (; line < end; line++, out += width) {
        __m512i low = _mm512_loadu_si512(moved + *line),
                high = _mm512_loadu_si512(moved + *line + 8);
        _mm512_storeu_si512(out, _mm512_permutex2var_epi64(low, front, high));
        _mm512_storeu_si512(out + 8, _mm512_permutex2var_epi64(low, back, high));
    }
}

static inline halves high_product(halves a, halves b) {
    return (halves)_mm512_mulhi_epu16((__m512i)a, (__m512i)b);
}

static inline halves least_of(halves a, halves b) {
    return (halves)_mm512_min_epu16((__m512i)a, (__m512i)b);
}

static inline bool any_above(halves a, halves b) {
    return _mm512_cmpgt_epu16_mask((__m512i)a, (__m512i)b) != 0;
}

static inline halves bits_to_lanes(uint32_t bits) {
    return (halves)_mm512_maskz_set1_epi16(bits, 1);
}

static inline uint32_t count_equal(const uint8_t *values, uint8_t value) {
    return (uint32_t)__builtin_popcountll(
        _mm512_cmpeq_epi8_mask(_mm512_loadu_si512(values), _mm512_set1_epi8((char)value)));
}

static uint64_t differences(const uint8_t *a, const uint8_t *b, int n) {
    return _bzhi_u64(_mm512_cmpneq_epi8_mask(_mm512_loadu_si512(a), _mm512_loadu_si512(b)),
                     (unsigned)n);
}

#include "search/common/syndromes/kernels_body.h"
