#include <stdint.h>

typedef uint64_t bits __attribute__((vector_size(32), may_alias));

static inline bits parity(bits a, bits b, bits c) {
    return a ^ (b ^ c);
}

static inline bits majority(bits a, bits b, bits c) {
    return (a & (b ^ c)) | (b & c);
}

#define KERNELS hc_orbit_kernels_avx2
#include "search/orbits/kernels_body.h"
