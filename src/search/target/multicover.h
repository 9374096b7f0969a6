/* A code with what it meets of a target, as a weighted set multicover.
 *
 * A *hole* is a word with fewer codewords in its ball than it demands. The *gain* of a word is the
 * weight of the holes in its ball. The *loss* of a codeword is the weight of the words in its ball
 * that have no codeword to spare. Both are kept exact through every change. */
#pragma once

#include "code/code.h"
#include "search/target/balls.h"
#include "space/target.h"

typedef struct hc_demand {
    uint32_t weight, hole_place;
    uint32_t owners;                 /* the exclusive or of the codewords in the ball */
    uint32_t count : 24, demand : 8; /* without a demand, the count is just some number above 0 */
} hc_demand;

typedef struct hc_multicover {
    const hc_balls *balls;
    hc_demand *words;
    int64_t *gains;
    uint32_t *places; /* by word: its place in the code, plus 1; or 0 */
    uint32_t *holes;
    size_t hole_count;
    int64_t hole_weight;

    uint32_t *code;
    int64_t *losses; /* by place */
    size_t size;

    uint32_t *ball, *inner_ball; /* scratch */
    uint32_t *relieved;          /* some codewords whose loss fell in the last addition */
    size_t relieved_count;
    uint64_t *rim; /* by place in a ball: the coordinates that differ, if they are R */
    uint64_t work; /* words visited */
} hc_multicover;

/* With the untouched end of `code` and `losses` left out. */
enum { HC_MULTICOVER_BYTES_PER_WORD = 32 };

/* These two return false without memory. The second starts from distinct words and the target's
 * weights if `weighted`, and else from weights of 1. */
bool hc_multicover_init(hc_multicover *self, const hc_balls *balls);
bool hc_multicover_load(hc_multicover *self, const hc_target *target, bool weighted,
                        const hc_code *code);
void hc_multicover_clear(hc_multicover *self);

/* Removal puts the last codeword in the freed place. */
void hc_multicover_add(hc_multicover *self, uint32_t word);
void hc_multicover_remove(hc_multicover *self, uint32_t word);

/* Adds 1 to the weight of a hole. */
void hc_multicover_raise(hc_multicover *self, uint32_t hole);

/* For each coordinate, the weight that becomes holes if the codeword changes there. */
void hc_multicover_move_losses(hc_multicover *self, uint32_t word, int64_t *losses);
