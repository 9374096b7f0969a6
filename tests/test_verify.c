#include "support/support.h"

#include "verify/covers.h"
#include "verify/verify.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_HOLES = 70 };

/* The oracle: distances by breadth-first search. */
static uint8_t *distances_from(const hc_code *code) {
    const hc_space *space = &code->space;
    uint8_t *distance = memset(malloc(space->volume), UINT8_MAX, space->volume);
    hc_word *queue = malloc(space->volume * sizeof *queue);
    size_t end = 0;
    for (; end < code->size; end++)
        distance[queue[end] = code->words[end]] = 0;
    for (size_t at = 0; at < end && end < space->volume; at++) {
        for (int i = 0; i < space->n; i++) {
            hc_word next =
                queue[at] - queue[at] / space->stride[i] % space->q[i] * space->stride[i];
            for (int a = 0; a < space->q[i]; a++, next += space->stride[i])
                if (distance[next] == UINT8_MAX)
                    distance[queue[end++] = next] = (uint8_t)(distance[queue[at]] + 1);
        }
    }
    free(queue);
    return distance;
}

static void require_coverage(const hc_code *code, int R, hc_verify_method method,
                             const uint8_t *distance, const hc_run *run) {
    hc_coverage coverage;
    assert_ok(hc_verify_code(code, &(hc_question){R, MOST_HOLES}, &method, run, &coverage, &error));
    uint64_t counts[HC_MAX_LENGTH + 1] = {0}, uncovered = 0;
    int radius = 0;
    for (hc_word word = 0; word < code->space.volume; word++) {
        counts[distance[word]]++;
        radius = HC_MAX(radius, distance[word]);
        if (distance[word] > R && uncovered++ < coverage.holes.size &&
            method != HC_VERIFY_SYNDROMES)
            assert_int_equal(coverage.holes.words[uncovered - 1], word);
    }
    assert_memory_equal(coverage.counts, counts, sizeof counts);
    assert_int_equal(coverage.radius, radius);
    assert_int_equal(coverage.uncovered, uncovered);
    assert_int_equal(coverage.holes.size, HC_MIN(uncovered, MOST_HOLES));
    for (size_t i = 0; i < coverage.holes.size; i++)
        assert_true(distance[coverage.holes.words[i]] > R);
    hc_code_clear(&coverage.holes);
}

static void every_method_matches_a_breadth_first_search(void **state) {
    (void)state;
    hc_random random = hc_random_from(1);
    for (int round = 0; round < test_rounds(24); round++) {
        hc_space space = random_space(&random, round % 6 ? 5000 : 100000);
        hc_code code;
        random_code(&random, &space, (size_t)1 << hc_random_below(&random, 10), &code);
        uint8_t *distance = distances_from(&code);
        hc_run run = hc_run_default();
        run.threads = 1 + round % 3;
        run.vector = (hc_vector_path)hc_random_below(&random, hc_vector_best() + 1U);
        int R = (int)hc_random_below(&random, (uint64_t)space.n + 2);
        for (hc_verify_method method = 0; method < HC_VERIFY_ALL; method++)
            require_coverage(&code, R, method, distance, &run);
        uint64_t uncovered;
        assert_ok(hc_count_uncovered(&code, R, &run, &uncovered, &error));
        if (round % 6)
            assert_int_equal(uncovered, oracle_uncovered(&code, R));
        free(distance);
        hc_code_clear(&code);
    }
}

/* These spaces are large enough for every method to cut them into parts. */
static void the_four_methods_agree_on_every_vector_path(void **state) {
    (void)state;
    static const struct {
        const char *alphabets;
        int R;
        size_t size;
    } cases[] = {{"2^21", 5, 300},
                 {"3^13", 2, 9000},
                 {"5,36,2^3,7,3,11,4", 5, 40},
                 {"17^5", 3, 200},
                 {"2^4,13^2,3^6", 9, 2}};
    hc_random random = hc_random_from(2);
    for (size_t i = 0; i < HC_COUNT(cases); i++) {
        hc_cell cell = test_cell(cases[i].alphabets, 0, cases[i].R);
        hc_code code;
        random_code(&random, &cell.space, cases[i].size, &code);
        hc_run run = hc_run_default();
        hc_verify_method method = HC_VERIFY_ALL;
        hc_coverage coverage;
        assert_ok(hc_verify_code(&code, &(hc_question){cell.R, MOST_HOLES}, &method, &run,
                                 &coverage, &error));
        for (run.vector = 0; run.vector <= hc_vector_best(); run.vector++) {
            uint64_t uncovered;
            assert_ok(hc_count_uncovered(&code, cell.R, &run, &uncovered, &error));
            assert_int_equal(uncovered, coverage.uncovered);
        }
        hc_code_clear(&coverage.holes);
        hc_code_clear(&code);
    }
}

static void one_word_leaves_all_but_a_ball(void **state) {
    (void)state;
    hc_cell cell = test_cell("7^5,3^4,2^7", 0, 6);
    hc_run run = hc_run_default();
    hc_code code;
    hc_code_init(&code, &cell.space);
    uint64_t uncovered;
    assert_ok(hc_count_uncovered(&code, 99, &run, &uncovered, &error));
    assert_int_equal(uncovered, cell.space.volume);
    assert_ok(hc_code_add(&code, 12345678, &error));
    assert_ok(hc_count_uncovered(&code, cell.R, &run, &uncovered, &error));
    assert_int_equal(uncovered, cell.space.volume - hc_space_ball(&cell.space, cell.R));
    assert_ok(hc_code_add(&code, 5, &error));
    assert_fails(hc_count_uncovered(&code, 1, &run, &uncovered, &error), HC_BAD_INPUT, "sorted");
    hc_code_clear(&code);
}

static void every_method_obeys_the_limits(void **state) {
    (void)state;
    hc_random random = hc_random_from(3);
    hc_cell cell = test_cell("3", 9, 2), huge = test_cell("2", 60, 3);
    hc_code code, scattered;
    random_code(&random, &cell.space, 50, &code);
    random_code(&random, &huge.space, 50, &scattered);
    hc_run run = hc_run_default(), late = run, small = run;
    late.deadline = 0;
    small.memory = 100;
    hc_question question = {.R = 2};
    hc_coverage coverage;
    for (hc_verify_method each = 0; each < HC_VERIFY_METHODS; each++) {
        hc_verify_method a = each, b = each, c = each;
        assert_fails(hc_verify_code(&code, &question, &a, &late, &coverage, &error), HC_STOPPED,
                     "stop");
        assert_fails(hc_verify_code(&code, &question, &b, &small, &coverage, &error), HC_LIMIT,
                     "memory");
        assert_fails(hc_verify_code(&scattered, &question, &c, &run, &coverage, &error), HC_LIMIT,
                     "2^33");
    }
    hc_code_clear(&code);
    hc_code_clear(&scattered);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_method_matches_a_breadth_first_search),
        cmocka_unit_test(the_four_methods_agree_on_every_vector_path),
        cmocka_unit_test(one_word_leaves_all_but_a_ball),
        cmocka_unit_test(every_method_obeys_the_limits)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
