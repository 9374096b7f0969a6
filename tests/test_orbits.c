#include "support/support.h"

#include "search/orbits/evolution.h"

#include <stdlib.h>
#include <string.h>

extern const hc_method hc_orbits_method;

enum { MILLISECOND = HC_WORK_PER_SECOND / 1000 };

static hc_task task_on(hc_cell cell, uint64_t seed) {
    hc_task task = {.cell = cell, .seed = seed, .run = hc_run_default()};
    task.run.memory = 64 << 20;
    return task;
}

/* Runs in turns until the work is spent or the target met, and keeps the smallest cover. */
static hc_find search(const hc_task *task, uint64_t work, uint64_t turn_work) {
    double promise;
    void *searcher;
    hc_find best = {0};
    assert_ok(hc_orbits_method.assess(task, &promise, &error));
    assert_ok(hc_orbits_method.open(task, &searcher, &error));
    for (uint64_t done = 0;
         done < work && (best.code.size == 0 || best.code.size > task->target);) {
        hc_turn turn = {.work_allowed = HC_MIN(turn_work, work - done),
                        .iterations_allowed = UINT64_MAX};
        assert_ok(hc_orbits_method.advance(searcher, &turn, &error));
        done = turn.exhausted ? work : done + turn.work;
        if (turn.cover.size > 0 && (best.code.size == 0 || turn.cover.size < best.code.size)) {
            hc_code_clear(&best.code);
            best.code = turn.cover;
        } else {
            hc_code_clear(&turn.cover);
        }
    }
    hc_orbits_method.close(searcher);
    return best;
}

static void assert_invariant(const hc_code *code, const char *generators) {
    hc_group group;
    assert_ok(hc_group_parse(&group, &code->space, generators, &error));
    for (size_t g = 0; g < group.count; g++)
        for (size_t i = 0; i < code->size; i++)
            assert_true(hc_code_contains(
                code, hc_symmetry_word(&group, hc_group_generator(&group, g), code->words[i])));
    hc_group_clear(&group);
}

static const char *group_of(const hc_find *find) {
    static hc_text cycles;
    hc_text_clear(&cycles);
    hc_group_format(&find->code.structure->group, &cycles);
    return cycles.data;
}

static void assert_same_words(const hc_code *a, const hc_code *b) {
    assert_int_equal(a->size, b->size);
    assert_memory_equal(a->words, b->words, a->size * sizeof(hc_word));
}

static void near_matches_distances_on_every_path(void **state) {
    (void)state;
    hc_random random = hc_random_from(1);
    for (int round = 0; round < test_rounds(100); round++) {
        int n = 1 + round % 24, q = 2 + round % 3;
        int R = (int)hc_random_below(&random, (uint64_t)HC_MIN(n, HC_KERNEL_MOST_RADIUS + 1));
        hc_space space;
        hc_group layout;
        assert_ok(hc_space_init_uniform(&space, q, n, &error));
        hc_group_init(&layout, &space);
        static uint8_t symbols[(HC_BLOCK_BITS + 2) * HC_MAX_LENGTH];
        hc_word words[HC_BLOCK_BITS + 2];
        for (int i = 0; i < HC_BLOCK_BITS + 2; i++)
            hc_word_unpack(&space, words[i] = hc_random_below(&random, space.volume),
                           symbols + i * n);
        hc_point offsets[HC_MAX_LENGTH][2];
        const hc_point *lists[HC_MAX_LENGTH];
        for (int i = 0; i < n; i++) {
            for (int other = 0; other < 2; other++)
                offsets[i][other] =
                    (hc_point)((i * q + symbols[(HC_BLOCK_BITS + other) * n + i]) * HC_BLOCK_LANES);
            lists[i] = offsets[i];
        }
        hc_bit_block used, marks, expected = {{0}};
        memset(&used, 0xff, sizeof used);
        for (int i = 0; i < 2 * HC_BLOCK_BITS; i++)
            if (oracle_distance(&space, words[i / 2], words[HC_BLOCK_BITS + i % 2]) <= R)
                expected.lanes[i / 128] |= UINT64_C(1) << (i / 2 % 64);
        hc_bit_block *planes = hc_slice_words(&layout, symbols, used.lanes, 1);
        for (hc_vector_path path = HC_VECTOR_PORTABLE; path <= hc_vector_best(); path++) {
            hc_bit_kernels_of(path)->near(planes, lists, 2, n, R, &marks);
            assert_memory_equal(&marks, &expected, sizeof marks);
        }
        free(planes);
    }
}

