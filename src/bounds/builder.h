/* What the parts of hc_construct share. */
#pragma once

#include "bounds/build.h"
#include "bounds/closure.h"

typedef struct hc_constructor {
    const hc_closure *closure; /* of the codes that can be built */
    hc_store *store;
    const hc_run *run;
} hc_constructor;

/* Builds the code behind an upper bound, with descending alphabets, into a zeroed result. */
hc_status hc_build_bound(const hc_constructor *builder, const hc_bound *bound,
                         hc_construction *result, hc_error *error);

/* Replaces a uniform code by a smaller amalgamated sum, if it finds one that covers. */
hc_status hc_amalgamate(const hc_constructor *builder, int R, hc_construction *best,
                        hc_error *error);

/* Writes "K6(8,4) <= 216 by REASON from (...) and (...)" for the code of `result`. */
void hc_recipe_write(hc_construction *result, int R, const char *reason,
                     const hc_construction *first, const hc_construction *second);
