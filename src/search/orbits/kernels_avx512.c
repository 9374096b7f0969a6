#include <immintrin.h>
#include <stdint.h>

typedef uint64_t bits __attribute__((vector_size(64), may_alias));

static inline bits parity(bits a, bits b, bits c) {
    return (bits)_mm512_ternarylogic_epi64((__m512i)a, (__m512i)b, (__m512i)c, 0x96);
}

static inline bits majority(bits a, bits b, bits c) {
    return (bits)_mm512_ternarylogic_epi64((__m512i)a, (__m512i)b, (__m512i)c, 0xe8);
}

#define KERNELS hc_orbit_kernels_avx512
#include "search/orbits/kernels_body.h"
