#include "solver/simplex.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* Harris's ratio test lets a variable fall this far below 0, for the sake of a larger pivot. */
static const double OVERSHOOT = 1e-13;
static const double LEAST_PIVOT = 1e-9;

enum { STEPS_PER_INVERSION = 100, MOST_INVERSIONS = 200, COLUMNS_PER_ROW = 4 };

#define NONE SIZE_MAX

double hc_simplex_bytes(double rows) {
    return (1 + 2 * COLUMNS_PER_ROW) * rows * rows * sizeof(double);
}

bool hc_simplex_init(hc_simplex *lp, size_t rows) {
    *lp = (hc_simplex){.rows = rows,
                       .b = hc_allocate(rows * (rows + 4), sizeof(double)),
                       .basis = hc_allocate(3 * rows, sizeof(size_t))};
    if (!lp->b || !lp->basis)
        return false;
    double **parts[] = {&lp->multipliers, &lp->x, &lp->direction, &lp->inverse};
    for (size_t i = 0; i < HC_COUNT(parts); i++)
        *parts[i] = lp->b + (i + 1) * rows;
    lp->tight = lp->basis + rows;
    lp->former = lp->tight + rows;
    for (size_t row = 0; row < rows; row++)
        lp->basis[row] = row;
    return true;
}

void hc_simplex_clear(hc_simplex *lp) {
    free(lp->b);
    free(lp->basis);
    free(lp->columns);
    *lp = (hc_simplex){0};
}

static double *column_of(const hc_simplex *lp, size_t variable) {
    return lp->columns + (variable - lp->rows) * (lp->rows + 1);
}

static double *inverse_of(const hc_simplex *lp, size_t row) {
    return lp->inverse + row * lp->rows;
}

double *hc_simplex_add(hc_simplex *lp) {
    size_t bytes = (lp->rows + 1) * sizeof(double);
    if (!hc_reserve(&lp->columns, &lp->capacity, lp->column_count + 1, bytes))
        return NULL;
    return memset(column_of(lp, lp->rows + lp->column_count++), 0, bytes);
}

/* The inverse of the basis times a variable's column. */
static void find_direction(hc_simplex *lp, size_t variable) {
    if (variable < lp->rows) {
        memcpy(lp->direction, inverse_of(lp, variable), lp->rows * sizeof(double));
        return;
    }
    const double *column = column_of(lp, variable);
    for (size_t row = 0; row < lp->rows; row++)
        lp->direction[row] = lp->basis[row] == row ? column[row] : 0;
    for (size_t i = 0; i < lp->tight_count; i++) {
        const double *inverse = inverse_of(lp, lp->tight[i]), entry = column[lp->tight[i]];
        for (size_t row = 0; entry != 0 && row < lp->rows; row++)
            lp->direction[row] += entry * inverse[row];
    }
}

/* Takes a vector from the old basis to the new, where the variable that enters stands at `home`. */
static void eliminate(const hc_simplex *lp, double *vector, size_t place, size_t home) {
    double factor = vector[place] / lp->direction[place];
    for (size_t row = 0; factor != 0 && row < lp->rows; row++)
        vector[row] -= factor * lp->direction[row];
    vector[place] = vector[home];
    vector[home] = factor;
}

static void pivot(hc_simplex *lp, size_t variable, size_t place) {
    size_t home = variable < lp->rows ? variable : place, kept = 0;
    if (lp->basis[place] == place) {
        memset(inverse_of(lp, place), 0, lp->rows * sizeof(double));
        inverse_of(lp, place)[place] = 1;
        lp->tight[lp->tight_count++] = place;
    }
    for (size_t i = 0; i < lp->tight_count; i++)
        if (lp->tight[i] != variable) {
            eliminate(lp, inverse_of(lp, lp->tight[i]), place, home);
            lp->tight[kept++] = lp->tight[i];
        }
    lp->tight_count = kept;
    eliminate(lp, lp->x, place, home);
    lp->basis[place] = lp->basis[home];
    lp->basis[home] = variable;
}

