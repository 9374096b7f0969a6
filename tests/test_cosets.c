/* The method cosets, through the interface of all methods. */
#include "formats/read.h"
#include "formats/structure.h"
#include "search/method.h"
#include "support/support.h"
#include "verify/covers.h"

#include <stdlib.h>
#include <string.h>

extern const hc_method hc_cosets_method;

static const uint64_t MILLISECOND = HC_WORK_PER_SECOND / 1000;

static hc_task task_for(hc_cell cell, size_t target, uint64_t seed) {
    hc_task task = {.cell = cell, .target = target, .seed = seed, .run = hc_run_default()};
    task.run.threads = 1;
    return task;
}

/* The last cover of so many turns, or the first that meets the target. */
static hc_find search(const hc_task *task, int turns, uint64_t turn_work) {
    hc_find best = {0};
    void *searcher = NULL;
    assert_ok(hc_cosets_method.open(task, &searcher, &error));
    for (bool done = false; turns > 0 && !done; turns--) {
        hc_turn turn = {.work_allowed = turn_work, .iterations_allowed = UINT64_MAX};
        assert_ok(hc_cosets_method.advance(searcher, &turn, &error));
        if (turn.cover.size > 0) {
            hc_code_clear(&best.code);
            best.code = turn.cover;
        }
        done = turn.exhausted || (best.code.size > 0 && best.code.size <= task->target);
    }
    hc_cosets_method.close(searcher);
    return best;
}

static void assert_covers(const hc_find *find, const hc_task *task) {
    uint64_t uncovered = 1;
    assert_true(find->code.size > 0);
    assert_ok(hc_count_uncovered(&find->code, task->cell.R, &task->run, &uncovered, &error));
    assert_int_equal(uncovered, 0);
}

static void assert_same_words(const hc_code *a, const hc_code *b) {
    assert_int_equal(a->size, b->size);
    assert_memory_equal(a->words, b->words, a->size * sizeof(hc_word));
}

static void covers_any_small_cell_in_its_first_turn(void **state) {
    (void)state;
    hc_random random = hc_random_from(1);
    for (int round = 0; round < test_rounds(100); round++) {
        hc_cell cell = {random_space(&random, 1500), 0};
        cell.R = (int)hc_random_below(&random, (uint64_t)cell.space.n + 2);
        hc_task task = task_for(cell, 0, (uint64_t)round);
        hc_find find = search(&task, 1, round % 4 ? MILLISECOND : 10 * MILLISECOND);
        assert_true(find.code.size > 0);
        assert_int_equal(oracle_uncovered(&find.code, cell.R), 0);
        assert_true(find.code.structure->cosets.leaders.size > 0);
        hc_code_clear(&find.code);
    }
}

static void covers_large_cells_in_its_first_turn(void **state) {
    (void)state;
    const hc_cell cells[] = {test_cell("2", 27, 6), test_cell("21", 5, 2), test_cell("36", 4, 2),
                             test_cell("10^2,7^3,4^2,3^2,2^3", 0, 4)};
    for (size_t c = 0; c < test_cases(HC_COUNT(cells)); c++) {
        hc_task task = task_for(cells[c], 0, c);
        hc_find find = search(&task, 1, 5 * MILLISECOND);
        assert_covers(&find, &task);
        hc_code_clear(&find.code);
    }
}

/* The Hamming and Golay codes are perfect; the last two are in the tables of Kéri. */
static void finds_known_codes(void **state) {
    (void)state;
    const struct {
        const char *q;
        int n, R;
        size_t size;
    } known[] = {{"2", 15, 1, 2048},
                 {"3", 11, 2, 729},
                 {"2", 23, 3, 4096},
                 {"8", 8, 4, 512},
                 {"5", 11, 5, 625}};
    for (size_t j = 0; j < test_cases(HC_COUNT(known)); j++) {
        hc_task task = task_for(test_cell(known[j].q, known[j].n, known[j].R), known[j].size, 1);
        hc_find find = search(&task, 300, 10 * MILLISECOND);
        assert_in_range(find.code.size, 1, known[j].size);
        assert_covers(&find, &task);
        hc_code_clear(&find.code);
    }
}

