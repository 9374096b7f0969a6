/* What one searcher may take on. */
#pragma once

#include "group/listed.h"
#include "search/method.h"

/* Sampled groups have orders below 2^HC_OCTAVES. */
enum { HC_OCTAVES = 15 };

typedef struct hc_orbit_limits {
    size_t given_order, sampled_order;
    double orbits;
    size_t matrix_blocks;
} hc_orbit_limits;

hc_orbit_limits hc_orbit_limits_of(const hc_task *task);

/* HC_LIMIT, saying why, if no group would bring the cell within them. */
hc_status hc_orbit_limits_check(const hc_task *task, hc_error *error);

/* The user's group, if it is within them. On failure there is nothing to release. */
hc_status hc_orbit_given_group(const hc_task *task, hc_listed *listed, uint64_t *work,
                               hc_error *error);
