/* The inner loops of the coset search. kernels_body.h states each once, over a few operations on
 * vectors that every path supplies. All are in integers, so all paths give the same results. */
#pragma once

#include "algebra/addition.h"
#include "base/vector.h"

#include <stddef.h>
#include <stdint.h>

enum {
    HC_MAX_ROTATIONS = 6,
    HC_MAX_SPAN = 17, /* generators */

    HC_MAX_RUN = 512,
    HC_WIDEST_LINE = 16,   /* that vectors can permute */
    HC_RESIDUE_LANES = 32, /* residues in a row */
    HC_MAX_RADIX = 32,     /* the largest cyclic factor of a syndrome group */
    HC_PLANE_STEP = 8      /* planes are padded to a multiple of this many words */
};

/* x becomes (x << up & raised) | (x >> down & wrapped). */
typedef struct hc_rotation {
    uint64_t raised, wrapped;
    int up, down;
} hc_rotation;

/* Word j of line i of the result is word line_from[i] + word_from[j] of the source, rotated. */
typedef struct hc_shuffle {
    int lines, width, rotations;
    hc_rotation rotation[HC_MAX_ROTATIONS];
    uint16_t word_from[HC_MAX_RADIX], line_from[HC_MAX_RUN / 2];
} hc_shuffle;

typedef void hc_block_kernel(uint64_t *out, const uint64_t *kept, const uint64_t *moved,
                             const hc_shuffle *shuffle);

/* Residues modulo a prime below 2^15, each from 0 to prime - 1. */
typedef struct hc_residues {
    _Alignas(64) uint16_t lane[HC_RESIDUE_LANES];
} hc_residues;

/* A constant factor with its quotient floor(value * 2^16 / prime), for Shoup's multiplication. */
typedef struct hc_factor {
    uint16_t value, quotient;
} hc_factor;

/* The Fourier transform of one cyclic factor. With w a root of unity of order `radix`, even[j] is
 * (w^j + w^-j) / 2 and odd[j] is (w^j - w^-j) / 2. */
typedef struct hc_axis {
    int radix;
    hc_factor even[HC_MAX_RADIX], odd[HC_MAX_RADIX];
} hc_axis;

/* The words that some generators span, listed with the first counting fastest. */
typedef struct hc_listed_span {
    size_t words;
    int generators;
    uint8_t order[HC_MAX_SPAN];
} hc_listed_span;

/* The digits of the generators in one coordinate. */
typedef struct hc_listed_column {
    uint8_t digits, modulus[HC_MAX_SYMBOL_DIGITS], step[HC_MAX_SYMBOL_DIGITS][HC_MAX_SPAN];
} hc_listed_column;

typedef struct hc_coset_kernels {
    hc_block_kernel *join;   /* out = kept | shuffled */
    hc_block_kernel *strike; /* out = kept & ~shuffled */
    uint32_t (*count)(const uint64_t *set, size_t words);

    /* Takes one coordinate, with its old marks, out of the weights and puts it in anew. All three
     * tables are written up to a vector too far. */
    void (*reweigh)(uint8_t *weights, uint8_t *nonzero, uint8_t *scratch,
                    const hc_listed_span *span, const hc_listed_column *column);
    /* How many of the values are 0, 1, ..., top. */
    void (*histogram)(uint32_t *counts, int top, const uint8_t *values, size_t length);

    /* Transforms `count` rows along the axis whose steps are `stride` rows apart. */
    void (*transform)(hc_residues *rows, size_t count, size_t stride, const hc_axis *axis,
                      uint16_t prime);
    /* rows = rows * factors / 2^16, where prime * inverse = 1 modulo 2^16. */
    void (*multiply)(hc_residues *rows, const hc_residues *factors, size_t count, uint16_t prime,
                     uint16_t inverse);
    void (*transpose)(hc_residues *out, const hc_residues *in); /* HC_RESIDUE_LANES rows */
    /* Lane j of row i is bit j of masks[i]. */
    void (*spread)(hc_residues *rows, const uint32_t *masks, size_t count);
    /* The first row from `first` on with a lane above `floor`, or `count`. */
    size_t (*find_above)(const hc_residues *rows, size_t first, size_t count, uint16_t floor);

    /* Marks the bits that are set in at least `least` of the planes. */
    void (*threshold)(uint64_t *out, const uint64_t *const *planes, int count, int least,
                      size_t words);
    /* The mask of the first n places where two strings differ. It may read 64 bytes of each. */
    uint64_t (*differences)(const uint8_t *a, const uint8_t *b, int n);
} hc_coset_kernels;

extern const hc_coset_kernels hc_coset_kernels_portable, hc_coset_kernels_avx2,
    hc_coset_kernels_avx512;

static inline const hc_coset_kernels *hc_coset_kernels_for(hc_vector_path path) {
    return HC_VECTOR_PICK(path, &hc_coset_kernels_portable, &hc_coset_kernels_avx2,
                          &hc_coset_kernels_avx512);
}
