/* Most of the program is slack at the optimum. A part is a family's rows of one shape, or all its
 * blocks; the solver starts with the parts that nearly always bind, and adds those that its answer
 * violates. What is never added costs no time, and has zero multipliers in the certificate. */
#pragma once

#include "certificate/sdp/program.h"
#include "solver/kernels.h"

/* The parts before it are the shapes of rows. */
enum { HC_PART_BLOCKS = 4, HC_PARTS };

typedef struct hc_program_parts {
    bool used[HC_MAX_FAMILIES][HC_PARTS];
} hc_program_parts;

hc_program_parts hc_parts_first(const hc_program *program);

/* Adds the parts that the point violates. */
hc_status hc_parts_extend(hc_program_parts *parts, const hc_program *program, const hc_dd_tile *x,
                          bool *extended, hc_error *error);

static inline bool hc_is_cap(const hc_program *program, int family) {
    return family == HC_FAMILY_LISTED + program->problem.inequality_count;
}
