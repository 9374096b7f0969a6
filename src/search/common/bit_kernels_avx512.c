#include <immintrin.h>
#include <stdint.h>

typedef uint64_t bits __attribute__((vector_size(64), may_alias));
typedef int16_t shorts __attribute__((vector_size(64), may_alias, aligned(2)));

/* The carry is taken from the sum, so that each instruction may overwrite one of the inputs. */
static inline bits add_pair(bits *plane, bits a, bits b) {
    __m512i before = (__m512i)*plane;
    __m512i sum = _mm512_ternarylogic_epi64((__m512i)b, (__m512i)a, before, 0x96);
    *plane = (bits)sum;
    return (bits)_mm512_ternarylogic_epi64((__m512i)a, before, sum, 0xd4);
}

static inline uint64_t signs(shorts value) {
    return _mm512_movepi16_mask((__m512i)value);
}

#define KERNELS hc_bit_kernels_avx512
#include "search/common/bit_kernels_body.h"
