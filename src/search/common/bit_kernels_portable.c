#include <stdint.h>

typedef uint64_t bits __attribute__((vector_size(16), may_alias));
typedef int16_t shorts __attribute__((vector_size(16), may_alias, aligned(2)));

static inline bits add_pair(bits *plane, bits a, bits b) {
    bits carry = (*plane & (a ^ b)) | (a & b);
    *plane ^= a ^ b;
    return carry;
}

static inline uint64_t signs(shorts value) {
    uint64_t mask = 0;
    for (int lane = 0; lane < 8; lane++)
        mask |= (uint64_t)(value[lane] < 0) << lane;
    return mask;
}

#define KERNELS hc_bit_kernels_portable
#include "search/common/bit_kernels_body.h"
