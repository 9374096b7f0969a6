/* The Schur complement to some 170 bits: exact products of B's entries, summed in four limbs on
 * offsets that the column norms fix, and then L with L L^T = B^T B in MPFR. */
#include "solver/schur.h"

#include "base/memory.h"

#include <mpfr.h>
#include <string.h>

enum { PRECISION = 191, PRECISION_LIMBS = PRECISION / GMP_NUMB_BITS + 1 };

/* An MPFR number that holds its own digits. */
typedef struct number {
    mpfr_t value;
    mp_limb_t digits[PRECISION_LIMBS];
} number;

struct hc_wide_schur {
    size_t order, tiles;
    hc_wide_tile *sums;
    double *norms;
    number *lower; /* packed, with the inverses on its diagonal */
    number *solution;
};

static mpfr_ptr number_init(number *made) {
    mpfr_custom_init(made->digits, PRECISION);
    mpfr_custom_init_set(made->value, MPFR_ZERO_KIND, 0, PRECISION, made->digits);
    return made->value;
}

hc_wide_schur *hc_wide_schur_new(size_t order, size_t tiles) {
    hc_wide_schur *wide = malloc(sizeof *wide);
    if (!wide)
        return NULL;
    *wide = (hc_wide_schur){order,
                            tiles,
                            hc_allocate(tiles * tiles * HC_SOLVER_LANES, sizeof *wide->sums),
                            hc_allocate(tiles * HC_SOLVER_LANES, sizeof *wide->norms),
                            hc_allocate(hc_packed((int)order, 0), sizeof *wide->lower),
                            hc_allocate(order, sizeof *wide->solution)};
    if (wide->sums && wide->norms && wide->lower && wide->solution)
        return wide;
    hc_wide_schur_free(wide);
    return NULL;
}

void hc_wide_schur_free(hc_wide_schur *wide) {
    if (!wide)
        return;
    free(wide->sums);
    free(wide->norms);
    free(wide->lower);
    free(wide->solution);
    free(wide);
}

static double *limb_at(const hc_wide_schur *wide, size_t i, size_t j, int limb) {
    return &wide->sums[i / HC_SOLVER_LANES * wide->tiles * HC_SOLVER_LANES + j]
                .limb[limb][i % HC_SOLVER_LANES];
}

static double offset_at(const hc_wide_schur *wide, size_t i, size_t j, int limb) {
    double offset = limb == HC_LIMBS - 1 ? 0 : 4 * wide->norms[i] * wide->norms[j];
    while (limb-- > 0)
        offset *= HC_LIMB_RATIO;
    return offset;
}

static void start_sums(hc_wide_schur *wide, const hc_tall *B) {
    for (size_t i = 0; i < wide->order; i++) {
        double square = 0;
        for (size_t panel = 0; panel < B->panel_count; panel++) {
            double norm = hc_tall_panel(B, i / HC_SOLVER_LANES, panel)->norm[i % HC_SOLVER_LANES];
            square += norm * norm;
        }
        wide->norms[i] = sqrt(square);
        for (size_t j = 0; j <= i; j++)
            for (int limb = 0; limb < HC_LIMBS; limb++)
                *limb_at(wide, i, j, limb) = offset_at(wide, i, j, limb);
    }
}

static number *row_at(const hc_wide_schur *wide, size_t i) {
    return wide->lower + hc_packed((int)i, 0);
}

static void subtract_products(mpfr_ptr sum, const number *a, const number *b, size_t count) {
    number scratch;
    mpfr_ptr product = number_init(&scratch);
    for (size_t k = 0; k < count; k++) {
        mpfr_mul(product, a[k].value, b[k].value, MPFR_RNDN);
        mpfr_sub(sum, sum, product, MPFR_RNDN);
    }
}

/* Entry (i, j) of what the first j columns of L leave of the matrix. */
static mpfr_ptr reduce_entry(hc_wide_schur *wide, size_t i, size_t j) {
    mpfr_ptr entry = number_init(&row_at(wide, i)[j]);
    for (int limb = 0; limb < HC_LIMBS; limb++)
        mpfr_add_d(entry, entry, *limb_at(wide, i, j, limb) - offset_at(wide, i, j, limb),
                   MPFR_RNDN);
    subtract_products(entry, row_at(wide, i), row_at(wide, j), j);
    return entry;
}

bool hc_wide_schur_factor(hc_wide_schur *wide, const hc_tall *B, const hc_run *run) {
    start_sums(wide, B);
    if (!hc_schur_accumulate(B, HC_QUAD_DOUBLE, wide->sums, run))
        return false;
    for (size_t j = 0; j < wide->order; j++) {
        mpfr_ptr pivot = reduce_entry(wide, j, j);
        if (!mpfr_regular_p(pivot) || mpfr_signbit(pivot) || hc_run_stopped(run))
            return false;
        mpfr_rec_sqrt(pivot, pivot, MPFR_RNDN);
#pragma omp parallel for num_threads(B->threads)
        for (size_t i = j + 1; i < wide->order; i++) {
            mpfr_ptr entry = reduce_entry(wide, i, j);
            mpfr_mul(entry, entry, pivot, MPFR_RNDN);
        }
    }
    return true;
}

void hc_wide_schur_solve(hc_wide_schur *wide, hc_dd_tile *vector) {
    number *x = wide->solution;
    for (size_t i = 0; i < wide->order; i++) {
        mpfr_ptr entry = number_init(&x[i]);
        mpfr_set_d(entry, hc_vector_get(vector, i).high, MPFR_RNDN);
        mpfr_add_d(entry, entry, hc_vector_get(vector, i).low, MPFR_RNDN);
        subtract_products(entry, row_at(wide, i), x, i);
        mpfr_mul(entry, entry, row_at(wide, i)[i].value, MPFR_RNDN);
    }
    memset(vector, 0, wide->tiles * sizeof *vector);
    for (size_t i = wide->order; i-- > 0;) {
        mpfr_ptr entry = x[i].value;
        mpfr_mul(entry, entry, row_at(wide, i)[i].value, MPFR_RNDN);
        for (size_t j = 0; j < i; j++)
            subtract_products(x[j].value, &row_at(wide, i)[j], &x[i], 1);
        double high = mpfr_get_d(entry, MPFR_RNDN);
        mpfr_sub_d(entry, entry, high, MPFR_RNDN);
        hc_vector_set(vector, i, (hc_dd){high, mpfr_get_d(entry, MPFR_RNDN)});
    }
}
