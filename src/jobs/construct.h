/* The command `construct`, and what other jobs take from it. */
#pragma once

#include "bounds/build.h"
#include "jobs/call.h"

/* As hc_construct, and a verifier has found that the code covers. */
hc_status hc_construct_verified(const hc_cell *cell, hc_store *store, const hc_run *run,
                                hc_construction *built, hc_error *error);
