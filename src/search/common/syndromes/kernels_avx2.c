#include "search/common/syndromes/kernels.h"

#include <immintrin.h>
#include <stdbool.h>

#define KERNELS hc_coset_kernels_avx2
#define VECTOR_BYTES 32

typedef uint64_t words __attribute__((vector_size(VECTOR_BYTES)));
typedef uint16_t halves __attribute__((vector_size(VECTOR_BYTES), may_alias));

static inline halves high_product(halves a, halves b) {
    return (halves)_mm256_mulhi_epu16((__m256i)a, (__m256i)b);
}

static inline halves least_of(halves a, halves b) {
    return (halves)_mm256_min_epu16((__m256i)a, (__m256i)b);
}

static inline bool any_above(halves a, halves b) {
    return _mm256_movemask_epi8((__m256i)(a > b)) != 0;
}

static inline halves bits_to_lanes(uint32_t bits) {
    halves each = {1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
    return least_of(each & (uint16_t)bits, (halves){0} + 1);
}

static inline uint32_t count_equal(const uint8_t *values, uint8_t value) {
    __m256i same = _mm256_cmpeq_epi8(_mm256_loadu_si256((const __m256i *)values),
                                     _mm256_set1_epi8((char)value));
    return (uint32_t)__builtin_popcount((uint32_t)_mm256_movemask_epi8(same));
}

static uint64_t differences(const uint8_t *a, const uint8_t *b, int n) {
    uint64_t equal = 0;
    for (int i = 0; i < n; i += VECTOR_BYTES) {
        __m256i same = _mm256_cmpeq_epi8(_mm256_loadu_si256((const __m256i *)(a + i)),
                                         _mm256_loadu_si256((const __m256i *)(b + i)));
        equal |= (uint64_t)(uint32_t)_mm256_movemask_epi8(same) << i;
    }
    return _bzhi_u64(~equal, (unsigned)n);
}

#include "search/common/syndromes/kernels_body.h"
