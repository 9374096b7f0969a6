/* The counting bound: its four facts on real codes, the checker against the definitions, and the
 * prover against the table. */
#include "support/support.h"

#include "base/memory.h"
#include "bounds/table.h"
#include "certificate/check.h"
#include "certificate/counting/certificate.h"
#include "prove/prove.h"

#include <string.h>

enum { LONGEST = 6, MOST_WORDS = 1024, EMPTY = -1, MOST_TERMS = 8 };

typedef struct small_code {
    int q, n, t, size;
    int words[MOST_WORDS][LONGEST];
} small_code;

static int agreements(const small_code *code, const int *y, int word) {
    int count = 0;
    for (int i = 0; i < code->n; i++)
        count += y[i] == code->words[word][i];
    return count;
}

/* The codewords that agree with y in `least` or more places. */
static int agreeing(const small_code *code, const int *y, int least) {
    int count = 0;
    for (int word = 0; word < code->size; word++)
        count += agreements(code, y, word) >= least;
    return count;
}

static int blocked(const small_code *code, const int *y, int j) {
    unsigned symbols = 0;
    for (int word = 0; word < code->size; word++)
        if (agreements(code, y, word) == code->t - 1)
            symbols |= 1U << code->words[word][j];
    return __builtin_popcount(symbols);
}

/* Counts through the vectors with entries from `least` to q - 1. False after the last. */
static bool advance(int *y, int n, int least, int q) {
    for (int i = 0; i < n; i++) {
        if (++y[i] < q)
            return true;
        y[i] = least;
    }
    return false;
}

static void assert_facts_at(const small_code *code, int *y, int k, bool covers) {
    int zeros = 0;
    for (int j = 0; j < code->n; j++) {
        if (y[j] != EMPTY)
            continue;
        int b = blocked(code, y, j), free_extensions = 0, parents = 0;
        zeros += b == 0;
        for (y[j] = 0; y[j] < code->q; y[j]++)
            free_extensions += agreeing(code, y, code->t) == 0;
        y[j] = EMPTY;
        for (int i = 0; i < code->n; i++) {
            int symbol = y[i];
            y[i] = EMPTY;
            parents += symbol == EMPTY ? 0 : blocked(code, y, j);
            y[i] = symbol;
        }
        assert_int_equal(free_extensions, code->q - b);
        assert_true(k != code->t - 1 || b <= agreeing(code, y, k));
        assert_true(k != code->n - 1 || !covers || b == code->q);
        assert_true((k - code->t + 1) * b <= parents);
    }
    assert_true(zeros == 0 || zeros == code->n - k);
}

static void assert_facts(const small_code *code, bool covers) {
    int y[LONGEST], starts = 0, extensions = 0;
    memset(y, EMPTY, sizeof y);
    do {
        int k = 0;
        for (int i = 0; i < code->n; i++)
            k += y[i] != EMPTY;
        bool is_free = agreeing(code, y, code->t) == 0;
        assert_true(is_free ? k < code->n || !covers : k >= code->t);
        if (is_free && k >= code->t - 1)
            assert_facts_at(code, y, k, covers);
        starts += k == code->t - 1;
        extensions += k == code->t - 1 ? agreeing(code, y, k) : 0;
    } while (advance(y, code->n, EMPTY, code->q));
    for (int i = 1; i < code->t; i++)
        extensions *= code->q;
    assert_int_equal(extensions, starts * code->size);
}

static int draw(hc_random *random, int least, int most) {
    return least + (int)hc_random_below(random, (uint64_t)(most - least) + 1);
}

/* Any words at all, and then those words with each hole added. */
static void the_facts_hold_for_random_codes(void **state) {
    (void)state;
    hc_random random = hc_random_from(1);
    for (int round = 0; round < test_rounds(40); round++) {
        small_code code = {.q = draw(&random, 2, 5)};
        code.n = draw(&random, 3, code.q < 4 ? 6 : 9 - code.q);
        code.t = draw(&random, 2, code.n - 1);
        for (int size = draw(&random, 1, 30); code.size < size; code.size++)
            for (int i = 0; i < code.n; i++)
                code.words[code.size][i] = draw(&random, 0, code.q - 1);
        assert_facts(&code, false);
        int word[LONGEST] = {0};
        do
            if (agreeing(&code, word, code.t) == 0)
                memcpy(code.words[code.size++], word, sizeof word);
        while (advance(word, code.n, 0, code.q));
        assert_facts(&code, true);
    }
}

