#include "solver/cone.h"

#include "base/error.h"

#include <string.h>

enum { BISECTIONS = 5, MOST_HALVINGS = 60, MOST_SWEEPS = 30 };

/* Jacobi's method stops at this ratio of an entry to the diagonal. */
static const double NEGLIGIBLE = 1e-15;

typedef double square[HC_MAX_ORDER][HC_MAX_ORDER];

/* The lower triangle of lambda + length * direction. */
static void unpack(const hc_scaling *cone, const double *direction, double length, square matrix) {
    for (int i = 0; i < cone->order; i++) {
        for (int j = 0; j < i; j++)
            matrix[i][j] = length * M_SQRT1_2 * *direction++;
        matrix[i][i] = cone->lambda[i] + length * *direction++;
    }
}

/* In place, on the lower triangle. */
static bool cholesky(square matrix, int order) {
    for (int j = 0; j < order; j++)
        for (int i = j; i < order; i++) {
            double rest = matrix[i][j];
            for (int k = 0; k < j; k++)
                rest -= matrix[i][k] * matrix[j][k];
            if (i == j && !(rest > 0))
                return false;
            matrix[i][j] = i == j ? sqrt(rest) : rest / matrix[j][j];
        }
    return true;
}

static bool factor_at(const hc_scaling *cone, const double *direction, double length,
                      square factor) {
    unpack(cone, direction, length, factor);
    return cholesky(factor, cone->order);
}

/* Gram and Schmidt in the inner product of S: row i of G is e_i less its parts along the others. */
bool hc_cone_start(hc_scaling *cone, const hc_dd *slack, double mu) {
    int order = cone->order;
    memset(cone->G, 0, (size_t)order * (size_t)order * sizeof *cone->G);
    for (int i = 0; i < order; i++) {
        hc_dd *row = cone->G + i * order, pivot = slack[hc_packed(i, i)];
        row[i] = hc_dd_from(1);
        for (int j = 0; j < i; j++) {
            hc_dd *other = cone->G + j * order, part = {0};
            for (int k = 0; k <= j; k++)
                part = hc_dd_add_product(part, other[k], slack[hc_packed(i, k)]);
            pivot = hc_dd_add_product(pivot, hc_dd_negate(part), part);
            for (int k = 0; k <= j; k++)
                row[k] = hc_dd_add_product(row[k], hc_dd_negate(part), other[k]);
        }
        if (!(pivot.high > 0))
            return false;
        for (int k = 0; k <= i; k++)
            row[k] = hc_dd_multiply(row[k], hc_dd_inverse_root(pivot));
        cone->lambda[i] = sqrt(mu);
    }
    for (int i = 0; i < order * order; i++)
        cone->G[i] = hc_dd_scale(cone->G[i], sqrt(sqrt(mu)));
    return true;
}

double hc_cone_longest_step(const hc_scaling *cone, const double *direction, double most) {
    if (cone->order == 1)
        return cone->lambda[0] + most * direction[0] > 0 ? most : -cone->lambda[0] / direction[0];
    square factor;
    double inside = most;
    for (int halvings = 0; !factor_at(cone, direction, inside, factor); halvings++) {
        if (halvings == MOST_HALVINGS)
            return 0;
        inside /= 2;
    }
    double stride = inside;
    for (int i = 0; i < BISECTIONS && inside < most; i++) {
        stride /= 2;
        if (factor_at(cone, direction, inside + stride, factor))
            inside += stride;
    }
    return inside;
}

static double entry_of(const double *packed, int i, int j) {
    return packed[hc_packed(HC_MAX(i, j), HC_MIN(i, j))] * (i == j ? 1 : M_SQRT1_2);
}

/* Solves lambda T + T lambda = 2 mu I - (dS dY + dY dS). */
void hc_cone_target(const hc_scaling *cone, double mu, const double *slack_step,
                    const double *dual_step, double *target) {
    for (int i = 0; i < cone->order; i++)
        for (int j = 0; j <= i; j++) {
            double sum = i == j ? 2 * mu : 0;
            for (int k = 0; k < cone->order; k++)
                sum -= entry_of(slack_step, i, k) * entry_of(dual_step, k, j) +
                       entry_of(dual_step, i, k) * entry_of(slack_step, k, j);
            *target++ = sum / (cone->lambda[i] + cone->lambda[j]) * (i == j ? 1 : M_SQRT2);
        }
}

