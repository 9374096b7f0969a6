#include "construct/inflated.h"

#include "construct/family.h"

#include <stdio.h>
#include <string.h>

extern const char hc_embedded_inflated_tsv[];

/* The volume of the boxes that have no side below `least`, summed by syndromes. The columns of the
 * Hamming code are (1, 1), ..., (1, p - 1), and then the unit vectors. */
static uint64_t boxed_words(const hc_inflation *blocks, const hc_ring *field, int least) {
    enum { MOST = HC_MAX_INFLATED_FIELD };
    int p = blocks->p;
    uint64_t sums[MOST][MOST] = {{1}}, total = 0;
    for (int i = 0; i < p - 1; i++) {
        uint64_t next[MOST][MOST] = {{0}};
        for (int x = 0; x < p; x++)
            for (int a = 0; a < p && blocks->sides[i][x] >= least; a++)
                for (int b = 0; b < p; b++)
                    next[field->add[a][x]][field->add[b][field->multiply[x][i + 1]]] +=
                        sums[a][b] * blocks->sides[i][x];
        memcpy(sums, next, sizeof sums);
    }
    for (int a = 0; a < p; a++)
        for (int b = 0; b < p; b++) {
            uint8_t first = blocks->sides[p - 1][field->negative[a]];
            uint8_t second = blocks->sides[p][field->negative[b]];
            total += HC_MIN(first, second) >= least ? sums[a][b] * first * second : 0;
        }
    return total;
}

/* A box gives its volume over its shortest side. */
uint64_t hc_inflation_size(const hc_inflation *blocks, const hc_ring *field) {
    int side = HC_MAX_ALPHABET;
    for (int i = 0; i <= blocks->p; i++)
        for (int x = 0; x < blocks->p; x++)
            side = HC_MIN(side, blocks->sides[i][x]);
    uint64_t size = 0;
    for (uint64_t left = boxed_words(blocks, field, side); left > 0; side++) {
        uint64_t longer = boxed_words(blocks, field, side + 1);
        size += (left - longer) / (uint64_t)side;
        left = longer;
    }
    return size;
}

/* Those of data/inflated.tsv, or else blocks as equal as they can be. */
static uint64_t choose_blocks(const hc_shape *shape, hc_inflation *blocks) {
    int q = shape->q[0], p = blocks->p = shape->n - 1;
    hc_ring field;
    if (shape->R != 1 || hc_shape_mixed(shape) || p > HC_MIN(q, HC_MAX_INFLATED_FIELD) ||
        !hc_is_prime_power(p))
        return HC_NO_SIZE;
    static const char symbols[] = HC_SYMBOLS;
    char start[32];
    int length = snprintf(start, sizeof start, "\n%d\t%d\t", q, shape->n);
    const char *row = strstr(hc_embedded_inflated_tsv, start);
    for (int i = 0; i <= p; i++)
        for (int x = 0; x < p; x++)
            blocks->sides[i][x] =
                (uint8_t)(row ? strchr(symbols, row[length + i * (p + 1) + x]) - symbols
                              : q / p + (q % p == 1 ? x == 0 : x >= p - q % p));
    hc_ring_init_field(&field, p);
    return hc_inflation_size(blocks, &field);
}

static uint64_t inflated_size(const hc_shape *shape) {
    hc_inflation unused;
    return choose_blocks(shape, &unused);
}

static hc_status fill_box(const hc_inflation *split, const uint8_t *centre, const hc_run *run,
                          hc_code *code, hc_error *error) {
    int n = code->space.n, sides[HC_MAX_LENGTH] = {0}, shortest = 0;
    uint8_t corner[HC_MAX_LENGTH], offsets[HC_MAX_LENGTH] = {0};
    for (int i = 0; i < n; i++) {
        sides[i] = split->sides[i][centre[i]];
        corner[i] = 0;
        for (int symbol = 0; symbol < centre[i]; symbol++)
            corner[i] += split->sides[i][symbol];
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
    hc_inflation split = {0};
    choose_blocks(shape, &split);
    hc_shape small = hc_shape_uniform(split.p, shape->n, 1);
    hc_code hamming = {.space = hc_shape_cell(&small).space};
    hc_status status = hc_hamming_family.build(&small, run, &hamming, error);
    for (size_t w = 0; w < hamming.size && status == HC_OK; w++) {
        uint8_t centre[HC_MAX_LENGTH];
        hc_word_unpack(&hamming.space, hamming.words[w], centre);
        status = fill_box(&split, centre, run, code, error);
    }
    hc_code_clear(&hamming);
    return status;
}

const hc_family hc_inflated_family = {"inflated Hamming code", inflated_size, inflated_build};
