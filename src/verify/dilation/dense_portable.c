/* The portable kernels, on the compiler's 16-byte vectors. On 64-bit ARM those are NEON's. */
#include <stdbool.h>
#include <stdint.h>

typedef uint64_t lane __attribute__((vector_size(16), may_alias));

static inline bool lane_full(lane bits) {
    return (bits[0] & bits[1]) == UINT64_MAX;
}

#define DENSE_KERNELS hc_dense_portable
#include "verify/dilation/dense.h"
