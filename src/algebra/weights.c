/* By the MacWilliams identity. If the dual has B_x words of weight x, the code has
 *     A_j = sum over x of B_x K_j(x) / |dual|
 * of weight j, where the Krawtchouk polynomials obey K_0 = 1 and
 *     (j + 1) K_(j+1)(x) = ((q - 1)(n - j) + j - q x) K_j(x) - (q - 1)(n - j + 1) K_(j-1)(x). */
#include "algebra/weights.h"

#include <gmp.h>

enum { LONGEST = 2048, WORDS_BETWEEN_POLLS = 1 << 14, BITS_A_SYMBOL = 6 };
static const double MOST_SYMBOLS = 0x1p34;

bool hc_weights_feasible(const hc_coset_code *code) {
    return code->count == 1 && code->addition.n <= LONGEST &&
           hc_span_size(&code->checks) * (double)code->addition.n <= MOST_SYMBOLS;
}

static size_t weight_of(const uint8_t *digits, size_t n, size_t digits_a_symbol) {
    uint16_t weight = 0;
    for (size_t i = 0; digits_a_symbol == 1 && i < n; i++)
        weight = (uint16_t)(weight + (digits[i] != 0));
    for (size_t i = 0; digits_a_symbol > 1 && i < n; i++) {
        uint8_t any = 0;
        for (size_t d = 0; d < digits_a_symbol; d++)
            any |= *digits++;
        weight = (uint16_t)(weight + (any != 0));
    }
    return weight;
}

static hc_status count_dual(const hc_coset_code *code, const hc_run *run, uint64_t *counts,
                            hc_error *error) {
    uint8_t digits[LONGEST * HC_MAX_SYMBOL_DIGITS] = {0}, counter[HC_MAX_RANK] = {0};
    size_t n = code->addition.n, digits_a_symbol = code->addition.width / n;
    uint64_t visited = 0;
    do {
        counts[weight_of(digits, n, digits_a_symbol)]++;
        if (++visited % WORDS_BETWEEN_POLLS != 0)
            continue;
        if (hc_run_stopped(run))
            return HC_FAIL(error, HC_STOPPED, "stopped while counting weights");
        hc_run_progress(run, "counting weights: %.0f%%",
                        100 * (double)visited / hc_span_size(&code->checks));
    } while (hc_span_step(&code->checks, counter, digits));
    return HC_OK;
}

/* Adds count * K_j(x) to each sum. */
static void add_weight(mpz_t *sums, long q, long n, long x, uint64_t count) {
    mpz_t before, now, next;
    mpz_inits(before, now, next, NULL);
    mpz_import(now, 1, 1, sizeof count, 0, 0, &count);
    for (long j = 0; j <= n; j++) {
        mpz_add(sums[j], sums[j], now);
        mpz_mul_si(next, now, (q - 1) * (n - j) + j - q * x);
        mpz_submul_ui(next, before, (unsigned long)((q - 1) * (n - j + 1)));
        mpz_divexact_ui(before, next, (unsigned long)j + 1);
        mpz_swap(before, now);
    }
    mpz_clears(before, now, next, NULL);
}

hc_status hc_weights_find(const hc_coset_code *code, const hc_run *run, hc_text *weights,
                          int *minimum_distance, hc_error *error) {
    uint64_t counts[LONGEST + 1] = {0};
    HC_TRY(count_dual(code, run, counts, error));
    const int n = (int)code->addition.n;
    mpz_t sums[LONGEST + 1];
    for (int j = 0; j <= n; j++)
        mpz_init(sums[j]);
    for (int x = 0; x <= n; x++)
        if (counts[x] > 0)
            add_weight(sums, code->addition.q[0], n, x, counts[x]);
    *minimum_distance = 0;
    for (int j = 0; j <= n; j++) {
        char decimal[LONGEST * BITS_A_SYMBOL / 3];
        for (size_t i = 0; i < code->checks.rank; i++)
            mpz_divexact_ui(sums[j], sums[j], code->checks.order[i]);
        if (*minimum_distance == 0 && mpz_sgn(sums[j]) != 0)
            *minimum_distance = j;
        hc_text_print(weights, "%s%s", j > 0 ? ", " : "", mpz_get_str(decimal, 10, sums[j]));
        mpz_clear(sums[j]);
    }
    return hc_text_status(weights, error);
}
