/* A ball as a product. The axes fall into three parts, and each part lists its offsets by their
 * distance from the centre's symbols there. A word of the ball is a sum of one offset from each,
 * with distances that add up to at most R. The last part is a row of neighbours in memory. */
#pragma once

#include "transform/kernels.h"

enum { HC_BALL_TOP, HC_BALL_MIDDLE, HC_BALL_LAST, HC_BALL_PARTS };

typedef struct hc_ball_part {
    int first_axis, end_axis;
    size_t start[HC_GRADES + 1]; /* of the offsets at each distance, up to R + 1 */
    uint64_t *offsets;
} hc_ball_part;

typedef struct hc_ball {
    hc_cell cell; /* with R at most n */
    hc_ball_part parts[HC_BALL_PARTS];
    size_t row_length;
    uint8_t distance[HC_BALL_ROW]; /* of each word of a row, then 255 */
    uint64_t size, rows;
} hc_ball;

/* Sets everything but the offsets, without allocating. */
void hc_ball_plan(hc_ball *ball, const hc_cell *cell);

size_t hc_ball_offsets(const hc_ball *ball);

/* The offsets of all three parts form one array. */
bool hc_ball_init(hc_ball *ball, const hc_cell *cell);
void hc_ball_clear(hc_ball *ball);

void hc_ball_set_centre(hc_ball *ball, hc_word centre);

/* Words reported by a walk. All are counted. Those in the sample are listed, in no fixed order,
 * unless they exceed the capacity. */
typedef struct hc_ball_report {
    hc_word *words;
    size_t capacity;
    uint64_t scale; /* the sample is of one word in so many */
    uint64_t count, sampled;
} hc_ball_report;

/* A word is in a sample if its hc_mix is at most this. So a sample contains the thinner ones. */
static inline uint64_t hc_sample_limit(uint64_t scale) {
    return UINT64_MAX / scale;
}
