#include "prove/counting/program.h"

#include <math.h>

size_t hc_counting_program_init(hc_counting_program *program, const hc_cell *cell) {
    int q = hc_space_uniform(&cell->space), n = cell->space.n, t = n - cell->R;
    *program = (hc_counting_program){.q = q, .n = n, .t = t};
    /* A word of size k has C(k, t - 1) parts of size t - 1. */
    double witnesses = (double)hc_cell_sphere_bound(cell) / pow(q, t - 1);
    for (int k = t - 1; k < n; k++) {
        program->scale[k] = exp2(fmin(0, logb(witnesses)));
        program->first_row[k + 1] = hc_counting_row(program, k, n - k, q - 1) + 1;
        witnesses *= (double)(k + 1) / (k - t + 2);
    }
    return program->first_row[n];
}

/* Adds factor * sum_{j <= s} max(ratio v_j - c, 0) to the row of each term of size k. The vector v
 * is the profile without the entry at `skipped`. */
static void add_terms(const hc_counting_program *program, double *column, int k,
                      const uint8_t *profile, int skipped, double ratio, double factor) {
    for (int c = 0; c < program->q; c++) {
        double sum = 0;
        for (int j = 0; j < program->n - k; j++) {
            sum += fmax(ratio * profile[j + (j >= skipped)] - c, 0);
            column[hc_counting_row(program, k, j + 1, c)] += factor / program->scale[k] * sum;
        }
    }
}

bool hc_counting_program_add(hc_counting_program *program, int k, const uint8_t *profile) {
    double *column = hc_simplex_add(&program->lp);
    if (!column)
        return false;
    int q = program->q, m = program->n - k;
    double scale = profile[0] > 0 ? program->scale[k] : 1;
    if (k < program->t) {
        column[0] = profile[0];
        column[program->lp.rows] = -scale;
    } else {
        column[program->first_row[k]] = -scale;
        add_terms(program, column, k, profile, m, (double)(k - program->t + 1) / k, scale);
    }
    for (int i = 0; m > 1 && i < m; i++) {
        double children = scale * (q - profile[i]) / (q * m);
        column[program->first_row[k + 1]] += children;
        add_terms(program, column, k + 1, profile, i, 1, -children);
    }
    return true;
}

double hc_counting_weight(const hc_counting_program *program, int k, int s, int c) {
    if (k < program->t && (s > 1 || c > 0))
        return 0;
    return fmax(0, program->lp.multipliers[hc_counting_row(program, k, s, c)]) / program->scale[k];
}