/* The ternary Hamming code, and the code of Kalbfleisch and Stanton that shows K6(3,1) = 18. */
static void the_facts_hold_for_optimal_codes(void **state) {
    (void)state;
    small_code hamming = {.q = 3, .n = 4, .t = 3}, rooks = {.q = 6, .n = 3, .t = 2};
    for (int a = 0; a < 3; a++)
        for (int b = 0; b < 3; b++) {
            int word[LONGEST] = {a, b, (a + b) % 3, (a + 2 * b) % 3};
            memcpy(hamming.words[hamming.size++], word, sizeof word);
            for (int half = 0; half < 2; half++, rooks.size++)
                for (int i = 0; i < 3; i++)
                    rooks.words[rooks.size][i] = word[i] + 3 * half;
        }
    assert_facts(&hamming, true);
    assert_facts(&rooks, true);
}

static void assert_constants(const char *json, uint64_t bound, const int64_t *expected) {
    hc_certificate_verdict verdict;
    assert_ok(hc_certificate_check(json, strlen(json), UINT32_MAX, &verdict, &error));
    assert_true(verdict.valid && verdict.lower_bound == bound);
    json_t *root = json_loads(json, 0, NULL);
    hc_counting_certificate certificate;
    assert_ok(hc_counting_certificate_read(&certificate, root, &error));
    mpz_t *a = hc_integers_new((size_t)certificate.n);
    assert_true(a && hc_counting_constants(&certificate, a));
    for (int i = 0; i <= certificate.R; i++)
        assert_int_equal(mpz_cmp_si(a[certificate.n - 1 - i], expected[i]), 0);
    hc_integers_free(a, (size_t)certificate.n);
    hc_counting_certificate_clear(&certificate);
    json_decref(root);
}

/* The constants, from a_(n-1) down, are those of a separate program in exact fractions. */
static void the_examples_have_their_constants(void **state) {
    (void)state;
    assert_constants("{\"kind\":\"counting\",\"problem\":{\"q\":7,\"n\":4,\"R\":1},"
                     "\"unit\":\"13\",\"terms\":[[3,1,0,\"21\"]]}",
                     117, (const int64_t[]){-49, -31});
    assert_constants(
        "{\"kind\":\"counting\",\"problem\":{\"q\":10,\"n\":8,\"R\":4},\"unit\":\"17592186044416\","
        "\"terms\":[[4,1,0,\"18927623968348\"],[5,1,0,\"2088737317313\"],[5,2,0,\"970892729637\"],"
        "[5,3,0,\"202633711205\"],[5,1,1,\"1159605977551\"],[6,1,0,\"1409593805874\"],"
        "[6,2,0,\"16339258829\"],[6,2,1,\"180284040441\"],[6,1,2,\"846413251990\"],"
        "[6,1,3,\"296980895960\"],[7,1,1,\"1873209656044\"],[7,1,5,\"936604828022\"]]}",
        317,
        (const int64_t[]){-9499848969937, -5573244729027, -5573244729026, -5573244729026,
                          -5573244729026});
}

/* d H_k(r/d v), where v is B without the entry at `skipped`. */
static int64_t plain_H(const hc_counting_certificate *certificate, int k, int r, int d,
                       const int *B, int skipped) {
    int64_t sum = 0;
    for (size_t i = 0; i < certificate->term_count; i++) {
        const hc_counting_term *term = &certificate->terms[i];
        for (int j = 0; term->k == k && j < term->s; j++)
            sum += mpz_get_si(term->w) * HC_MAX(r * B[j + (j >= skipped)] - d * term->c, 0);
    }
    return sum;
}

/* a_k from a_(k+1), by the definition, over all vectors that are profiles. */
static int64_t plain_constant(const hc_counting_certificate *certificate, int k, int64_t next) {
    int q = certificate->q, m = certificate->n - k, r = k + 1 + certificate->R - certificate->n;
    int B[LONGEST] = {0};
    int64_t most = INT64_MIN, scale = (int64_t)q * m * k;
    do {
        bool is_profile = m > 1 ? B[0] == 0 || B[m - 1] > 0 : B[0] == q;
        int64_t value = r > 0 ? -plain_H(certificate, k, r, k, B, m) * q * m
                              : -mpz_get_si(certificate->unit) * B[0] * scale;
        for (int i = 0; i < m; i++) {
            is_profile = is_profile && (i == 0 || B[i] <= B[i - 1]);
            value += (next + plain_H(certificate, k + 1, 1, 1, B, i)) * k * (q - B[i]);
        }
        most = is_profile ? HC_MAX(most, value) : most;
    } while (advance(B, m, 0, q + 1));
    return most / scale + (most % scale > 0);
}

