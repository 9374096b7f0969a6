/* The portable kernels, on the compiler's 16-byte vectors. On 64-bit ARM those are NEON's. */
#include <math.h>
#include <string.h>

typedef double lanes __attribute__((vector_size(16)));

static inline lanes load_lanes(const double *from) {
    lanes value;
    memcpy(&value, from, sizeof value);
    return value;
}

static inline void store_lanes(double *to, lanes value) {
    memcpy(to, &value, sizeof value);
}

#ifdef __aarch64__
#include <arm_neon.h>
#define FMA(a, b, c) vfmaq_f64(c, a, b)
#else
static inline lanes fma_lanes(lanes a, lanes b, lanes c) {
    return (lanes){fma(a[0], b[0], c[0]), fma(a[1], b[1], c[1])};
}
#define FMA fma_lanes
#endif

#define WIDTH 2
#define LOAD load_lanes
#define STORE store_lanes
#define SPREAD(value) ((lanes){value, value})
#define GRAM_ROWS 4
#define KERNELS hc_kernels_portable

#include "solver/kernels_body.h"
