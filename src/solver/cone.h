/* One semidefinite cone under the scaling of Nesterov and Todd; a row is a cone of order 1.
 *
 * A matrix G takes the slack S and the multiplier Y to the same diagonal matrix:
 * G S G^T = G^-T Y G^-1 = diag(lambda). All the ill conditioning is in G, which is double-double;
 * steps are taken in the scaled space, where doubles are enough. A symmetric matrix there is a
 * packed lower triangle with the entries off the diagonal times sqrt(2). */
#pragma once

#include "solver/kernels.h"

typedef struct hc_scaling {
    int order;
    hc_dd *G; /* row by row */
    double *lambda;
} hc_scaling;

/* Scales a packed slack, without sqrt(2), and the multiplier mu S^-1. False if S is not definite.
 */
bool hc_cone_start(hc_scaling *cone, const hc_dd *slack, double mu);

/* About the longest step up to `most` along which lambda + step * direction stays definite. */
double hc_cone_longest_step(const hc_scaling *cone, const double *direction, double most);

/* Mehrotra's corrector: lambda + dS + dY for a step to the centre at `mu`, after a predictor. */
void hc_cone_target(const hc_scaling *cone, double mu, const double *slack_step,
                    const double *dual_step, double *target);

/* Moves the slack and the multiplier, and scales them anew. False if one leaves the cone. */
bool hc_cone_move(hc_scaling *cone, const double *slack_step, double slack_length,
                  const double *dual_step, double dual_length);

/* The multiplier G^T scaled G, packed and without sqrt(2). The two may be the same array. */
void hc_cone_unscale(const hc_scaling *cone, const hc_dd *scaled, hc_dd *multiplier);
