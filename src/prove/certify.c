/* The only way from the solver to a result: as text, through the checker. */
#include "prove/attempt.h"

#include "certificate/check.h"
#include "prove/rounding.h"

#include <inttypes.h>
#include <mpfr.h>

/* The first is nearly always enough, and gives the shortest file. */
static const double SHARES[] = {1e-3, 1e-7, 1e-14};

enum { VALUE_BITS = 128 };

static double cube_root(const hc_certificate *certificate) {
    MPFR_DECL_INIT(value, VALUE_BITS);
    mpfr_set_z(value, certificate->claimed_numerator, MPFR_RNDN);
    mpfr_div_z(value, value, certificate->denominator, MPFR_RNDN);
    mpfr_cbrt(value, value, MPFR_RNDN);
    return mpfr_get_d(value, MPFR_RNDN);
}

/* The bound stays 0 if the checker rejects the certificate, or finds its numbers too long. */
static hc_status make_proof(const hc_attempt *attempt, const hc_solver *solver, double share,
                            hc_proof *made, hc_error *error) {
    hc_certificate certificate;
    hc_certificate_init(&certificate);
    hc_certificate_verdict verdict = {0};
    hc_status status = hc_round(solver, share, &certificate, error);
    if (status == HC_OK)
        status = hc_certificate_format(&certificate, attempt->settings->command, &made->certificate,
                                       error);
    if (status == HC_OK)
        status =
            hc_certificate_check(made->certificate.data, made->certificate.length, &verdict, error);
    if (status == HC_LIMIT)
        status = HC_OK;
    if (status == HC_OK && verdict.valid) {
        made->lower_bound = verdict.lower_bound;
        made->value = cube_root(&certificate);
        made->size_cap = (uint64_t)certificate.problem.size_cap;
    }
    hc_certificate_clear(&certificate);
    return status;
}

static hc_status keep_if_better(hc_attempt *attempt, hc_proof *made, hc_error *error) {
    const hc_prove_settings *settings = attempt->settings;
    hc_proof *best = attempt->proof;
    if (settings->known_upper > 0 && made->lower_bound > settings->known_upper)
        return HC_FAIL(error, HC_INTERNAL,
                       "internal error: a certificate gives %s >= %" PRIu64
                       ", but a code of %" PRIu64 " words is known",
                       attempt->name, made->lower_bound, settings->known_upper);
    if (made->lower_bound == 0 || made->lower_bound < best->lower_bound ||
        (made->lower_bound == best->lower_bound && (made->size_cap || made->value <= best->value)))
        return HC_OK;
    hc_proof former = *best;
    *best = *made;
    *made = former;
    return settings->improved ? settings->improved(settings->improved_data, best, error) : HC_OK;
}

hc_status hc_attempt_certify(hc_attempt *attempt, const hc_solver *solver, uint64_t wanted,
                             hc_error *error) {
    for (size_t i = 0; i < HC_COUNT(SHARES); i++) {
        hc_proof made = {0};
        hc_status status = make_proof(attempt, solver, SHARES[i], &made, error);
        bool enough = made.lower_bound >= HC_MAX(wanted, 1);
        if (status == HC_OK && (enough || made.size_cap == 0))
            status = keep_if_better(attempt, &made, error);
        hc_proof_clear(&made);
        if (status != HC_OK || enough || hc_run_stopped(attempt->run))
            return status;
    }
    return HC_OK;
}
