#include "search/portfolio/prior.h"

#include "algebra/ring.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

extern const char hc_embedded_prior_tsv[];

/* The weights are integers, so that every machine reads the same numbers. */
static const double WEIGHT_UNIT = 1e-3;

void hc_cell_features(const hc_cell *cell, double features[HC_CELL_FEATURES]) {
    const hc_space *space = &cell->space;
    int q = hc_space_uniform(space);
    double volume = hc_log((double)space->volume),
           ball = hc_log((double)hc_space_ball(space, cell->R));
    double share = (double)cell->R / space->n, alphabet = volume / space->n;
    const double own[HC_CELL_FEATURES] = {1,
                                          volume / 10,
                                          ball / 10,
                                          hc_log(1 + volume - ball),
                                          alphabet,
                                          share,
                                          share * alphabet,
                                          cell->R == 1,
                                          2 * cell->R >= space->n && alphabet > 1.5,
                                          q == 0,
                                          q > 4 && hc_is_prime_power(q),
                                          q > 4 && hc_smallest_prime(q) == q};
    memcpy(features, own, sizeof own);
}

/* Not a number for a method that the model does not know. */
static double odds_of(const hc_method *method, const double *features) {
    char start[32];
    int length = snprintf(start, sizeof start, "\n%.24s\t", method->name);
    char *row = strstr(hc_embedded_prior_tsv, start);
    if (!row)
        return NAN;
    double sum = 0;
    row += length;
    for (int f = 0; f < HC_CELL_FEATURES; f++)
        sum += WEIGHT_UNIT * (double)strtol(row, &row, 10) * features[f];
    return hc_exp(sum);
}

void hc_prior_apply(hc_roles *roles) {
    const hc_tuning *tuning = roles->task.run.tuning;
    double features[HC_CELL_FEATURES], odds[HC_MAX_ROLES], best = 0;
    hc_cell_features(&roles->task.cell, features);
    for (size_t i = 0; i < roles->count; i++) {
        odds[i] = roles->role[i].finishing ? NAN : odds_of(roles->role[i].method, features);
        best = fmax(best, odds[i]);
    }
    for (size_t i = 0; i < roles->count; i++)
        if (!isnan(odds[i]))
            roles->role[i].promise = tuning->prior_floor * roles->role[i].promise +
                                     hc_pow(odds[i] / best, tuning->prior_sharpness);
}
