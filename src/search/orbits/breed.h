/* Where the next group to probe comes from. */
#ifndef HC_SEARCH_ORBITS_BREED_H
#define HC_SEARCH_ORBITS_BREED_H

#include "base/run.h"
#include "code/code.h"
#include "group/sample.h"

typedef struct hc_breeder {
    hc_sampler sampler;
    const hc_run *run;
    size_t most_order;
    double moved_share; /* of the points, the least that any element but the identity moves */
    hc_group
        fertile[HC_ORDER_BITS]; /* by octave: the last abstract group that acted well, if any */
} hc_breeder;

void hc_breeder_clear(hc_breeder *breeder);

/* Each function initialises `child`. HC_LIMIT says that this attempt came to nothing, which is
 * common. On any failure there is nothing to release. */

/* Unrelated to any other, with an order from 2^octave to twice that or a little more. */
hc_status hc_breed_fresh(hc_breeder *breeder, const hc_space *space, int octave, hc_listed *child,
                         hc_error *error);

hc_status hc_breed_subgroup(hc_breeder *breeder, const hc_listed *parent, hc_listed *child,
                            hc_error *error);
hc_status hc_breed_overgroup(hc_breeder *breeder, const hc_listed *parent, hc_listed *child,
                             hc_error *error);

/* An overgroup of a subgroup. */
hc_status hc_breed_sibling(hc_breeder *breeder, const hc_listed *parent, hc_listed *child,
                           hc_error *error);

hc_status hc_breed_changed_action(hc_breeder *breeder, const hc_listed *parent, hc_listed *child,
                                  hc_error *error);

/* The code's automorphism group, or a random subgroup if that is far larger than the code. */
hc_status hc_breed_automorphisms(hc_breeder *breeder, const hc_code *code, hc_listed *child,
                                 hc_error *error);

#endif
