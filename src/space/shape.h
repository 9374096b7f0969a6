/* A cell up to the order of its coordinates, which no bound depends on. */
#pragma once

#include "space/space.h"

/* The alphabets descend and are followed by zeros, and R <= n, so equal cells have equal bytes. */
typedef struct hc_shape {
    uint8_t n, R;
    uint8_t q[HC_MAX_LENGTH];
} hc_shape;

typedef enum hc_side { HC_LOWER, HC_UPPER, HC_SIDES } hc_side;

hc_shape hc_shape_of(const hc_cell *cell);
hc_shape hc_shape_uniform(int q, int n, int R);

/* The n coordinates from `first` on, with radius R <= n. */
hc_shape hc_shape_part(const hc_shape *shape, int first, int n, int R);

/* The shape must be within the limits of a space. */
hc_cell hc_shape_cell(const hc_shape *shape);
const char *hc_shape_name(const hc_shape *shape, char name[HC_NAME_SIZE]);

bool hc_shape_equal(const hc_shape *a, const hc_shape *b);

/* Uniform shapes first, then by alphabets, length and radius. */
int hc_shape_compare(const hc_shape *a, const hc_shape *b);

static inline bool hc_shape_mixed(const hc_shape *shape) {
    return shape->q[0] != shape->q[shape->n - 1];
}

/* Whether the best code is the whole space or one word. */
static inline bool hc_shape_trivial(const hc_shape *shape) {
    return shape->R == 0 || shape->R == shape->n;
}

/* The greatest length of a space over q symbols. */
int hc_longest_length(int q);

/* "lower" or "upper". */
const char *hc_side_name(hc_side side);

/* Whether a is a stronger bound than b. */
static inline bool hc_side_better(hc_side side, uint64_t a, uint64_t b) {
    return side == HC_LOWER ? a > b : a < b;
}
