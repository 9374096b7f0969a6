/* The balls of a space of fewer than 2^32 words: listed one by one, or summed all at once. */
#pragma once

#include "space/space.h"

#include <stddef.h>

/* A word is a beginning plus an ending, and each has a table of its neighbours, nearest first. */
typedef struct hc_balls {
    hc_cell cell;     /* R is at most n */
    uint32_t endings; /* their number */
    size_t size;      /* of a ball */
    struct hc_neighbours {
        uint32_t *words;
        size_t within[HC_MAX_LENGTH + 1]; /* how many of a word's neighbours, by distance */
    } beginning, ending;
} hc_balls;

/* False without memory. Clear it either way. */
bool hc_balls_init(hc_balls *balls, const hc_cell *cell);
void hc_balls_clear(hc_balls *balls);

/* Writes balls->size words. Which coordinates the k-th changes does not depend on the centre. */
void hc_balls_list(const hc_balls *balls, uint32_t centre, uint32_t *list);

/* sums[x] becomes the sum of the values in the ball of x. False without memory. */
bool hc_balls_sum(const hc_balls *balls, const int64_t *values, int64_t *sums);
