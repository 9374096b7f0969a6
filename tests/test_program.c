/* No certificate can show a mistake in the program. The points of real codes can. */
#include "support/support.h"

#include "prove/sdp/expand.h"
#include "prove/sdp/facets.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_WORDS = 128, MOST_ORDER = HC_PROGRAM_MAX_LENGTH + 2 };

typedef struct word_list {
    int q, n, R, size;
    uint8_t words[MOST_WORDS][HC_MAX_LENGTH];
} word_list;

static int distance(const uint8_t *a, const uint8_t *b, int n) {
    int count = 0;
    for (int i = 0; i < n; i++)
        count += a[i] != b[i];
    return count;
}

static int distance_to_code(const word_list *code, const uint8_t *word) {
    int least = code->n + 1;
    for (int i = 0; i < code->size; i++)
        least = HC_MIN(least, distance(code->words[i], word, code->n));
    return least;
}

/* Goes through the space from a random word, in random strides, and takes what is not covered. */
static word_list greedy_cover(hc_random *random, int q, int n, int R) {
    word_list code = {q, n, R, .size = 0};
    hc_space space;
    assert_ok(hc_space_init_uniform(&space, q, n, &error));
    uint64_t word = hc_random_below(random, space.volume);
    uint64_t stride = 1 + (uint64_t)q * hc_random_below(random, space.volume);
    for (uint64_t i = 0; i < space.volume; i++, word = (word + stride) % space.volume) {
        assert_true(code.size < MOST_WORDS);
        hc_word_unpack(&space, word, code.words[code.size]);
        code.size += distance_to_code(&code, code.words[code.size]) > R;
    }
    return code;
}

/* Some symbol fills n/q places of any word, so the constant words cover. Random ones join them. */
static word_list constant_cover(hc_random *random, int q, int n) {
    word_list code = {q, n, n - (n + q - 1) / q, .size = 0};
    for (int i = 0; i < q + 3; i++) {
        for (int k = 0; k < n; k++)
            code.words[code.size][k] =
                (uint8_t)(i < q ? (uint64_t)i : hc_random_below(random, (uint64_t)q));
        code.size += distance_to_code(&code, code.words[code.size]) > 0;
    }
    return code;
}

static hc_type type_of(const uint8_t *w, const uint8_t *u, const uint8_t *v, int n) {
    hc_type type = {0};
    for (int i = 0; i < n; i++) {
        type.b += u[i] == w[i] && v[i] != w[i];
        type.c += v[i] == w[i] && u[i] != w[i];
        type.d += u[i] == v[i] && u[i] != w[i];
        type.e += u[i] != v[i] && u[i] != w[i] && v[i] != w[i];
    }
    return type;
}

/* The code's point, times q^n n! (q-1)^n (q-2)^n, which clears every denominator. A type's
 * variable is its share of the triples of the space that lie in the code. */
static mpz_t *code_point(const word_list *code, const hc_program *program) {
    unsigned long q = (unsigned long)code->q, n = (unsigned long)code->n, rest = HC_MAX(q - 2, 1);
    unsigned long *triples = calloc((size_t)program->type_count, sizeof *triples);
    for (int w = 0; w < code->size; w++)
        for (int u = 0; u < code->size; u++)
            for (int v = 0; v < code->size; v++)
                triples[*hc_program_type(
                    program, type_of(code->words[w], code->words[u], code->words[v], code->n))]++;
    mpz_t *x = hc_integers_new((size_t)program->variable_count + 1);
    for (int index = 0; index < program->type_count; index++) {
        hc_type type = program->types[index];
        int same = code->n - type.b - type.c - type.d - type.e;
        int counts[] = {same, type.b, type.c, type.d, type.e};
        mpz_ptr value = x[program->variable_of[index]];
        mpz_set_ui(value, triples[index]);
        for (size_t kind = 0; kind < HC_COUNT(counts); kind++)
            for (unsigned long k = 1; k <= (unsigned long)counts[kind]; k++)
                mpz_mul_ui(value, value, k * (kind == 0 ? q - 1 : 1) * (kind == 4 ? 1 : rest));
    }
    free(triples);
    mpz_set_ui(x[program->variable_count], 1);
    for (unsigned long k = 1; k <= n; k++)
        mpz_mul_ui(x[program->variable_count], x[program->variable_count], q * k * (q - 1) * rest);
    return x;
}

