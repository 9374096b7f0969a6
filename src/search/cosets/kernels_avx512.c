#include "search/cosets/kernels.h"

#include <immintrin.h>
#include <stdbool.h>

#define KERNELS hc_coset_kernels_avx512
#define VECTOR_BYTES 64

typedef uint64_t words __attribute__((vector_size(VECTOR_BYTES)));
typedef uint16_t halves __attribute__((vector_size(VECTOR_BYTES), may_alias));

static inline words gather(const uint64_t *base, const int32_t *from) {
    return (words)_mm512_i32gather_epi64(_mm256_loadu_si256((const __m256i *)from), base, 8);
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

static uint64_t differences(const uint8_t *a, const uint8_t *b, int n) {
    return _bzhi_u64(_mm512_cmpneq_epi8_mask(_mm512_loadu_si512(a), _mm512_loadu_si512(b)),
                     (unsigned)n);
}

#include "search/cosets/kernels_body.h"
