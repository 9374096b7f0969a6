/* The syndromes within a growing radius of a union of cosets, as a bitmap.
 *
 * A step is the syndrome of a word of weight one. The steps are closed under negation, so s is
 * within r + 1 exactly if s, or s plus some step, is within r. The digits of a syndrome are dealt
 * into three parts, which give its row, its 64-bit lane in the row, and its bit in the lane. */
#pragma once

#include "algebra/coset_code.h"

enum { HC_MAX_ROW_DIGITS = 30, HC_MAX_ROW_LANES = 256 };

typedef enum hc_syndrome_part {
    HC_PART_BIT,
    HC_PART_LANE,
    HC_PART_ROW,
    HC_SYNDROME_PARTS
} hc_syndrome_part;

typedef struct hc_syndrome_layout {
    size_t size[HC_SYNDROME_PARTS], digits[HC_SYNDROME_PARTS];
    uint8_t digit[HC_SYNDROME_PARTS][HC_MAX_RANK];   /* which check, from the least significant */
    uint8_t modulus[HC_SYNDROME_PARTS][HC_MAX_RANK]; /* and its order */
} hc_syndrome_layout;

typedef struct hc_syndrome_step {
    uint8_t bit, lane, row[HC_MAX_ROW_DIGITS];
} hc_syndrome_step;

typedef struct hc_reach {
    const hc_coset_code *code;
    hc_syndrome_layout layout;
    hc_syndrome_step *steps; /* distinct, sorted by bit */
    size_t step_count;
    uint8_t *lane_sums;
    uint64_t *bitmap, *spare_bitmap;
    uint16_t *filled, *spare_filled; /* bits set in each row */
    int radius;
    uint64_t covered, total;
} hc_reach;

/* Starts at radius 0. Clear it also after a failure. */
hc_status hc_reach_init(hc_reach *reach, const hc_coset_code *code, const hc_run *run,
                        hc_error *error);
void hc_reach_clear(hc_reach *reach);

hc_status hc_reach_grow(hc_reach *reach, const hc_run *run, hc_error *error);

/* Finds the digits of a word in the next coset that is not covered. `cursor` starts at 0. */
bool hc_reach_next_hole(const hc_reach *reach, uint64_t *cursor, uint8_t *digits);

/* About how many processor cycles it takes to grow until all is covered. Infinity if there are too
 * many syndromes for the limit or the memory. */
double hc_reach_cost(const hc_coset_code *code, const hc_run *run);