static double dot(const double *a, const double *b, int count) {
    double sum = 0;
    for (int k = 0; k < count; k++)
        sum += a[k] * b[k];
    return sum;
}

static void rotate(double *a, double *b, double cosine, double sine, int count) {
    for (int k = 0; k < count; k++) {
        double first = a[k];
        a[k] = cosine * first - sine * b[k];
        b[k] = sine * first + cosine * b[k];
    }
}

/* One-sided Jacobi: turns pairs of rows until all are orthogonal, and `along` with them. */
static void orthogonalise(square rows, square along, int order) {
    bool turned = true;
    for (int sweep = 0; turned && sweep < MOST_SWEEPS; sweep++) {
        double squares[HC_MAX_ORDER];
        for (int i = 0; i < order; i++)
            squares[i] = dot(rows[i], rows[i], order);
        turned = false;
        for (int i = 0; i < order; i++)
            for (int j = 0; j < i; j++) {
                double inner = dot(rows[i], rows[j], order);
                if (inner * inner <= NEGLIGIBLE * NEGLIGIBLE * squares[i] * squares[j])
                    continue;
                double cotangent = (squares[j] - squares[i]) / (2 * inner);
                double tangent =
                    1 / (cotangent + copysign(sqrt(1 + cotangent * cotangent), cotangent));
                double cosine = 1 / sqrt(1 + tangent * tangent);
                rotate(rows[i], rows[j], cosine, cosine * tangent, order);
                rotate(along[i], along[j], cosine, cosine * tangent, order);
                squares[i] -= tangent * inner;
                squares[j] += tangent * inner;
                turned = true;
            }
    }
}

static void multiply_scaling(hc_scaling *cone, square left) {
    int order = cone->order;
    for (int j = 0; j < order; j++) {
        hc_dd column[HC_MAX_ORDER];
        for (int k = 0; k < order; k++)
            column[k] = cone->G[k * order + j];
        for (int i = 0; i < order; i++) {
            hc_dd sum = {0};
            for (int k = 0; k < order; k++)
                sum = hc_dd_add(sum, hc_dd_scale(column[k], left[i][k]));
            cone->G[i * order + j] = sum;
        }
    }
}

/* With S = K K^T, Y = L L^T and L^T K = U lambda V^T, G gains the factor lambda^-1/2 U^T L^T. */
bool hc_cone_move(hc_scaling *cone, const double *slack_step, double slack_length,
                  const double *dual_step, double dual_length) {
    int order = cone->order;
    square K, L, product, factor;
    if (!factor_at(cone, slack_step, slack_length, K) ||
        !factor_at(cone, dual_step, dual_length, L))
        return false;
    for (int i = 0; i < order; i++)
        for (int j = 0; j < order; j++) {
            factor[i][j] = j >= i ? L[j][i] : 0;
            product[i][j] = 0;
            for (int k = HC_MAX(i, j); k < order; k++)
                product[i][j] += L[k][i] * K[k][j];
        }
    orthogonalise(product, factor, order);
    for (int i = 0; i < order; i++) {
        cone->lambda[i] = sqrt(dot(product[i], product[i], order));
        double scale = 1 / sqrt(cone->lambda[i]);
        for (int j = 0; j < order; j++)
            factor[i][j] *= scale;
    }
    multiply_scaling(cone, factor);
    return true;
}

void hc_cone_unscale(const hc_scaling *cone, const hc_dd *scaled, hc_dd *multiplier) {
    int order = cone->order;
    hc_dd half[HC_MAX_ORDER][HC_MAX_ORDER]; /* scaled G */
    for (int i = 0; i < order; i++)
        for (int j = 0; j < order; j++) {
            hc_dd sum = {0};
            for (int k = 0; k < order; k++)
                if (k != i)
                    sum = hc_dd_add_product(sum, scaled[hc_packed(HC_MAX(i, k), HC_MIN(i, k))],
                                            cone->G[k * order + j]);
            half[i][j] = hc_dd_add_product(hc_dd_multiply(sum, hc_dd_scale(HC_DD_ROOT_TWO, 0.5)),
                                           scaled[hc_packed(i, i)], cone->G[i * order + j]);
        }
    for (int i = 0; i < order; i++)
        for (int j = 0; j <= i; j++) {
            hc_dd sum = {0};
            for (int k = 0; k < order; k++)
                sum = hc_dd_add_product(sum, cone->G[k * order + i], half[k][j]);
            multiplier[hc_packed(i, j)] = sum;
        }
}
