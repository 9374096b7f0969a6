/* The row weighting of set_cover.h, for a sparse and symmetric problem: a weighted dominating set.
 *
 * Each vertex has a cost, and covers those on its list, itself among them. Scores are kept up to
 * date, so a step costs about the square of a list's length, however many vertices there are. */
#pragma once

#include "base/error.h"
#include "base/random.h"

#include <stddef.h>

typedef struct hc_vertex {
    uint64_t since;          /* the step that last added or dropped it */
    uint32_t weight, covers; /* as a row; and how many chosen vertices cover it */
    uint32_t coverers;       /* their numbers, summed, which names the one if there is one */
    uint32_t chosen_at, uncovered_at; /* its places on the two lists */
} hc_vertex;

typedef struct hc_sparse_cover {
    size_t count;
    const uint32_t *costs, *starts, *lists; /* list v is from starts[v] up to starts[v + 1] */
    size_t budget, cost;
    hc_random random;
    uint64_t steps, work;

    hc_vertex *vertices;
    /* The weight that adding the vertex would cover, or that dropping it would uncover. */
    int64_t *scores;
    uint32_t *chosen, *uncovered;
    size_t chosen_count, uncovered_count;
} hc_sparse_cover;

/* The caller has set the first members, up to `random`. Clear it also after a failure. */
hc_status hc_sparse_cover_init(hc_sparse_cover *cover, hc_error *error);
void hc_sparse_cover_clear(hc_sparse_cover *cover);

/* The vertex is not chosen yet. */
void hc_sparse_cover_add(hc_sparse_cover *cover, uint32_t vertex);

/* Takes in added vertices and a lower budget. */
void hc_sparse_cover_settle(hc_sparse_cover *cover);

/* Needs an uncovered vertex. False if nothing within the budget covers the one that it tried. */
bool hc_sparse_cover_step(hc_sparse_cover *cover);
