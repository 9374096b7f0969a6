#include "support/support.h"

#include "verify/covers.h"
#include "verify/dilation.h"

#include <stdlib.h>

/* Distances by breadth-first search, which is quick enough for spaces with several dense levels. */
static uint8_t *distances_from(const hc_code *code) {
    const hc_space *space = &code->space;
    uint8_t *distance = malloc(space->volume);
    hc_word *queue = malloc(space->volume * sizeof *queue);
    size_t end = 0;
    for (hc_word word = 0; word < space->volume; word++)
        distance[word] = UINT8_MAX;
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

static void require_holes(const hc_code *code, int R, const uint8_t *distance, const hc_run *run) {
    enum { MOST_HOLES = 70 };
    hc_code holes;
    hc_code_init(&holes, &code->space);
    uint64_t uncovered, expected = 0;
    assert_ok(hc_dilate(code, R, MOST_HOLES, run, &uncovered, &holes, &error));
    assert_int_equal(holes.size, HC_MIN(uncovered, MOST_HOLES));
    for (hc_word word = 0; word < code->space.volume; word++)
        if (distance[word] > R && expected++ < holes.size)
            assert_int_equal(holes.words[expected - 1], word);
    assert_int_equal(uncovered, expected);
    hc_code_clear(&holes);
}

static void holes_match_a_breadth_first_search(void **state) {
    (void)state;
    hc_random random = hc_random_from(1);
    for (int round = 0; round < test_rounds(120); round++) {
        hc_space space = random_space(&random, round % 8 ? 5000 : 400000);
        hc_code code;
        random_code(&random, &space, (size_t)1 << hc_random_below(&random, 12), &code);
        uint8_t *distance = distances_from(&code);
        hc_run run = hc_run_default();
        run.threads = 1 + round % 3;
        for (int R = 0; R <= space.n + 1; R++) {
            run.vector = (hc_vector_path)hc_random_below(&random, hc_vector_best() + 1U);
            require_holes(&code, R, distance, &run);
        }
        free(distance);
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

    run.deadline = 0;
    assert_fails(hc_count_uncovered(&code, cell.R, &run, &uncovered, &error), HC_STOPPED, "stop");
    assert_ok(hc_code_add(&code, 5, &error));
    assert_fails(hc_count_uncovered(&code, 1, &run, &uncovered, &error), HC_BAD_INPUT, "sorted");
    run.memory = 10;
    assert_fails(hc_count_uncovered(&code, 1, &run, &uncovered, &error), HC_LIMIT, "--memory");
    hc_code_clear(&code);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(holes_match_a_breadth_first_search),
                                       cmocka_unit_test(one_word_leaves_all_but_a_ball)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
