#include <immintrin.h>
#include <stdbool.h>

typedef __m256i lane;

static inline bool lane_full(lane bits) {
    return _mm256_testc_si256(bits, _mm256_set1_epi64x(-1));
}

#define DENSE_KERNELS hc_dense_avx2
#include "verify/dilation/dense.h"
