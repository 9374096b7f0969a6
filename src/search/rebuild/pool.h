/* The leading candidates for the next codeword. Their gains are corrected as holes are filled, so
 * that one transform serves many placements: exactly, or from a sample if the holes are many. */
#pragma once

#include "search/rebuild/ascent.h"
#include "transform/ball.h"

typedef struct hc_pool {
    hc_word_list words;
    uint32_t *gains;
    uint32_t floor;      /* a candidate that gains less, or nothing, is dropped */
    bool estimated;      /* whether a sample has corrected the gains */
    hc_word_list filled; /* scratch */
} hc_pool;

double hc_pool_bytes(const hc_space *space, size_t capacity);
bool hc_pool_init(hc_pool *pool, const hc_space *space, size_t capacity, hc_vector_path path);
void hc_pool_clear(hc_pool *pool);

/* Empties it. */
void hc_pool_reset(hc_pool *pool, uint32_t floor);

/* Does nothing if it is full. */
void hc_pool_add(hc_pool *pool, hc_peak peak);

/* The pool must not be empty. */
hc_peak hc_pool_best(const hc_pool *pool);

void hc_pool_revise_best(hc_pool *pool, uint32_t gain);

/* Takes account of the holes that a new codeword has filled. Returns the work. */
double hc_pool_correct(hc_pool *pool, int R, const uint8_t *codeword, const hc_report *filled);

/* The typical work of that, per candidate. */
double hc_pool_candidate_work(const hc_space *space, double filled);
