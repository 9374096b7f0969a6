/* Kept losses against the plain evaluation and brute force. */
#include "support/support.h"

#include "search/focused/searcher.h"

enum { BRUTE_FORCE_PAIRS = 3000000 };

static hc_task task_for(hc_cell cell, size_t target, uint64_t seed) {
    return (hc_task){.cell = cell, .target = target, .seed = seed, .run = hc_run_default()};
}

/* With the least patience, so that a short run has kicks, wide moves and restarts. */
static void run_steps(hc_focused *searcher, uint64_t steps) {
    searcher->schedule.patience = 1;
    while (searcher->walk.steps < steps && searcher->goal > 0)
        assert_ok(hc_focused_tick(searcher, &error));
}

static void assert_losses_exact(hc_counted_code *coverage) {
    const hc_layout *layout = &coverage->layout;
    for (size_t place = 0; place < coverage->size; place++) {
        assert_int_equal(hc_evaluate_owned(coverage, place), hc_plain_owned(coverage, place));
        for (int p = 0; p < layout->space.n; p++)
            assert_int_equal(hc_evaluate_loss(coverage, place, p),
                             hc_plain_loss(coverage, place, p));
    }
    hc_code code;
    hc_code_init(&code, &layout->space);
    for (size_t place = 0; place < coverage->size; place++)
        assert_ok(hc_code_add(&code, hc_fields_to_word(layout, coverage->words[place]), &error));
    if (layout->space.volume * code.size < BRUTE_FORCE_PAIRS)
        assert_int_equal(coverage->uncovered, oracle_uncovered(&code, coverage->R));
    hc_code_clear(&code);
}

/* Returns the number of restarts on it. */
static uint64_t assert_one_trajectory(hc_task task, uint64_t steps) {
    hc_focused plain, kept;
    task.run.vector = HC_VECTOR_PORTABLE;
    assert_ok(hc_focused_init(&plain, &task, HC_FOCUSED_PLAIN, &error));
    run_steps(&plain, steps);
    for (int path = 0; path <= (int)hc_vector_best(); path++)
        for (int mode = HC_FOCUSED_TAGGED; mode <= HC_FOCUSED_LEAN; mode++) {
            task.run.vector = (hc_vector_path)path;
            assert_ok(hc_focused_init(&kept, &task, (hc_focused_mode)mode, &error));
            run_steps(&kept, steps);
            assert_int_equal(kept.walk.random.state, plain.walk.random.state);
            assert_int_equal(kept.coverage.uncovered, plain.coverage.uncovered);
            assert_int_equal(kept.coverage.size, plain.coverage.size);
            assert_memory_equal(kept.coverage.words, plain.coverage.words,
                                kept.coverage.size * sizeof(hc_fields));
            if (path == 0 && mode == HC_FOCUSED_TAGGED)
                assert_losses_exact(&kept.coverage);
            hc_focused_clear(&kept);
        }
    hc_focused_clear(&plain);
    return plain.schedule.restarts;
}

static void every_path_follows_one_trajectory(void **state) {
    (void)state;
    static const struct {
        const char *alphabets;
        int n, R;
        size_t target;
    } cells[] = {{"2", 1, 0, 1},        {"2", 6, 0, 50},          {"5", 3, 0, 0},
                 {"3^2,2^3", 0, 0, 60}, {"2", 7, 6, 1},           {"3", 5, 4, 2},
                 {"7", 4, 3, 5},        {"36", 2, 1, 30},         {"5,4,3,2", 0, 3, 1},
                 {"3^3,2^3", 0, 1, 0},  {"3^4,2^4", 0, 2, 0},     {"2^4,3^3", 0, 1, 40},
                 {"36,2,17", 0, 1, 20}, {"2,9,4^2,33", 0, 2, 30}, {"2", 9, 1, 0},
                 {"2", 12, 1, 0},       {"2", 11, 3, 14},         {"2", 14, 5, 8},
                 {"3", 6, 1, 73},       {"3", 8, 1, 600},         {"3", 7, 3, 0},
                 {"4", 6, 2, 0},        {"5", 5, 2, 30},          {"6", 5, 3, 10},
                 {"7", 5, 2, 90},       {"8", 4, 2, 0},           {"9", 4, 1, 300},
                 {"13", 3, 1, 0},       {"4", 8, 2, 40},          {"3", 10, 1, 300}};
    int restarted = 0;
    for (size_t i = 0; i < HC_COUNT(cells); i++) {
        hc_cell cell = test_cell(cells[i].alphabets, cells[i].n, cells[i].R);
        uint64_t steps = cell.space.volume < 600 ? 1000 : cell.space.volume < 7000 ? 150 : 15;
        restarted += assert_one_trajectory(task_for(cell, cells[i].target, i), steps) > 0;
    }
    assert_true(restarted >= 5);
}

