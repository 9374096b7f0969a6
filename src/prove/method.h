/* Between hc_prove and its methods. A method gets a cell with one alphabet and R < n that its
 * estimate has admitted. It offers its certificates to `proof`, and sets proof->complete. */
#pragma once

#include "base/memory.h"
#include "prove/prove.h"

hc_status hc_sdp_estimate(const hc_cell *cell, bool plain, hc_prove_cost *cost, hc_error *error);
hc_status hc_sdp_prove(const hc_cell *cell, const hc_prove_settings *settings, const hc_run *run,
                       hc_proof *proof, hc_error *error);

hc_status hc_counting_estimate(const hc_cell *cell, bool plain, hc_prove_cost *cost,
                               hc_error *error);
hc_status hc_counting_prove(const hc_cell *cell, const hc_prove_settings *settings,
                            const hc_run *run, hc_proof *proof, hc_error *error);

/* Swaps a checked proof with `best` if it is better. `name` is the cell's. */
hc_status hc_proof_offer(hc_proof *best, hc_proof *made, const hc_prove_settings *settings,
                         const char *name, hc_error *error);

/* The command that finds a certificate again. Returns its text. */
const char *hc_prove_command(const hc_cell *cell, const char *options, const hc_run *run,
                             hc_text *command);
