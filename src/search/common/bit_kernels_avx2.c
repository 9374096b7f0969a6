#include <immintrin.h>
#include <stdint.h>

typedef uint64_t bits __attribute__((vector_size(32), may_alias));
typedef int16_t shorts __attribute__((vector_size(32), may_alias, aligned(2)));

static inline bits add_pair(bits *plane, bits a, bits b) {
    bits carry = (*plane & (a ^ b)) | (a & b);
    *plane ^= a ^ b;
    return carry;
}

static inline uint64_t signs(shorts value) {
    __m256i both = (__m256i)value;
    __m128i bytes =
        _mm_packs_epi16(_mm256_castsi256_si128(both), _mm256_extracti128_si256(both, 1));
    return (uint32_t)_mm_movemask_epi8(bytes);
}

#define KERNELS hc_bit_kernels_avx2
#include "search/common/bit_kernels_body.h"
