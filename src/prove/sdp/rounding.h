/* From the solver's multipliers to a certificate in integers. */
#pragma once

#include "certificate/sdp/certificate.h"
#include "prove/sdp/model.h"

/* Fills an initialised certificate, with its claim, from the solver's last projection. Rounding an
 * entry uses at most `share` of the room in any dual inequality. Only the checker can tell whether
 * the result is valid. */
hc_status hc_sdp_round(const hc_sdp_model *model, const hc_solver *solver, double share,
                       hc_sdp_certificate *certificate, hc_error *error);
