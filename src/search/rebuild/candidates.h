/* The leading candidates for the next codeword. Their gains are corrected as holes are filled, so
 * that one transform serves many placements: exactly, or from a sample if the holes are many. */
#pragma once

#include "search/rebuild/ascent.h"
#include "transform/ball.h"

typedef struct hc_candidate_list {
    hc_word_list words;
    uint32_t *gains;
    uint32_t least_gain; /* a candidate that gains less, or nothing, is dropped */
    bool estimated;      /* whether a sample has corrected the gains */
    hc_word_list filled; /* scratch */
} hc_candidate_list;

double hc_candidate_list_bytes(const hc_space *space, size_t capacity);
bool hc_candidate_list_init(hc_candidate_list *candidates, const hc_space *space, size_t capacity,
                            hc_vector_path path);
void hc_candidate_list_clear(hc_candidate_list *candidates);

/* Empties it. */
void hc_candidate_list_reset(hc_candidate_list *candidates, uint32_t least_gain);

/* Does nothing if it is full. */
void hc_candidate_list_add(hc_candidate_list *candidates, hc_scored_word maximum);

/* The list must not be empty. */
hc_scored_word hc_candidate_list_best(const hc_candidate_list *candidates);

void hc_candidate_list_revise_best(hc_candidate_list *candidates, uint32_t gain);

/* Takes account of the holes that a new codeword has filled. Returns the work. */
double hc_candidate_list_correct(hc_candidate_list *candidates, int R, const uint8_t *codeword,
                                 const hc_ball_report *filled);

/* The typical work of that, per candidate. */
double hc_candidate_list_candidate_work(const hc_space *space, double filled);
