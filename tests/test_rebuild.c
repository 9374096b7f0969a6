/* Greedy and rebuild: their covers against brute force, and their independence of the machine. */
#include "support/support.h"

#include "search/method.h"
#include "search/rebuild/state.h"

extern const hc_method hc_greedy_method, hc_rebuild_method;

static hc_task task_for(hc_cell cell, uint64_t seed) {
    hc_task task = {.cell = cell, .seed = seed, .run = hc_run_default()};
    task.run.threads = 1;
    return task;
}

/* The last cover of so many iterations, in turns of so much work. */
static hc_code search(const hc_method *method, const hc_task *task, uint64_t iterations,
                      uint64_t turn_work) {
    void *searcher = NULL;
    double promise;
    assert_ok(method->assess(task, &promise, &error));
    assert_ok(method->open(task, &searcher, &error));
    hc_code best = {0};
    for (bool exhausted = false; !exhausted && iterations > 0;) {
        hc_turn turn = {.work_allowed = turn_work, .iterations_allowed = iterations};
        assert_ok(method->advance(searcher, &turn, &error));
        if (turn.cover.size > 0) {
            assert_true(best.size == 0 || turn.cover.size < best.size);
            assert_ok(hc_code_copy(&best, &turn.cover, &error));
        }
        hc_code_clear(&turn.cover);
        iterations -= turn.iterations;
        exhausted = turn.exhausted;
    }
    method->close(searcher);
    return best;
}

static hc_code greedy(const hc_task *task, uint64_t turn_work) {
    return search(&hc_greedy_method, task, UINT64_MAX, turn_work);
}

static void assert_same(hc_code got, const hc_code *expected) {
    assert_int_equal(got.size, expected->size);
    assert_memory_equal(got.words, expected->words, got.size * sizeof(hc_word));
    hc_code_clear(&got);
}

static void assert_minimal_cover(hc_code *code, int R) {
    assert_int_equal(oracle_uncovered(code, R), 0);
    for (size_t i = 0; i < code->size; i++) {
        hc_word word = code->words[i];
        code->words[i] = code->words[--code->size];
        assert_true(oracle_uncovered(code, R) > 0);
        code->size++;
        code->words[i] = word;
    }
}

static void greedy_covers_with_no_redundant_word(void **state) {
    (void)state;
    hc_random random = hc_random_from(1);
    for (int round = 0; round < test_rounds(40); round++) {
        hc_cell cell = {random_space(&random, 150), 0};
        cell.R = (int)hc_random_below(&random, (uint64_t)cell.space.n + 2);
        hc_task task = task_for(cell, (uint64_t)round);
        hc_code start;
        random_code(&random, &cell.space, hc_random_below(&random, 30), &start);
        task.start = round % 2 ? &start : NULL;
        hc_code cover = greedy(&task, UINT64_MAX);
        assert_minimal_cover(&cover, cell.R);
        hc_code_clear(&cover);
        cover = search(&hc_rebuild_method, &task, 8, UINT64_MAX);
        assert_int_equal(oracle_uncovered(&cover, cell.R), 0);
        hc_code_clear(&cover);
        hc_code_clear(&start);
    }
}

static void a_start_that_saturates_the_counts_is_pruned(void **state) {
    (void)state;
    hc_task task = task_for(test_cell("4", 6, 4), 1);
    hc_code whole;
    hc_code_init(&whole, &task.cell.space);
    for (hc_word word = 0; word < task.cell.space.volume; word++)
        assert_ok(hc_code_add(&whole, word, &error));
    task.start = &whole;
    hc_code cover = greedy(&task, UINT64_MAX);
    assert_minimal_cover(&cover, task.cell.R);
    hc_code_clear(&cover);
    hc_code_clear(&whole);
}

/* K3(5,1) = 27 (Kamps and van Lint), which is well below what greedy finds. */
static void rebuild_descends_to_a_known_optimum(void **state) {
    (void)state;
    hc_task task = task_for(test_cell("3", 5, 1), 1);
    task.target = 27;
    hc_code cover = search(&hc_rebuild_method, &task, 20000, UINT64_MAX);
    assert_int_equal(cover.size, 27);
    assert_int_equal(oracle_uncovered(&cover, 1), 0);
    hc_code_clear(&cover);
}

static void paths_threads_and_turns_do_not_matter(void **state) {
    (void)state;
    hc_task task = task_for(test_cell("7,6^4,5^2", 0, 4), 5);
    hc_code expected = search(&hc_rebuild_method, &task, 4, UINT64_MAX);
    for (int path = 0; path <= (int)hc_vector_best(); path++) {
        task.run.vector = (hc_vector_path)path;
        task.run.threads = path + 1;
        assert_same(search(&hc_rebuild_method, &task, 4, 1), &expected);
    }
    hc_code_clear(&expected);
}

