/* Where the next group to probe comes from. */
#pragma once

#include "base/run.h"
#include "code/code.h"
#include "group/sample.h"

typedef struct hc_variation {
    hc_sampler sampler;
    const hc_run *run;
    size_t most_order;
    double moved_share; /* of the points, the least that any element but the identity moves */
    hc_group
        reusable[HC_ORDER_BITS]; /* by octave: the last abstract group that acted well, if any */
} hc_variation;

void hc_variation_clear(hc_variation *variation);

/* Each function initialises `child`. HC_LIMIT says that this attempt came to nothing, which is
 * common. On any failure there is nothing to release. */

/* Unrelated to any other, with an order from 2^octave to twice that or a little more. */
hc_status hc_draw_fresh(hc_variation *variation, const hc_space *space, int octave,
                        hc_listed *child, hc_error *error);

hc_status hc_draw_subgroup(hc_variation *variation, const hc_listed *parent, hc_listed *child,
                           hc_error *error);
hc_status hc_draw_overgroup(hc_variation *variation, const hc_listed *parent, hc_listed *child,
                            hc_error *error);

/* An overgroup of a subgroup. */
hc_status hc_draw_sibling(hc_variation *variation, const hc_listed *parent, hc_listed *child,
                          hc_error *error);

hc_status hc_draw_changed_action(hc_variation *variation, const hc_listed *parent, hc_listed *child,
                                 hc_error *error);

/* The code's automorphism group, or a random subgroup if that is far larger than the code. */
hc_status hc_draw_automorphisms(hc_variation *variation, const hc_code *code, hc_listed *child,
                                hc_error *error);
