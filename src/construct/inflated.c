/* Inflated Hamming codes, for R = 1 and n = p+1. Each symbol of GF(p) stands for a block of the
 * alphabet, so each word of the Hamming code stands for a box. In the box, take the words whose
 * symbol on a shortest side is the sum of the others modulo that side: any n-1 coordinates then
 * show every pattern, and a word outside the box in one coordinate is still within distance 1.
 *
 * Equal blocks give Blokhuis and Lam's product. Here the block of 0 may differ from the rest,
 * which gives the sizes that Kéri's tables credit to adjoint codes. */
#include "construct/family.h"

__extension__ typedef __int128 wide;

typedef struct blocks {
    int p, zero, other; /* the sizes of the block of 0 and of each other block */
} blocks;

/* The words in all boxes, by the MacWilliams identity: each non-zero dual word has weight p. */
static wide boxed_words(int p, int zero, int other) {
    wide q = zero + (p - 1) * other, all = q, dual = q * (p * p - 1);
    for (int i = 0; i < p; i++) {
        all *= q;
        dual *= zero - other;
    }
    return (all + dual) / (wide)(p * p);
}

/* A box gives its volume over its shortest side, which is the smaller block unless the codeword
 * avoids that block altogether. */
static uint64_t code_size(blocks split) {
    int p = split.p, small = HC_MIN(split.zero, split.other),
        large = HC_MAX(split.zero, split.other);
    wide avoiding = split.zero > split.other ? boxed_words(p, large, 0) : boxed_words(p, 0, large);
    return (uint64_t)((boxed_words(p, split.zero, split.other) - avoiding) / small +
                      avoiding / large);
}

static uint64_t choose_blocks(const hc_shape *shape, blocks *best) {
    int q = shape->q[0], p = shape->n - 1;
    uint64_t least = HC_NO_SIZE;
    if (shape->R != 1 || hc_shape_mixed(shape) || p > q || !hc_is_prime_power(p))
        return least;
    for (int other = 1; (p - 1) * other < q; other++) {
        blocks split = {p, q - (p - 1) * other, other};
        if (code_size(split) < least) {
            least = code_size(split);
            *best = split;
        }
    }
    return least;
}

static uint64_t inflated_size(const hc_shape *shape) {
    blocks unused;
    return choose_blocks(shape, &unused);
}

static hc_status fill_box(blocks split, const uint8_t *centre, const hc_run *run, hc_code *code,
                          hc_error *error) {
    int n = code->space.n, sides[HC_MAX_LENGTH] = {0}, shortest = 0;
    uint8_t corner[HC_MAX_LENGTH], offsets[HC_MAX_LENGTH] = {0};
    for (int i = 0; i < n; i++) {
        sides[i] = centre[i] ? split.other : split.zero;
        corner[i] = (uint8_t)(centre[i] ? split.zero + (centre[i] - 1) * split.other : 0);
        shortest = sides[i] < sides[shortest] ? i : shortest;
    }
    int modulus = sides[shortest];
    sides[shortest] = 1;
    for (int carried = 0; carried < n;) {
        int sum = 0;
        for (int i = 0; i < n; i++)
            sum += offsets[i];
        hc_word word = hc_word_pack(&code->space, corner) + hc_word_pack(&code->space, offsets);
        word += (hc_word)(sum % modulus) * code->space.stride[shortest];
        HC_TRY(hc_listing_add(code, word, run, error));
        for (carried = 0; carried < n && ++offsets[carried] == sides[carried]; carried++)
            offsets[carried] = 0;
    }
    return HC_OK;
}

static hc_status inflated_build(const hc_shape *shape, const hc_run *run, hc_code *code,
                                hc_error *error) {
    blocks split = {0};
    choose_blocks(shape, &split);
    hc_shape small = hc_shape_uniform(split.p, shape->n, 1);
    hc_code hamming = {.space = hc_shape_cell(&small).space};
    hc_status status = hc_hamming_family.build(&small, run, &hamming, error);
    for (size_t w = 0; w < hamming.size && status == HC_OK; w++) {
        uint8_t centre[HC_MAX_LENGTH];
        hc_word_unpack(&hamming.space, hamming.words[w], centre);
        status = fill_box(split, centre, run, code, error);
    }
    hc_code_clear(&hamming);
    return status;
}

const hc_family hc_inflated_family = {"inflated Hamming code", inflated_size, inflated_build};
