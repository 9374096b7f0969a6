/* From a cell to a checked certificate of a lower bound. Safe to call from several threads. */
#pragma once

#include "base/run.h"
#include "base/text.h"
#include "space/space.h"

/* HC_PROVE_BEST runs those of the others that apply; on a tie it keeps counting. */
typedef enum hc_prove_method { HC_PROVE_SDP, HC_PROVE_COUNTING, HC_PROVE_BEST } hc_prove_method;

const char *hc_prove_method_name(hc_prove_method method);

/* NULL is the default, sdp. */
hc_status hc_prove_method_parse(const char *name, hc_prove_method *method, hc_error *error);

typedef struct hc_proof {
    hc_prove_method method; /* that made the certificate */
    uint64_t lower_bound;   /* as the checker derived it; 0 if there is no certificate */
    double value;           /* before rounding; for sdp, the cube root of the certified value */
    uint64_t size_cap;      /* the size that is ruled out; 0 for none */
    bool complete; /* the program has no more to give: not stopped, stalled or short of memory */
    hc_text certificate; /* JSON, not compressed */
} hc_proof;

typedef struct hc_prove_settings {
    hc_prove_method method;
    bool plain;           /* sphere covering alone: no rounded inequality and no cap */
    uint64_t to_beat;     /* give up as soon as no bound above this one can come */
    uint64_t known_upper; /* the size of a known code, or 0; a bound above it is HC_INTERNAL */
    /* Optional. Gets each certificate that is better than the last; a failure ends the run. */
    hc_status (*improved)(void *data, const hc_proof *proof, hc_error *error);
    void *improved_data;
} hc_prove_settings;

typedef struct hc_prove_cost {
    double seconds; /* on one core, roughly */
    double bytes;
} hc_prove_cost;

/* Fails, as hc_prove would, for a mixed space, for R >= n and past the limits of the method. */
hc_status hc_prove_estimate(const hc_cell *cell, const hc_prove_settings *settings,
                            hc_prove_cost *cost, hc_error *error);

/* HC_OK with the best certificate found, or with none if `to_beat` is out of reach or the solver
 * stalled first; HC_STOPPED if the run ended before there was one. Clear the proof in any case. */
hc_status hc_prove(const hc_cell *cell, const hc_prove_settings *settings, const hc_run *run,
                   hc_proof *proof, hc_error *error);

void hc_proof_clear(hc_proof *proof);
