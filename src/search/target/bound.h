/* Lower bounds for a target, by the duality of linear programming. */
#pragma once

#include "base/run.h"
#include "space/target.h"

/* No code with fewer words meets every demand. The space must pass hc_target_assess. */
hc_status hc_target_lower_bound(const hc_target *target, const hc_run *run, uint64_t *bound,
                                hc_error *error);

/* No code with fewer words meets the demands of words of this total weight. */
hc_status hc_target_lower_bound_for(const hc_target *target, double weight, uint64_t *bound,
                                    hc_error *error);
