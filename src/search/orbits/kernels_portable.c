#include <stdint.h>

typedef uint64_t bits __attribute__((vector_size(16), may_alias));

static inline bits add_pair(bits *plane, bits a, bits b) {
    bits carry = (*plane & (a ^ b)) | (a & b);
    *plane ^= a ^ b;
    return carry;
}

#define KERNELS hc_orbit_kernels_portable
#include "search/orbits/kernels_body.h"
