#include "prove/method.h"

#include <inttypes.h>
#include <string.h>

static const char *const NAMES[] = {"sdp", "counting", "best"};

/* The quicker comes first, so that the other has its bound to beat. */
static const struct prover {
    hc_prove_method method;
    hc_status (*estimate)(const hc_cell *, bool, hc_prove_cost *, hc_error *);
    hc_status (*prove)(const hc_cell *, const hc_prove_settings *, const hc_run *, hc_proof *,
                       hc_error *);
} PROVERS[] = {{HC_PROVE_COUNTING, hc_counting_estimate, hc_counting_prove},
               {HC_PROVE_SDP, hc_sdp_estimate, hc_sdp_prove}};

const char *hc_prove_method_name(hc_prove_method method) {
    return NAMES[method];
}

hc_status hc_prove_method_parse(const char *name, hc_prove_method *method, hc_error *error) {
    for (*method = HC_PROVE_SDP; *method < HC_COUNT(NAMES); ++*method)
        if (!name || strcmp(name, NAMES[*method]) == 0)
            return HC_OK;
    return HC_FAIL(error, HC_BAD_INPUT, "the method must be sdp, counting or best, not '%.40s'",
                   name);
}

const char *hc_prove_command(const hc_cell *cell, const char *options, const hc_run *run,
                             hc_text *command) {
    hc_text_print(command, "hamcover prove -q %d -n %d -R %d%s", cell->space.q[0], cell->space.n,
                  cell->R, options);
    hc_tuning_format(run->tuning, command);
    return hc_text_string(command);
}

void hc_proof_clear(hc_proof *proof) {
    hc_text_clear(&proof->certificate);
    *proof = (hc_proof){0};
}

hc_status hc_proof_offer(hc_proof *best, hc_proof *made, const hc_prove_settings *settings,
                         const char *name, hc_error *error) {
    if (settings->known_upper > 0 && made->lower_bound > settings->known_upper)
        return HC_FAIL(error, HC_INTERNAL,
                       "internal error: a certificate gives %s >= %" PRIu64
                       ", but a code of %" PRIu64 " words is known",
                       name, made->lower_bound, settings->known_upper);
    bool refines = made->lower_bound == best->lower_bound && made->method == best->method &&
                   made->size_cap == 0 && made->value > best->value;
    if (made->lower_bound == 0 || (made->lower_bound <= best->lower_bound && !refines))
        return HC_OK;
    hc_proof former = *best;
    *best = *made;
    *made = former;
    return settings->improved ? settings->improved(settings->improved_data, best, error) : HC_OK;
}

static bool applies(const struct prover *prover, const hc_cell *cell,
                    const hc_prove_settings *settings, hc_prove_cost *cost) {
    hc_error ignored;
    return (settings->method == prover->method || settings->method == HC_PROVE_BEST) &&
           prover->estimate(cell, settings->plain, cost, &ignored) == HC_OK;
}

hc_status hc_prove_estimate(const hc_cell *cell, const hc_prove_settings *settings,
                            hc_prove_cost *cost, hc_error *error) {
    if (hc_space_uniform(&cell->space) == 0)
        return HC_FAIL(error, HC_BAD_INPUT, "lower bounds need one alphabet, not a mixed space");
    if (cell->R >= cell->space.n)
        return HC_FAIL(error, HC_BAD_INPUT,
                       "with R >= n one word covers: there is nothing to prove");
    if (settings->method == HC_PROVE_COUNTING && settings->plain)
        return HC_FAIL(error, HC_BAD_INPUT, "only the semidefinite program has a plain form");
    *cost = (hc_prove_cost){0};
    hc_prove_cost own;
    for (size_t i = 0; i < HC_COUNT(PROVERS); i++)
        if (applies(&PROVERS[i], cell, settings, &own))
            *cost = (hc_prove_cost){cost->seconds + own.seconds, HC_MAX(cost->bytes, own.bytes)};
    if (cost->bytes > 0)
        return HC_OK;
    /* None applies, and the last says why. */
    return PROVERS[settings->method != HC_PROVE_COUNTING].estimate(cell, settings->plain, cost,
                                                                   error);
}

hc_status hc_prove(const hc_cell *cell, const hc_prove_settings *settings, const hc_run *run,
                   hc_proof *proof, hc_error *error) {
    *proof = (hc_proof){0};
    hc_prove_cost cost;
    HC_TRY(hc_prove_estimate(cell, settings, &cost, error));
    hc_prove_settings own = *settings;
    hc_status status = HC_OK;
    bool complete = true;
    for (size_t i = 0; i < HC_COUNT(PROVERS) && (status == HC_OK || status == HC_LIMIT); i++) {
        if (!applies(&PROVERS[i], cell, settings, &cost))
            continue;
        own.to_beat = HC_MAX(own.to_beat, proof->lower_bound);
        status = PROVERS[i].prove(cell, &own, run, proof, error);
        complete = complete && status == HC_OK && proof->complete;
    }
    proof->complete = complete;
    /* What came before a stop, or before a part that does not fit the memory, still stands. */
    if ((status == HC_STOPPED || status == HC_LIMIT) && proof->lower_bound > 0)
        return HC_OK;
    if (status != HC_OK)
        hc_proof_clear(proof);
    return status;
}