static void the_checker_follows_the_definitions(void **state) {
    (void)state;
    hc_random random = hc_random_from(2);
    hc_counting_term terms[MOST_TERMS];
    hc_counting_certificate certificate = {.terms = terms};
    mpz_t *a = hc_integers_new(LONGEST);
    for (int round = 0; round < test_rounds(300); round++) {
        int q = certificate.q = draw(&random, 2, 7), n = certificate.n = draw(&random, 3, LONGEST);
        int R = certificate.R = draw(&random, 1, n - 2);
        mpz_init_set_si(certificate.unit, draw(&random, 1, 1000));
        certificate.term_count = (size_t)draw(&random, 0, MOST_TERMS);
        for (size_t i = 0; i < certificate.term_count; i++) {
            terms[i].k = draw(&random, n - R, n - 1);
            terms[i].s = draw(&random, 1, n - terms[i].k);
            terms[i].c = draw(&random, 0, q);
            mpz_init_set_si(terms[i].w, draw(&random, 0, 1000));
        }
        assert_true(a && hc_counting_constants(&certificate, a));
        int64_t constant = 0;
        for (int k = n - 1; k >= n - R - 1; k--) {
            constant = plain_constant(&certificate, k, constant);
            assert_int_equal(mpz_get_si(a[k]), constant);
        }
        mpz_clear(certificate.unit);
        for (size_t i = 0; i < certificate.term_count; i++)
            mpz_clear(terms[i].w);
    }
    hc_integers_free(a, LONGEST);
}

static hc_proof prove(const hc_cell *cell, hc_prove_method method) {
    hc_run run = hc_run_default();
    run.threads = 1;
    hc_proof proof;
    assert_ok(hc_prove(cell, &(hc_prove_settings){.method = method}, &run, &proof, &error));
    assert_true(proof.complete);
    return proof;
}

/* Every cell, or an even part of them if the test scale is below 1. */
static void no_known_code_is_passed(void **state) {
    (void)state;
    hc_table table;
    assert_ok(hc_table_open(&table, NULL, NULL, &error));
    size_t stride = 100 / test_cases(100), tried = 0;
    for (size_t i = 0; i < table.count; i += stride * stride) {
        hc_cell cell = hc_shape_cell(&table.cells[i]);
        if (hc_space_uniform(&cell.space) == 0 || cell.R < 1 || cell.R > cell.space.n - 2)
            continue;
        hc_proof proof = prove(&cell, HC_PROVE_COUNTING);
        assert_in_range(proof.lower_bound, 1,
                        hc_table_entry(&table, &table.cells[i], HC_UPPER, false).value);
        hc_proof_clear(&proof);
        tried++;
    }
    assert_true(tried * stride * stride > 400);
    hc_table_clear(&table);
}

/* Counting wins the first, the semidefinite bound the second, and only counting takes the third. */
static void best_keeps_the_better(void **state) {
    (void)state;
    static const struct {
        const char *q;
        int n, R;
        uint64_t bound;
        hc_prove_method method;
    } rows[] = {{"7", 4, 1, 117, HC_PROVE_COUNTING},
                {"2", 6, 1, 12, HC_PROVE_SDP},
                {"2", 63, 1, UINT64_C(1) << 57, HC_PROVE_COUNTING}};
    for (size_t i = 0; i < HC_COUNT(rows); i++) {
        hc_cell cell = test_cell(rows[i].q, rows[i].n, rows[i].R);
        hc_proof proof = prove(&cell, HC_PROVE_BEST);
        assert_int_equal(proof.method, rows[i].method);
        assert_in_range(proof.lower_bound, rows[i].bound - rows[i].bound / 1000000, rows[i].bound);
        hc_proof_clear(&proof);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_facts_hold_for_random_codes),
                                       cmocka_unit_test(the_facts_hold_for_optimal_codes),
                                       cmocka_unit_test(the_examples_have_their_constants),
                                       cmocka_unit_test(the_checker_follows_the_definitions),
                                       cmocka_unit_test(no_known_code_is_passed),
                                       cmocka_unit_test(best_keeps_the_better)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
