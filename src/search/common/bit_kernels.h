/* The bit-parallel kernels of the searches on orbits. Each works on blocks of 512 words or columns,
 * one bit for each, and counts with carry-save adders. */
#pragma once

#include "base/vector.h"
#include "group/group.h"

enum { HC_BLOCK_LANES = 8, HC_BLOCK_BITS = 64 * HC_BLOCK_LANES };
enum { HC_KERNEL_MOST_RADIUS = 15, HC_GAIN_PLANES = 40 };

typedef struct hc_bit_block {
    _Alignas(64) uint64_t lanes[HC_BLOCK_LANES];
} hc_bit_block;

/* A weighted sum of rows. A row is listed once for each bit of its weight, the low bits first. */
typedef struct hc_row_sum {
    const hc_bit_block **rows;
    size_t ends[HC_GAIN_PLANES]; /* of each bit's part of the list */
    int planes;                  /* the sum of all the weights is below 2^planes */
    hc_bit_block *carries;       /* room for as many as there are distinct rows, and two more */
} hc_row_sum;

/* Words as lists of plane offsets, `stride` apart. That is a multiple of HC_LIST_CHUNK. */
enum { HC_LIST_CHUNK = 64 };

typedef struct hc_word_lists {
    hc_point *points;
    size_t count, stride;
} hc_word_lists;

/* Every ball in the space of the last few coordinates, as a bitmap. The first is the whole space;
 * then come `radii` for each centre. */
enum { HC_MOST_SUFFIX_BLOCKS = 3, HC_WHOLE_BALL = 0, HC_FIRST_BALL = 1 };

typedef struct hc_suffix_balls {
    int prefix_length, n, R, radii;
    size_t count, blocks; /* the suffixes, and the blocks of one bitmap */
    hc_bit_block *masks;
} hc_suffix_balls;

typedef struct hc_bit_kernels {
    /* Marks the words of a block that lie within R of any of `count` others, given as n lists. The
     * block has one plane a point, set for the words that lack it; a plane offset is in lanes. */
    void (*near)(const hc_bit_block *planes, const hc_point *const *others, size_t count, int n,
                 int R, hc_bit_block *marks);

    /* Marks the suffixes that a code misses after a prefix. List i of the code is coordinate i, and
     * list n numbers the ball of radius 0 around each suffix. Returns its work. */
    uint64_t (*missed_suffixes)(const hc_suffix_balls *balls, const hc_word_lists *code,
                                const hc_point *prefix, hc_bit_block *missed);

    /* For each lane of 64 columns, narrows `candidates` to those with the largest sum, and writes
     * that sum to `gains`. */
    void (*best_gains)(const hc_row_sum *sum, size_t blocks, hc_bit_block *candidates,
                       hc_bit_block *gains);

    /* Transposes one block of up to 64 rows, `stride` blocks apart: bit r of out[b].lanes[l] is
     * bit b of lane l of row r. */
    void (*transpose)(const hc_bit_block *rows, size_t stride, size_t count, hc_bit_block *out);

    /* `out` becomes the union of the listed rows, which lie `stride` blocks apart. */
    void (*unite)(const hc_bit_block *rows, size_t stride, const uint32_t *listed, size_t count,
                  size_t blocks, hc_bit_block *out);
} hc_bit_kernels;

extern const hc_bit_kernels hc_bit_kernels_portable, hc_bit_kernels_avx2, hc_bit_kernels_avx512;

static inline const hc_bit_kernels *hc_bit_kernels_of(hc_vector_path path) {
    return HC_VECTOR_PICK(path, &hc_bit_kernels_portable, &hc_bit_kernels_avx2,
                          &hc_bit_kernels_avx512);
}

/* About the nanoseconds of one call of `near`. */
static inline uint64_t hc_near_work(size_t count, int n) {
    return 30 + count * (size_t)n;
}