/* Brings the columns of the basis in again, each at the tight row with the largest pivot. */
static void invert(hc_simplex *lp) {
    lp->tight_count = 0;
    for (size_t row = 0; row < lp->rows; row++) {
        lp->former[row] = lp->basis[row];
        lp->basis[row] = row;
        lp->x[row] = lp->b[row];
    }
    for (size_t i = 0; i < lp->rows; i++) {
        if (lp->former[i] == i)
            continue;
        find_direction(lp, lp->former[i]);
        size_t place = NONE;
        for (size_t row = 0; row < lp->rows; row++)
            if (lp->former[row] != row && lp->basis[row] == row &&
                fabs(lp->direction[row]) > (place == NONE ? 0 : fabs(lp->direction[place])))
                place = row;
        if (place != NONE)
            pivot(lp, lp->former[i], place);
    }
}

static void find_multipliers(hc_simplex *lp) {
    memset(lp->multipliers, 0, lp->rows * sizeof(double));
    for (size_t i = 0; i < lp->tight_count; i++) {
        double cost = column_of(lp, lp->basis[lp->tight[i]])[lp->rows];
        for (size_t j = 0; cost != 0 && j < lp->tight_count; j++)
            lp->multipliers[lp->tight[j]] -= cost * inverse_of(lp, lp->tight[j])[lp->tight[i]];
    }
}

static double reduced_cost(const hc_simplex *lp, size_t variable) {
    if (variable < lp->rows)
        return lp->multipliers[variable];
    const double *column = column_of(lp, variable);
    double cost = column[lp->rows];
    for (size_t i = 0; i < lp->tight_count; i++)
        cost += lp->multipliers[lp->tight[i]] * column[lp->tight[i]];
    return cost;
}

static bool is_basic(const hc_simplex *lp, size_t variable) {
    for (size_t i = 0; i < lp->tight_count; i++)
        if (lp->basis[lp->tight[i]] == variable)
            return true;
    return false;
}

static size_t choose_entering(const hc_simplex *lp, double tolerance) {
    size_t best = NONE;
    double least = -tolerance;
    for (size_t variable = 0; variable < lp->rows + lp->column_count; variable++) {
        double cost = reduced_cost(lp, variable);
        if (cost < least && !is_basic(lp, variable)) {
            least = cost;
            best = variable;
        }
    }
    return best;
}

static size_t choose_leaving(hc_simplex *lp) {
    double longest = INFINITY, largest = LEAST_PIVOT;
    for (size_t row = 0; row < lp->rows; row++) {
        lp->x[row] = HC_MAX(lp->x[row], 0);
        if (lp->direction[row] > LEAST_PIVOT)
            longest = HC_MIN(longest, (lp->x[row] + OVERSHOOT) / lp->direction[row]);
    }
    size_t best = NONE;
    for (size_t row = 0; row < lp->rows; row++)
        if (lp->direction[row] > largest && lp->x[row] / lp->direction[row] <= longest) {
            largest = lp->direction[row];
            best = row;
        }
    return best;
}

/* Keeps the basis, and the newer half of the allowance of columns. */
static void drop_columns(hc_simplex *lp) {
    size_t allowed = COLUMNS_PER_ROW * lp->rows, end = lp->rows + lp->column_count;
    if (lp->column_count <= allowed)
        return;
    lp->column_count = 0;
    for (size_t variable = lp->rows; variable < end; variable++) {
        if (variable + allowed / 2 < end && !is_basic(lp, variable))
            continue;
        size_t moved = lp->rows + lp->column_count++;
        memmove(column_of(lp, moved), column_of(lp, variable), (lp->rows + 1) * sizeof(double));
        for (size_t i = 0; i < lp->tight_count; i++)
            if (lp->basis[lp->tight[i]] == variable)
                lp->basis[lp->tight[i]] = moved;
    }
}

bool hc_simplex_solve(hc_simplex *lp, double tolerance, const hc_run *run) {
    for (int inversion = 0; inversion < MOST_INVERSIONS && !hc_run_stopped(run); inversion++) {
        invert(lp);
        for (int step = 0; step < STEPS_PER_INVERSION; step++) {
            find_multipliers(lp);
            size_t variable = choose_entering(lp, tolerance);
            if (variable == NONE) {
                drop_columns(lp);
                return true;
            }
            find_direction(lp, variable);
            size_t place = choose_leaving(lp);
            if (place == NONE && step == 0)
                return false;
            if (place == NONE)
                break;
            pivot(lp, variable, place);
        }
    }
    return false;
}
