/* The only way from the solver to a result: as text, through the checker. */
#include "prove/sdp/attempt.h"

#include "certificate/check.h"
#include "prove/sdp/rounding.h"

#include <mpfr.h>

/* The first is nearly always enough, and gives the shortest file. */
static const double SHARES[] = {1e-3, 1e-7, 1e-14};

enum { VALUE_BITS = 128 };

static double cube_root(const hc_sdp_certificate *certificate) {
    MPFR_DECL_INIT(value, VALUE_BITS);
    mpfr_set_z(value, certificate->claimed_numerator, MPFR_RNDN);
    mpfr_div_z(value, value, certificate->denominator, MPFR_RNDN);
    mpfr_cbrt(value, value, MPFR_RNDN);
    return mpfr_get_d(value, MPFR_RNDN);
}

/* The bound stays 0 if the checker rejects the certificate, or finds its numbers too long. */
static hc_status make_proof(const hc_sdp_attempt *attempt, const hc_solver *solver, double share,
                            hc_proof *made, hc_error *error) {
    hc_sdp_certificate certificate;
    hc_sdp_certificate_init(&certificate);
    hc_certificate_verdict verdict = {0};
    hc_status status = hc_sdp_round(&attempt->model, solver, share, &certificate, error);
    if (status == HC_OK)
        status =
            hc_sdp_certificate_format(&certificate, attempt->command, &made->certificate, error);
    if (status == HC_OK)
        status = hc_certificate_check(made->certificate.data, made->certificate.length,
                                      attempt->run->memory, &verdict, error);
    if (status == HC_LIMIT)
        status = HC_OK;
    if (status == HC_OK && verdict.valid) {
        made->lower_bound = verdict.lower_bound;
        made->value = cube_root(&certificate);
        made->size_cap = (uint64_t)certificate.problem.size_cap;
    }
    hc_sdp_certificate_clear(&certificate);
    return status;
}

hc_status hc_sdp_attempt_certify(hc_sdp_attempt *attempt, const hc_solver *solver, uint64_t wanted,
                                 hc_error *error) {
    for (size_t i = 0; i < HC_COUNT(SHARES); i++) {
        hc_proof made = {.method = HC_PROVE_SDP};
        hc_status status = make_proof(attempt, solver, SHARES[i], &made, error);
        bool enough = made.lower_bound >= HC_MAX(wanted, 1);
        if (status == HC_OK && (enough || made.size_cap == 0))
            status = hc_proof_offer(attempt->proof, &made, attempt->settings, attempt->name, error);
        hc_proof_clear(&made);
        if (status != HC_OK || enough || hc_run_stopped(attempt->run))
            return status;
    }
    return HC_OK;
}
