/* From the solver's multipliers to a certificate in integers. */
#ifndef HC_PROVE_ROUNDING_H
#define HC_PROVE_ROUNDING_H

#include "certificate/certificate.h"
#include "prove/solver.h"

/* Fills an initialised certificate, with its claim, from the solver's last projection. Rounding an
 * entry uses at most `share` of the room in any dual inequality. Only the checker can tell whether
 * the result is valid. */
hc_status hc_round(const hc_solver *solver, double share, hc_certificate *certificate,
                   hc_error *error);

#endif
