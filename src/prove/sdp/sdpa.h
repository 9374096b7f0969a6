/* The program in SDPA's sparse format, for other solvers. */
#pragma once

#include "base/text.h"
#include "space/space.h"

/* How every exported file begins. */
#define HC_SDPA_HEADING "* hamcover:"

/* Appends the whole program that the prover solves, with this cap unless that is 0. */
hc_status hc_sdpa_format(const hc_cell *cell, bool plain, uint64_t size_cap, hc_text *text,
                         hc_error *error);