static void covers_are_true_and_equal_on_every_path(void **state) {
    (void)state;
    hc_random random = hc_random_from(2);
    int covers = 0, rounds = test_rounds(24);
    for (int round = 0; round < rounds; round++) {
        hc_cell cell = {random_space(&random, round % 3 ? 1000 : 12000), 0};
        cell.R = (int)hc_random_below(&random, (uint64_t)cell.space.n + 1);
        hc_task task = task_on(cell, hc_random_next(&random));
        hc_find first = search(&task, 6 * MILLISECOND, UINT64_MAX);
        if (first.code.size > 0 && first.code.size < 1000) {
            assert_int_equal(oracle_uncovered(&first.code, cell.R), 0);
            if (cell.R < cell.space.n)
                assert_invariant(&first.code, group_of(&first));
            covers++;
        }
        for (task.run.vector = HC_VECTOR_PORTABLE; task.run.vector < hc_vector_best();
             task.run.vector++) {
            hc_find again = search(&task, 6 * MILLISECOND, MILLISECOND / 4);
            assert_same_words(&again.code, &first.code);
            hc_code_clear(&again.code);
        }
        hc_code_clear(&first.code);
    }
    assert_true(covers > rounds / 2);
}

static void it_reaches_known_sizes_and_finds_them_again_from_the_group(void **state) {
    (void)state;
    static const struct {
        const char *q;
        int n, R;
        size_t size;
    } known[] = {
        {"2", 7, 1, 16}, {"3", 5, 1, 27}, {"2", 11, 3, 16}, {"5", 6, 3, 25}, {"3^2,2^4", 0, 1, 20}};
    for (size_t i = 0; i < HC_COUNT(known); i++) {
        hc_task task = task_on(test_cell(known[i].q, known[i].n, known[i].R), 1);
        task.target = known[i].size;
        hc_find found = search(&task, 5000ULL * MILLISECOND, UINT64_MAX);
        assert_in_range(found.code.size, 1, task.target);
        assert_int_equal(oracle_uncovered(&found.code, task.cell.R), 0);
        task.group = group_of(&found);
        hc_find again = search(&task, 5000ULL * MILLISECOND, UINT64_MAX);
        assert_in_range(again.code.size, 1, task.target);
        assert_invariant(&again.code, task.group);
        hc_code_clear(&found.code);
        hc_code_clear(&again.code);
    }
}

/* The Golay code without a word has no cover but itself nearby. */
static void it_completes_a_start_under_the_group_of_the_start(void **state) {
    (void)state;
    hc_task task = task_on(test_cell("3", 11, 2), 1);
    static const uint8_t polynomial[] = {2, 0, 1, 2, 1, 1};
    hc_code golay, start = {0};
    hc_code_init(&golay, &task.cell.space);
    for (int message = 0; message < 729; message++) {
        uint8_t symbols[11] = {0};
        for (int shift = 0, rest = message; shift < 6; shift++, rest /= 3)
            for (int i = 0; i < 6; i++)
                symbols[shift + i] = (uint8_t)((symbols[shift + i] + rest % 3 * polynomial[i]) % 3);
        assert_ok(hc_code_add(&golay, hc_word_pack(&golay.space, symbols), &error));
    }
    hc_code_sort(&golay);
    assert_ok(hc_code_copy(&start, &golay, &error));
    start.size--;
    task.start = &start;
    task.target = golay.size;
    hc_find found = search(&task, 2000ULL * MILLISECOND, UINT64_MAX);
    assert_same_words(&found.code, &golay);
    hc_code_clear(&found.code);
    hc_code_clear(&golay);
    hc_code_clear(&start);
}

static void tasks_past_a_limit_are_refused(void **state) {
    (void)state;
    double promise;
    hc_task task = task_on(test_cell("10", 3, 1), 1);
    task.group = "(1,2), (1,2,3,4,5,6,7,8,9,10)";
    assert_fails(hc_orbits_method.assess(&task, &promise, &error), HC_LIMIT, "give a subgroup");
    task.group = "(1,11)";
    assert_fails(hc_orbits_method.assess(&task, &promise, &error), HC_BAD_INPUT, "no symmetry");
    task = task_on(test_cell("10", 10, 5), 1);
    task.group = "(1,2)";
    assert_fails(hc_orbits_method.assess(&task, &promise, &error), HC_LIMIT, "give a larger group");
    task = task_on(test_cell("2", 40, 16), 1);
    assert_fails(hc_orbits_method.assess(&task, &promise, &error), HC_LIMIT, "radius");
    task = task_on(test_cell("3", 6, 1), 1);
    task.run.memory = 1 << 20;
    assert_fails(hc_orbits_method.assess(&task, &promise, &error), HC_LIMIT,
                 "the search over orbits");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(near_matches_distances_on_every_path),
        cmocka_unit_test(covers_are_true_and_equal_on_every_path),
        cmocka_unit_test(it_reaches_known_sizes_and_finds_them_again_from_the_group),
        cmocka_unit_test(it_completes_a_start_under_the_group_of_the_start),
        cmocka_unit_test(tasks_past_a_limit_are_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
