/* The search for the columns that gain most. A column's reduced cost is a_k - (handed - held), and
 * that is a sum over the entries of the profile, so each profile costs a few operations. */
#include "prove/counting/program.h"

#include <math.h>
#include <string.h>

typedef struct pricer {
    int q, m;
    /* By place and entry: the shares of held_k, and of H_(k+1) / (q m) a place later. */
    double held[HC_MAX_LENGTH][HC_MAX_ALPHABET + 1], next[HC_MAX_LENGTH + 1][HC_MAX_ALPHABET + 1];
    uint8_t profile[HC_MAX_LENGTH], best[HC_MAX_LENGTH];
    double most;
} pricer;

static void tabulate(const hc_counting_program *program, int k, double ratio, double factor,
                     double (*table)[HC_MAX_ALPHABET + 1]) {
    for (int s = 1; s <= program->n - k; s++)
        for (int c = 0; c < program->q; c++) {
            double weight = factor * hc_counting_weight(program, k, s, c);
            for (int j = 0; weight > 0 && j < s; j++)
                for (int x = 1; x <= program->q; x++)
                    table[j][x] += weight * fmax(ratio * x - c, 0);
        }
}

/* Tries low..high at place j. Of the places before, `value` is the share of handed - held, `child`
 * that of (a_(k+1) + H_(k+1)) / (q m), and `open` the number of unblocked symbols. */
static void search(pricer *work, int j, int low, int high, double value, double child, int open) {
    for (int x = low; x <= high; x++) {
        double sum = value + (work->q - x) * child + open * work->next[j][x] - work->held[j][x];
        if (j + 1 < work->m) {
            work->profile[j] = (uint8_t)x;
            search(work, j + 1, x > 0, x, sum, child + work->next[j + 1][x], open + work->q - x);
        } else if (sum > work->most) {
            work->most = sum;
            work->profile[j] = (uint8_t)x;
            memcpy(work->best, work->profile, sizeof work->best);
        }
    }
}

static double constant(const hc_counting_program *program, int k) {
    return k < program->t    ? -1
           : k == program->n ? 0
                             : -program->lp.multipliers[program->first_row[k]];
}

/* Raises `loss` by as much as a_k must rise for these weights. */
static bool price_size(hc_counting_program *program, int k, double tolerance, double *loss) {
    int q = program->q, m = program->n - k;
    pricer work = {.q = q, .m = m};
    tabulate(program, k, k < program->t ? 1 : (double)(k - program->t + 1) / k, 1, work.held);
    tabulate(program, k + 1, 1, 1.0 / (q * m), work.next + 1);
    double child = (constant(program, k + 1)) / (q * m), worst = 0;
    for (int largest = m == 1 ? q : 0; largest <= q; largest++) {
        work.most = -INFINITY;
        search(&work, 0, largest, largest, 0, child, 0);
        double excess = work.most - constant(program, k);
        worst = fmax(worst, excess);
        if (excess * (largest > 0 ? program->scale[k] : 1) > tolerance &&
            !hc_counting_program_add(program, k, work.best))
            return false;
    }
    *loss += worst;
    return true;
}

hc_status hc_counting_price(hc_counting_program *program, double tolerance, double *bound,
                            hc_error *error) {
    double loss = 0, unit = hc_counting_weight(program, program->t - 1, 1, 0);
    for (int k = program->n - 1; k >= program->t - 1; k--)
        if (!price_size(program, k, tolerance, &loss))
            return HC_FAIL_MEMORY(error);
    *bound = unit > 0 ? (1 - loss) * pow(program->q, program->t - 1) / unit : 0;
    return HC_OK;
}
