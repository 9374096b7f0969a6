/* The local search at one size (Marosi, section 4.1).
 *
 * A step picks a hole at random, the focus, and finds the best move among the codewords nearest to
 * it. Those that have just moved are tabu. A style decides the rest. */
#pragma once

#include "base/random.h"
#include "base/real.h"
#include "search/focused/evaluate.h"

enum { HC_MOST_TENURE = 2 };

typedef struct hc_style {
    /* A move that loses x times the usual loss is made with a chance of about hc_exp(-x / this).
     * With 0 it is always made. */
    double temperature;
    int tenure;    /* steps for which a moved codeword is tabu */
    bool wide;     /* try every move that covers some hole, not only those towards the focus */
    bool weighted; /* after each step, every hole gets heavier */
} hc_style;

typedef struct hc_walk {
    hc_random random;
    uint64_t steps, moves, candidates, probes;
    hc_word
        probed_to; /* each stretch goes on from the last, so that all of them take linear time */
    double usual_loss;            /* a running mean over the best moves that lose */
    size_t moved[HC_MOST_TENURE]; /* in the last steps, newest first */
} hc_walk;

void hc_walk_init(hc_walk *walk, uint64_t seed);

/* Looks for a hole in the counts. False if a long stretch of them showed none. */
bool hc_walk_probe(hc_walk *walk, hc_counted_code *coverage, hc_fields *hole);

/* There must be a hole. */
hc_fields hc_walk_pick_hole(hc_walk *walk, hc_counted_code *coverage);

/* The place of the codeword that owns the least weight; in a very large code, of a sample. */
size_t hc_walk_least_useful(hc_walk *walk, hc_counted_code *coverage);

/* Both need a hole and a codeword, and count as a step. A kick moves the least useful codeword
 * onto a hole. */
void hc_walk_step(hc_walk *walk, hc_counted_code *coverage, const hc_style *style);
void hc_walk_kick(hc_walk *walk, hc_counted_code *coverage);
