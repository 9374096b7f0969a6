/* The portable kernels, on the compiler's generic 16-byte vectors. */
#include "search/common/syndromes/kernels.h"

#include <stdbool.h>

#define KERNELS hc_coset_kernels_portable
#define VECTOR_BYTES 16

typedef uint64_t words __attribute__((vector_size(VECTOR_BYTES)));
typedef uint16_t halves __attribute__((vector_size(VECTOR_BYTES), may_alias));

static inline halves high_product(halves a, halves b) {
    halves high;
    for (int j = 0; j < VECTOR_BYTES / 2; j++)
        high[j] = (uint16_t)((uint32_t)a[j] * b[j] >> 16);
    return high;
}

static inline halves least_of(halves a, halves b) {
    return b ^ ((a ^ b) & (halves)(a < b));
}

static inline bool any_above(halves a, halves b) {
    words above = (words)(a > b);
    return (above[0] | above[1]) != 0;
}

static inline halves bits_to_lanes(uint32_t bits) {
    return (halves)(((halves){1, 2, 4, 8, 16, 32, 64, 128} & (uint16_t)bits) != 0) & 1;
}

static inline uint32_t count_equal(const uint8_t *values, uint8_t value) {
    typedef uint8_t octets __attribute__((vector_size(VECTOR_BYTES), aligned(1), may_alias));
    words equal = (words)((*(const octets *)values == value) & 1);
    return (uint32_t)((equal[0] + equal[1]) * (UINT64_MAX / UINT8_MAX) >> 56); /* sums the bytes */
}

static uint64_t differences(const uint8_t *a, const uint8_t *b, int n) {
    uint64_t mask = 0;
    for (int i = 0; i < n; i++)
        mask |= (uint64_t)(a[i] != b[i]) << i;
    return mask;
}

#include "search/common/syndromes/kernels_body.h"
