/* What the pieces of the semidefinite prover share. */
#pragma once

#include "prove/method.h"
#include "prove/sdp/model.h"

typedef struct hc_sdp_attempt {
    const hc_prove_settings *settings;
    const hc_run *run;
    const char *name; /* of the cell */
    const char *command;
    hc_proof *proof; /* the best so far */
    hc_sdp_model model;
} hc_sdp_attempt;

/* Rounds the solver's last projection, has it checked, and keeps it if it is the best so far. It
 * tries more digits while the bound is below `wanted`. */
hc_status hc_sdp_attempt_certify(hc_sdp_attempt *attempt, const hc_solver *solver, uint64_t wanted,
                                 hc_error *error);

/* Each runs the solver until its model has no more to give, and then sets proof->complete. */
hc_status hc_sdp_attempt_minimise(hc_sdp_attempt *attempt, hc_solver *solver, hc_error *error);
hc_status hc_sdp_attempt_raise_cap(hc_sdp_attempt *attempt, hc_solver *solver, hc_error *error);