static void random_cells_follow_one_trajectory(void **state) {
    (void)state;
    hc_random random = hc_random_from(1);
    for (int round = 0; round < test_rounds(30); round++) {
        hc_cell cell = {.space = random_space(&random, 1500)};
        cell.R = (int)hc_random_below(&random, (uint64_t)cell.space.n);
        hc_task task = task_for(cell, 0, hc_random_next(&random));
        hc_code start;
        random_code(&random, &cell.space, 1 + hc_random_below(&random, 100), &start);
        task.start = round % 2 ? &start : NULL;
        assert_one_trajectory(task, 100);
        hc_code_clear(&start);
    }
}

/* The whole space as a code gives every word the count 256, 386 or 512. */
static void counts_past_a_byte_stay_exact(void **state) {
    (void)state;
    static const int lengths[] = {9, 10, 11}, radii[] = {4, 4, 4};
    for (size_t i = 0; i < HC_COUNT(lengths); i++) {
        hc_task task = task_for(test_cell("2", lengths[i], radii[i]), 0, i);
        hc_code start;
        hc_code_init(&start, &task.cell.space);
        for (hc_word word = 0; word < task.cell.space.volume; word++)
            assert_ok(hc_code_add(&start, word, &error));
        task.start = &start;
        hc_focused searcher;
        assert_ok(hc_focused_init(&searcher, &task, (hc_focused_mode)(i % 2), &error));
        run_steps(&searcher, 20);
        assert_true(searcher.coverage.wrapped);
        assert_losses_exact(&searcher.coverage);
        hc_focused_clear(&searcher);
        hc_code_clear(&start);
    }
}

static void load(hc_counted_code *coverage, uint64_t memory, bool by_transform) {
    for (uint64_t cursor = 0; !hc_counted_zero(coverage, &cursor);)
        continue;
    hc_load loading = {0};
    assert_ok(hc_load_begin(&loading, coverage, memory, &error));
    assert_int_equal(loading.transform != NULL, by_transform);
    for (bool finished = false; !finished;)
        assert_ok(hc_load_advance(&loading, &finished, &error));
    hc_load_clear(&loading);
}

static void both_loads_give_the_same_tallies(void **state) {
    (void)state;
    static const struct {
        int R;
        size_t size;
        bool tagged, wraps;
    } cases[] = {{4, 300, true, false}, {6, 430, true, true}, {6, 430, false, true}};
    hc_run run = hc_run_default();
    hc_random random = hc_random_from(3);
    for (size_t i = 0; i < test_cases(HC_COUNT(cases)); i++) {
        hc_cell cell = test_cell("7^5,8^2", 0, cases[i].R);
        hc_counted_code both[2];
        for (int k = 0; k < 2; k++) {
            assert_true(hc_counted_init(&both[k], &cell, cases[i].tagged, &run));
            assert_true(hc_counted_reserve(&both[k], cases[i].size));
            both[k].size = cases[i].size;
        }
        for (size_t place = 0; place < cases[i].size; place++) {
            hc_word word = place < 2 ? 5 : hc_random_below(&random, cell.space.volume);
            both[0].words[place] = both[1].words[place] =
                hc_fields_from_word(&both[0].layout, word);
        }
        load(&both[0], 0, false);
        load(&both[1], UINT64_MAX, true);
        assert_memory_equal(both[0].sweeper.tallies.items, both[1].sweeper.tallies.items,
                            cell.space.volume << cases[i].tagged);
        for (int k = 0; k < 2; k++) {
            assert_int_equal(both[k].wrapped, cases[i].wraps);
            hc_counted_clear(&both[k]);
        }
    }
}

static int read_flag(void *flag) {
    return *(const bool *)flag;
}

static void a_sweep_that_is_cut_short_is_repaired(void **state) {
    (void)state;
    bool stop = false;
    hc_task task = task_for(test_cell("3", 7, 2), 25, 1);
    task.run.stop = read_flag;
    task.run.stop_data = &stop;
    hc_focused searcher;
    assert_ok(hc_focused_init(&searcher, &task, HC_FOCUSED_TAGGED, &error));
    run_steps(&searcher, 10);
    stop = true;
    while (!searcher.coverage.sweeper.torn) {
        searcher.coverage.sweeper.next_poll = 0;
        assert_ok(hc_focused_tick(&searcher, &error));
    }
    stop = false;
    run_steps(&searcher, searcher.walk.steps + 10);
    assert_losses_exact(&searcher.coverage);
    hc_focused_clear(&searcher);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_path_follows_one_trajectory),
                                       cmocka_unit_test(random_cells_follow_one_trajectory),
                                       cmocka_unit_test(counts_past_a_byte_stay_exact),
                                       cmocka_unit_test(both_loads_give_the_same_tallies),
                                       cmocka_unit_test(a_sweep_that_is_cut_short_is_repaired)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
