#include <immintrin.h>
#include <stdbool.h>

typedef __m512i lane;

static inline bool lane_full(lane bits) {
    return _mm512_cmpneq_epi64_mask(bits, _mm512_set1_epi64(-1)) == 0;
}

#define DENSE_KERNELS hc_dense_avx512
#include "verify/dilation/dense.h"
