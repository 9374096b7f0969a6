/* The workers, the portfolio and the verification, over whichever methods there are. */
#include "support/support.h"

#include "search/portfolio/search.h"

static hc_search_plan plan_for(hc_cell cell, int threads, uint64_t turns) {
    hc_search_plan plan = {.task = {.cell = cell, .seed = 7, .run = hc_run_default()},
                           .turns = turns};
    plan.task.run.threads = threads;
    return plan;
}

static void every_cell_gets_a_cover_early(void **state) {
    (void)state;
    hc_random random = hc_random_from(1);
    for (int round = 0; round < test_rounds(20); round++) {
        hc_cell cell = {.space = random_space(&random, 3000)};
        cell.R = (int)hc_random_below(&random, (uint64_t)cell.space.n + 2);
        hc_search_plan plan = plan_for(cell, 1 + round % 3, 20);
        plan.floor = cell.space.volume;
        hc_search_report report;
        assert_ok(hc_search_run(&plan, &report, &error));
        assert_true(report.cover.code.size > 0);
        assert_int_equal(oracle_uncovered(&report.cover.code, cell.R), 0);
        hc_search_report_clear(&report);
    }
}

static void several_threads_replay_from_the_turn_count(void **state) {
    (void)state;
    hc_search_plan plan = plan_for(test_cell("4", 6, 2), 3, 9);
    hc_search_report first, again;
    assert_ok(hc_search_run(&plan, &first, &error));
    assert_ok(hc_search_run(&plan, &again, &error));
    assert_int_equal(again.iterations, first.iterations);
    hc_search_report_clear(&again);
    plan.turns = (uint64_t)first.cover.turns;
    plan.task.run.vector = HC_VECTOR_PORTABLE;
    assert_ok(hc_search_run(&plan, &again, &error));
    assert_int_equal(again.cover.code.size, first.cover.code.size);
    hc_search_report_clear(&first);
    hc_search_report_clear(&again);
}

static hc_status take_smaller(void *data, const hc_find *cover, hc_error *error) {
    size_t *last = data;
    if (cover->code.size >= *last || oracle_uncovered(&cover->code, 1) > 0)
        return HC_FAIL(error, HC_IO, "not a smaller cover");
    *last = cover->code.size;
    return HC_OK;
}

static void improvements_are_reported_in_order(void **state) {
    (void)state;
    hc_search_plan plan = plan_for(test_cell("3", 5, 1), 2, 1000);
    hc_code everything;
    hc_code_init(&everything, &plan.task.cell.space);
    for (hc_word word = 0; word < everything.space.volume; word++)
        assert_ok(hc_code_add(&everything, word, &error));
    size_t last = SIZE_MAX;
    plan.task.start = &everything;
    plan.floor = 27;
    plan.improved = take_smaller;
    plan.improved_data = &last;
    hc_search_report report;
    assert_ok(hc_search_run(&plan, &report, &error));
    assert_int_equal(last, 27);
    hc_search_report_clear(&report);
    assert_fails(hc_search_run(&plan, &report, &error), HC_IO, "not a smaller cover");
    hc_search_report_clear(&report);
    hc_code_clear(&everything);
}

static void a_missed_target_gives_the_nearest_attempt(void **state) {
    (void)state;
    hc_search_plan plan = plan_for(test_cell("3", 4, 1), 1, 10);
    plan.task.target = 8;
    hc_search_report report;
    assert_ok(hc_search_run(&plan, &report, &error));
    assert_int_equal(report.nearest.code.size, 8);
    assert_int_equal(report.nearest.uncovered, oracle_uncovered(&report.nearest.code, 1));
    assert_true(report.nearest.uncovered >= 9);
    hc_search_report_clear(&report);
}

static void what_cannot_run_is_refused(void **state) {
    (void)state;
    hc_search_plan plan = plan_for(test_cell("10", 10, 5), 2, 1);
    plan.task.run.memory = 1000;
    assert_fails(hc_search_assess(&plan, &error), HC_LIMIT, "a union of cosets");
    plan.method = "focused";
    assert_fails(hc_search_assess(&plan, &error), HC_LIMIT, "memory");
    plan.task.group = "(1,2)";
    assert_fails(hc_search_assess(&plan, &error), HC_BAD_INPUT, "takes no --group");
    plan.method = "annealing";
    assert_fails(hc_search_assess(&plan, &error), HC_BAD_INPUT, "annealing");
    plan.task.cell = test_cell("2", 60, 1);
    assert_fails(hc_search_assess(&plan, &error), HC_LIMIT, "2^28");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_cell_gets_a_cover_early),
                                       cmocka_unit_test(several_threads_replay_from_the_turn_count),
                                       cmocka_unit_test(improvements_are_reported_in_order),
                                       cmocka_unit_test(a_missed_target_gives_the_nearest_attempt),
                                       cmocka_unit_test(what_cannot_run_is_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