/* With the most memory that is too little for a byte a word. */
static void packed_counts_give_covers_too(void **state) {
    (void)state;
    hc_task task = task_for(test_cell("7,5^3,3^2", 0, 3), 6);
    hc_rebuild_plan plan = {0};
    for (task.run.memory = 4 << 20; !plan.packed; task.run.memory -= plan.packed ? 0 : 2000)
        assert_ok(hc_rebuild_plan_init(&plan, &task, &error));
    hc_code cover = search(&hc_rebuild_method, &task, 200, UINT64_MAX);
    assert_int_equal(oracle_uncovered(&cover, task.cell.R), 0);
    task.run.threads = 2;
    assert_same(search(&hc_rebuild_method, &task, 200, 1), &cover);
    hc_code_clear(&cover);
}

static void a_device_finds_the_same_code(void **state) {
    (void)state;
    hc_task task = task_for(test_cell("5", 6, 3), 2);
    task.device = "any";
    void *searcher = NULL;
    hc_error cause;
    if (hc_rebuild_method.open(&task, &searcher, &cause) != HC_OK) {
        assert_contains(cause.message, "OpenCL");
        skip();
    }
    hc_rebuild_method.close(searcher);
    hc_code found = search(&hc_rebuild_method, &task, 3, UINT64_MAX);
    task.device = "no such thing";
    assert_fails(hc_rebuild_method.open(&task, &searcher, &error), HC_UNAVAILABLE, "no such thing");
    task.device = NULL;
    assert_same(search(&hc_rebuild_method, &task, 3, UINT64_MAX), &found);
    hc_code_clear(&found);
}

static void the_nearest_code_counts_its_holes(void **state) {
    (void)state;
    hc_task task = task_for(test_cell("4", 5, 2), 3);
    task.target = 9;
    void *searcher = NULL;
    assert_ok(hc_rebuild_method.open(&task, &searcher, &error));
    hc_turn turn = {.work_allowed = UINT64_MAX, .iterations_allowed = 5};
    assert_ok(hc_rebuild_method.advance(searcher, &turn, &error));
    hc_find partial = {0};
    assert_ok(hc_rebuild_method.nearest(searcher, &partial, &error));
    assert_int_equal(partial.code.size, 9);
    assert_int_equal(partial.uncovered, oracle_uncovered(&partial.code, 2));
    hc_code_clear(&partial.code);
    hc_code_clear(&turn.cover);
    hc_rebuild_method.close(searcher);
}

static void a_climb_ends_on_a_local_maximum(void **state) {
    (void)state;
    hc_random random = hc_random_from(4);
    hc_cell cell = test_cell("5^3,3^3", 0, 2);
    const hc_space *space = &cell.space;
    hc_code holes;
    random_code(&random, space, 300, &holes);
    hc_word_list list;
    assert_true(hc_word_list_init(&list, space, holes.size, hc_vector_best()));
    hc_word_list_append(&list, holes.words, holes.size);
    uint8_t symbols[HC_MAX_LENGTH] = {0};
    double work = 0;
    hc_scored_word peak = hc_ascend(&list, cell.R, symbols, 3, &random, &work);
    for (hc_word word = 0; word < space->volume; word++) {
        int distance = oracle_distance(space, word, peak.word);
        uint32_t gain = 0;
        for (size_t i = 0; distance <= 1 && i < holes.size; i++)
            gain += oracle_distance(space, word, holes.words[i]) <= cell.R;
        assert_true(distance == 0 ? gain == peak.gain : gain <= peak.gain);
    }
    hc_word_list_clear(&list);
    hc_code_clear(&holes);
}

static void limits_and_deadlines_are_obeyed(void **state) {
    (void)state;
    double promise;
    const hc_cell cells[] = {test_cell("10", 10, 5), test_cell("8", 10, 4), test_cell("5", 14, 5),
                             test_cell("2", 32, 7)};
    for (size_t i = 0; i < HC_COUNT(cells); i++) {
        hc_task task = task_for(cells[i], 1);
        task.run.memory = 2 * task.cell.space.volume;
        assert_ok(hc_rebuild_method.assess(&task, &promise, &error));
        task.run.memory = task.cell.space.volume / 2;
        assert_ok(hc_rebuild_method.assess(&task, &promise, &error));
        task.run.memory /= 2;
        assert_fails(hc_rebuild_method.assess(&task, &promise, &error), HC_LIMIT, "--memory");
    }
    hc_task task = task_for(test_cell("7", 8, 4), 1);
    task.run.deadline = hc_clock();
    void *searcher = NULL;
    assert_ok(hc_greedy_method.open(&task, &searcher, &error));
    hc_turn turn = {.work_allowed = UINT64_MAX, .iterations_allowed = UINT64_MAX};
    assert_ok(hc_greedy_method.advance(searcher, &turn, &error));
    assert_true(turn.work == 0 && !turn.exhausted);
    hc_greedy_method.close(searcher);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(greedy_covers_with_no_redundant_word),
        cmocka_unit_test(a_start_that_saturates_the_counts_is_pruned),
        cmocka_unit_test(rebuild_descends_to_a_known_optimum),
        cmocka_unit_test(paths_threads_and_turns_do_not_matter),
        cmocka_unit_test(packed_counts_give_covers_too),
        cmocka_unit_test(a_device_finds_the_same_code),
        cmocka_unit_test(the_nearest_code_counts_its_holes),
        cmocka_unit_test(a_climb_ends_on_a_local_maximum),
        cmocka_unit_test(limits_and_deadlines_are_obeyed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