static void every_vector_path_finds_the_same_code(void **state) {
    (void)state;
    const hc_cell cells[] = {test_cell("6", 7, 3), test_cell("4", 9, 4)};
    for (size_t c = 0; c < HC_COUNT(cells); c++) {
        hc_task task = task_for(cells[c], 0, 2);
        hc_find widest = search(&task, 3, 10 * MILLISECOND);
        while (task.run.vector-- > HC_VECTOR_PORTABLE) {
            hc_find find = search(&task, 3, 10 * MILLISECOND);
            assert_same_words(&find.code, &widest.code);
            hc_code_clear(&find.code);
        }
        hc_code_clear(&widest.code);
    }
}

static void the_structured_form_reads_back_as_the_same_words(void **state) {
    (void)state;
    const hc_cell cells[] = {test_cell("5", 7, 3), test_cell("6", 6, 2), test_cell("4", 7, 2),
                             test_cell("10", 5, 3), test_cell("2", 14, 3)};
    int patched = 0;
    for (size_t c = 0; c < 2 * HC_COUNT(cells); c++) {
        hc_task task = task_for(cells[c / 2], 0, c);
        hc_find find = search(&task, 1, 40 * MILLISECOND);
        json_t *form = hc_json_covering_code(&find.code, task.cell.R);
        assert_non_null(form);
        patched += find.code.structure->patch.leaders.size > 0;
        char *text = json_dumps(form, 0);
        json_decref(form);
        hc_reading reading;
        assert_ok(
            hc_code_read_bytes(NULL, text, strlen(text), &(hc_read_options){0}, &reading, &error));
        assert_same_words(&reading.code, &find.code);
        hc_reading_clear(&reading);
        free(text);
        hc_code_clear(&find.code);
    }
    assert_true(patched > 0);
}

static void the_nearest_miss_leaves_what_it_says(void **state) {
    (void)state;
    hc_task task = task_for(test_cell("3", 6, 1), 60, 1); /* 71 are needed */
    void *searcher = NULL;
    hc_turn turn = {.work_allowed = 20 * MILLISECOND, .iterations_allowed = UINT64_MAX};
    hc_find partial = {0};
    assert_ok(hc_cosets_method.open(&task, &searcher, &error));
    assert_ok(hc_cosets_method.advance(searcher, &turn, &error));
    assert_ok(hc_cosets_method.nearest(searcher, &partial, &error));
    assert_in_range(partial.code.size, 1, 60);
    assert_int_equal(partial.uncovered, oracle_uncovered(&partial.code, 1));
    hc_code_clear(&partial.code);
    hc_code_clear(&turn.cover);
    hc_cosets_method.close(searcher);
}

static void refuses_what_it_cannot_hold(void **state) {
    (void)state;
    double promise;
    hc_task task = task_for(test_cell("2", 40, 1), 0, 1);
    assert_fails(hc_cosets_method.assess(&task, &promise, &error), HC_LIMIT, "2^28 words");
    task = task_for(test_cell("10", 10, 5), 0, 1);
    assert_ok(hc_cosets_method.assess(&task, &promise, &error));
    assert_true(promise == 1);
    task.run.memory = 100000;
    assert_fails(hc_cosets_method.assess(&task, &promise, &error), HC_LIMIT, "a union of cosets");
}

static int count_down(void *calls) {
    return --*(int *)calls < 0;
}

static void a_stop_at_any_moment_yields_no_false_cover(void **state) {
    (void)state;
    for (int round = 0; round < test_rounds(60); round++) {
        int calls = round * round / 4;
        hc_task task = task_for(test_cell("3", 7, 2), 0, (uint64_t)round);
        task.run.stop = count_down;
        task.run.stop_data = &calls;
        hc_find find = search(&task, 2, HC_WORK_PER_SECOND);
        assert_true(calls < 0);
        assert_true(find.code.size == 0 || oracle_uncovered(&find.code, 2) == 0);
        hc_code_clear(&find.code);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(covers_any_small_cell_in_its_first_turn),
        cmocka_unit_test(covers_large_cells_in_its_first_turn),
        cmocka_unit_test(finds_known_codes),
        cmocka_unit_test(every_vector_path_finds_the_same_code),
        cmocka_unit_test(the_structured_form_reads_back_as_the_same_words),
        cmocka_unit_test(the_nearest_miss_leaves_what_it_says),
        cmocka_unit_test(refuses_what_it_cannot_hold),
        cmocka_unit_test(a_stop_at_any_moment_yields_no_false_cover),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