/* Leaves the form zero. */
static void evaluate(mpz_t value, mpz_t *form, mpz_t *x, int variables) {
    mpz_set_ui(value, 0);
    for (int variable = 0; variable <= variables; variable++) {
        mpz_addmul(value, form[variable], x[variable]);
        mpz_set_ui(form[variable], 0);
    }
}

/* Elimination in fractions, where the checker's is in integers. */
static bool block_holds(const hc_program *program, const hc_program_block *block, mpz_t *x,
                        mpz_t *form) {
    int order = hc_expand_order(block);
    mpq_t a[MOST_ORDER][MOST_ORDER], product;
    mpq_init(product);
    bool holds = true;
    for (int i = 0; i < order; i++)
        for (int j = 0; j <= i; j++) {
            mpq_init(a[i][j]);
            hc_expand_entry(program, block, i, j, form);
            evaluate(mpq_numref(a[i][j]), form, x, program->variable_count);
            for (int k = 0; k < j; k++) {
                if (mpq_sgn(a[k][k]) == 0)
                    continue;
                mpq_mul(product, a[i][k], a[j][k]);
                mpq_div(product, product, a[k][k]);
                mpq_sub(a[i][j], a[i][j], product);
            }
            holds = holds && mpq_sgn(a[j][j]) >= 0 && (mpq_sgn(a[j][j]) || !mpq_sgn(a[i][j]));
        }
    for (int i = 0; i < order; i++)
        for (int j = 0; j <= i; j++)
            mpq_clear(a[i][j]);
    mpq_clear(product);
    return holds;
}

static void build(hc_program *program, const hc_problem *problem) {
    assert_ok(hc_program_outline(program, problem, &error));
    assert_ok(hc_program_fill(program, &error));
}

static hc_problem full_problem(int q, int n, int R) {
    hc_problem problem;
    assert_ok(hc_problem_init(&problem, q, n, R, &error));
    hc_list_sphere_covering(&problem);
    hc_list_facets(&problem);
    return problem;
}

/* Also requires that the objective is |C|^3. */
static size_t count_violations(const word_list *code, int cap) {
    hc_problem problem = full_problem(code->q, code->n, code->R);
    problem.size_cap = cap;
    hc_program program;
    build(&program, &problem);
    int variables = program.variable_count;
    mpz_t *x = code_point(code, &program), *form = hc_integers_new((size_t)variables + 1), value;
    mpz_init(value);
    for (int variable = 0; variable < variables; variable++)
        mpz_set(form[variable], program.objective[variable]);
    mpz_set_si(form[variables], -(long)code->size * code->size * code->size);
    evaluate(value, form, x, variables);
    assert_int_equal(mpz_sgn(value), 0);
    size_t violations = 0;
    for (size_t index = 0; index < program.row_count; index++) {
        hc_expand_row(&program, &program.rows[index], form);
        evaluate(value, form, x, variables);
        violations += mpz_sgn(value) < 0;
    }
    for (size_t index = 0; index < program.block_count; index++)
        violations += !block_holds(&program, &program.blocks[index], x, form);
    mpz_clear(value);
    hc_integers_free(x, (size_t)variables + 1);
    hc_integers_free(form, (size_t)variables + 1);
    hc_program_clear(&program);
    return violations;
}

