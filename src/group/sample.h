/* Random groups of symmetries, and random relatives of a given one.
 *
 * Each function that takes `result` overwrites a group that is initialised on the space. */
#pragma once

#include "base/tuning.h"
#include "group/affine.h"
#include "group/listed.h"

typedef struct hc_sampler {
    hc_random random;
    const hc_tuning *tuning;
    uint64_t work; /* roughly nanoseconds, added up */
    /* If set, overgroups are made by affine symmetries, with these freedoms of affine.h. */
    const hc_module *fields;
    unsigned affine_freedoms;
} hc_sampler;

/* An abstract group that is likely to act on the space. HC_LIMIT says that the order of this draw
 * was not from `least` to `most`. */
hc_status hc_sample_abstract(hc_sampler *sampler, const hc_space *space, size_t least, size_t most,
                             hc_elements *abstract, hc_error *error);

/* The image of a random action of the abstract group on the space. */
hc_status hc_sample_action(hc_sampler *sampler, const hc_elements *abstract, hc_group *result,
                           hc_error *error);

/* The same abstract group, acting anew on one or two of its orbits of coordinates. */
hc_status hc_sample_changed_action(hc_sampler *sampler, const hc_listed *listed, hc_group *result,
                                   hc_error *error);

/* A subgroup of about this index, or of a larger one. */
hc_status hc_sample_subgroup(hc_sampler *sampler, const hc_listed *listed, size_t index,
                             hc_group *result, hc_error *error);

/* Adds a symmetry that normalises the group and multiplies its order by a prime of at most
 * `most_index`, such that every new element moves `least_moved` points or more. The result is
 * trivial if none turns up. */
hc_status hc_sample_overgroup(hc_sampler *sampler, const hc_listed *listed, size_t most_index,
                              int least_moved, hc_group *result, hc_error *error);

/* A uniform permutation of 0..count-1. */
static inline void hc_sample_permutation(hc_sampler *sampler, int count, hc_point *images) {
    for (int i = 0; i < count; i++) {
        int other = hc_random_int(&sampler->random, i + 1);
        images[i] = (hc_point)i;
        images[i] = images[other];
        images[other] = (hc_point)i;
    }
}

/* What one product of listed elements costs. */
enum { HC_WORK_PER_PRODUCT = 32 };
