/* A counting certificate as a theorem of Lean 4. */
#pragma once

#include "certificate/check.h"

/* Appends a file that needs no import: the proof of the counting bound, and then the bound of the
 * certificate in `bytes`, whose verdict must be valid. HC_BAD_INPUT for another kind. */
hc_status hc_counting_print_lean(const hc_text *bytes, const hc_certificate_verdict *verdict,
                                 uint64_t memory, hc_text *lean, hc_error *error);