static void real_codes_are_feasible(void **state) {
    (void)state;
    static const int cells[][3] = {
        {2, 2, 0}, {2, 2, 1}, {2, 3, 1},  {2, 4, 1},  {2, 5, 1}, {2, 6, 1},  {2, 7, 1},
        {2, 8, 2}, {2, 9, 2}, {2, 10, 2}, {2, 12, 3}, {3, 2, 0}, {3, 3, 1},  {3, 4, 1},
        {3, 5, 2}, {3, 6, 2}, {3, 7, 3},  {3, 8, 3},  {3, 9, 4}, {3, 10, 5}, {4, 4, 1},
        {4, 5, 2}, {4, 6, 3}, {5, 3, 1},  {5, 5, 3},  {6, 4, 2}, {7, 3, 1},  {13, 2, 1}};
    hc_random random = hc_random_from(1);
    for (int round = 0; round < test_rounds(1); round++) {
        for (size_t i = 0; i < HC_COUNT(cells); i++) {
            word_list code = greedy_cover(&random, cells[i][0], cells[i][1], cells[i][2]);
            assert_int_equal(count_violations(&code, code.size), 0);
        }
        for (int n = 2; n <= 10; n++) {
            word_list code = constant_cover(&random, n == 10 ? 6 : 45 - 3 * n, n);
            assert_int_equal(count_violations(&code, code.size), 0);
        }
    }
}

static void false_statements_about_codes_are_infeasible(void **state) {
    (void)state;
    hc_random random = hc_random_from(2);
    word_list code = greedy_cover(&random, 3, 5, 2);
    assert_true(count_violations(&code, code.size - 1) > 0);
    code.R = 1;
    assert_true(count_violations(&code, code.size) > 0);
}

static void assert_holds_everywhere(const word_list *code, const hc_inequality *inequality) {
    hc_space space;
    assert_ok(hc_space_init_uniform(&space, code->q, code->n, &error));
    for (hc_word word = 0; word < space.volume; word++) {
        uint8_t symbols[HC_MAX_LENGTH];
        hc_word_unpack(&space, word, symbols);
        int64_t sum = 0;
        for (int i = 0; i < code->size; i++)
            sum += inequality->lambda[distance(code->words[i], symbols, code->n)];
        assert_true(sum >= inequality->beta);
    }
}

static void facets_hold_at_every_word_and_cannot_be_raised(void **state) {
    (void)state;
    hc_random random = hc_random_from(3);
    for (int round = 0; round < test_rounds(60); round++) {
        int q = 2 + (int)hc_random_below(&random, 3);
        int n = 2 + (int)hc_random_below(&random, q == 2 ? 7 : (uint64_t)(7 - q));
        word_list code =
            greedy_cover(&random, q, n, 1 + (int)hc_random_below(&random, (uint64_t)n - 1));
        hc_problem problem = full_problem(q, n, code.R);
        for (int i = 0; i < problem.inequality_count; i++) {
            hc_inequality inequality = problem.inequalities[i];
            assert_true(hc_problem_accepts(&problem, &inequality));
            assert_holds_everywhere(&code, &inequality);
            inequality.lambda[code.R]--;
            assert_false(hc_problem_accepts(&problem, &inequality));
        }
    }
    hc_inequality facet = full_problem(14, 6, 2).inequalities[1];
    assert_memory_equal(facet.lambda, ((int64_t[]){27, 27, 9, 1, 0}), 5 * sizeof(int64_t));
}

/* For R = 2; those with q = 6 are the sizes of Marosi's certificates. */
static void plain_programs_have_the_published_sizes(void **state) {
    (void)state;
    static const int sizes[][5] = {{2, 8, 41, 510, 15},   {3, 5, 41, 423, 36},
                                   {6, 6, 64, 703, 48},   {6, 7, 95, 1099, 60},
                                   {6, 8, 136, 1640, 75}, {6, 10, 256, 3282, 108}};
    for (size_t i = 0; i < HC_COUNT(sizes); i++) {
        hc_problem problem = full_problem(sizes[i][0], sizes[i][1], 2);
        problem.inequality_count = 1;
        hc_program program;
        build(&program, &problem);
        assert_int_equal(program.variable_count, sizes[i][2]);
        assert_int_equal(program.row_count, sizes[i][3]);
        assert_int_equal(program.block_count, sizes[i][4]);
        hc_program_clear(&program);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(real_codes_are_feasible),
        cmocka_unit_test(false_statements_about_codes_are_infeasible),
        cmocka_unit_test(facets_hold_at_every_word_and_cannot_be_raised),
        cmocka_unit_test(plain_programs_have_the_published_sizes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
