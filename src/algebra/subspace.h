/* A subspace of a module whose rings are all fields, kept in reduced echelon form as it grows.
 *
 * A vector that is reduced by it is zero at the pivots. What it has at the other places is its
 * syndrome, and it is the one such word of its coset. */
#pragma once

#include "algebra/module.h"

/* Starts zeroed. Each row lies in one part. */
typedef struct hc_subspace {
    int dimension;
    uint64_t pivots; /* as a set of places */
    uint8_t pivot[HC_MAX_PLACES];
    hc_tuple rows[HC_MAX_PLACES];
} hc_subspace;

static inline void hc_subspace_empty(hc_subspace *subspace) {
    subspace->dimension = 0;
    subspace->pivots = 0;
}

void hc_subspace_reduce(const hc_module *module, const hc_subspace *subspace, hc_tuple *vector);

/* Adds what the vector has in each part. False if that was there already. */
bool hc_subspace_insert(const hc_module *module, hc_subspace *subspace, hc_tuple vector);

uint64_t hc_subspace_size(const hc_module *module, const hc_subspace *subspace);

/* A linear map that keeps each part, by vectors and their images in echelon form. */
typedef struct hc_elimination {
    int rank;
    uint8_t pivot[HC_MAX_PLACES];
    hc_tuple images[HC_MAX_PLACES], sources[HC_MAX_PLACES];
} hc_elimination;

/* Finds the vectors of `from` that a map sends to zero. `images` are those of its rows. */
void hc_subspace_kernel(const hc_module *module, const hc_subspace *from, const hc_tuple *images,
                        hc_elimination *map, hc_subspace *kernel);

/* Adds the same vectors of the map to both, so that the image becomes zero if it can. */
void hc_elimination_reduce(const hc_module *module, const hc_elimination *map, hc_tuple *image,
                           hc_tuple *source);
