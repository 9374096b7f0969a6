/* Blockwise direct sums: L more coordinates over GF(q), and one more error.
 *
 * For L = q^m, number the new coordinates by the vectors v of GF(q)^m, and let B_c be the words y
 * with sum y_v = 0 and sum y_v v = c. A word of the first sum 0 lies in one B_c and is within 2 of
 * the others; any other word is within 1 of them all. Now give each word of a code C of radius R
 * one of L colours. The union of the C_c x B_c has radius R + 1 if every word at distance R from C
 * is within R + 1 of every colour. Östergård calls such a code strongly seminormal. */
#pragma once

#include "code/listing.h"
#include "space/shape.h"

typedef struct hc_blockwise {
    int q, m, length;
    hc_shape base;
    uint64_t factor; /* the size of each B_c */
} hc_blockwise;

enum { HC_MAX_BLOCKWISE = 16 };

/* The ways to make a cell so, and returns how many there are. */
int hc_blockwise_list(const hc_shape *shape, hc_blockwise ways[HC_MAX_BLOCKWISE]);

/* Whether a base of so many words is small enough to be coloured. */
bool hc_blockwise_fits(const hc_blockwise *way, uint64_t size);

/* Colours the base by a local search, and adds words to it where that falls short. So the result
 * always covers. `to` is empty, and has the space of the cell. */
hc_status hc_blockwise_build(const hc_blockwise *way, const hc_code *base, uint64_t seed,
                             const hc_run *run, hc_code *to, hc_error *error);
