#include "support/support.h"

#include "export/solution.h"
#include "export/write.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ORBITS = 12, MOST_VARIABLES = 1024 };

/* Trivial, or made by a random map of the symbols that may come with a swap of coordinates. */
static void random_group(hc_random *random, const hc_space *space, hc_group *group) {
    hc_group_init(group, space);
    if (hc_random_below(random, 3) == 0)
        return;
    bool swap = space->n > 1 && space->q[0] == space->q[1] && hc_random_below(random, 2);
    hc_point images[HC_MAX_POINTS];
    for (int i = 0; i < space->n; i++) {
        int cycled = 1 + (int)hc_random_below(random, space->q[i]);
        for (int symbol = 0; symbol < space->q[i]; symbol++)
            images[group->first[i] + symbol] =
                (hc_point)(group->first[swap && i < 2 ? 1 - i : i] +
                           (symbol < cycled ? (symbol + 1) % cycled : symbol));
    }
    assert_ok(hc_group_add(group, images, &error));
}

static void random_model(hc_random *random, const hc_run *run, hc_group *group, hc_model *model) {
    for (;;) {
        hc_cell cell = {.space = random_space(random, 27), .R = (int)hc_random_below(random, 3)};
        random_group(random, &cell.space, group);
        assert_ok(hc_model_init(model, &cell, group, run, &error));
        if (model->table.count <= MOST_ORBITS)
            return;
        hc_model_clear(model);
        hc_group_clear(group);
    }
}

static bool solves(hc_model *model, unsigned choice) {
    bool solved = !model->first_chosen || (choice & 1);
    for (size_t row = 0; solved && row < model->table.count; row++) {
        solved = false;
        for (size_t k = hc_model_row(model, row); k-- > 0;)
            solved |= choice >> model->row[k] & 1;
    }
    return solved;
}

static hc_code code_of(const hc_model *model, unsigned choice) {
    bool chosen[MOST_ORBITS];
    for (int j = 0; j < MOST_ORBITS; j++)
        chosen[j] = choice >> j & 1;
    hc_code code;
    assert_ok(hc_model_code(model, chosen, &code, &error));
    return code;
}

/* Counts the solutions, each of which must cover, and sets a bit for each size among them. */
static unsigned list_solutions(hc_model *model, bool all_covers, uint64_t *sizes) {
    unsigned count = 0;
    for (unsigned choice = 1; choice < 1U << model->table.count; choice++) {
        hc_code code = code_of(model, choice);
        bool solved = solves(model, choice);
        if (all_covers && choice % 7 == 0)
            assert_int_equal(solved, oracle_uncovered(&code, model->cell.R) == 0);
        count += solved;
        *sizes |= (uint64_t)solved << code.size;
        hc_code_clear(&code);
    }
    return count;
}

static void solutions_are_covers_and_breaking_keeps_every_size(void **state) {
    (void)state;
    hc_random random = hc_random_from(1);
    hc_run run = hc_run_default();
    int narrowed_under_a_group = 0;
    for (int round = 0; round < test_rounds(60); round++) {
        hc_group group;
        hc_model model;
        random_model(&random, &run, &group, &model);
        uint64_t sizes = 0, sizes_left = 0;
        unsigned count = list_solutions(&model, true, &sizes);
        assert_ok(hc_model_break_symmetry(&model, &run, &error));
        narrowed_under_a_group += list_solutions(&model, false, &sizes_left) < count && group.count;
        assert_int_equal(sizes_left, sizes);
        hc_model_clear(&model);
        hc_group_clear(&group);
    }
    assert_true(narrowed_under_a_group > 0);
}

/* The counter's clauses have at most one positive literal, and come in an order in which one pass
 * sets all that they force. Checks the header too. */
static bool satisfies(const char *cnf, size_t count, unsigned choice) {
    bool values[MOST_VARIABLES] = {false}, satisfied = true;
    for (size_t j = 0; j < count; j++)
        values[j + 1] = choice >> j & 1;
    char *at = strstr(cnf, "p cnf") + strlen("p cnf");
    long variables = strtol(at, &at, 10);
    assert_in_range(variables, count, MOST_VARIABLES - 1);
    for (long clauses = strtol(at, &at, 10); clauses > 0; clauses--) {
        bool holds = false;
        for (long literal; (literal = strtol(at, &at, 10)) != 0;) {
            assert_true(labs(literal) <= variables);
            if (literal > (long)count && !holds)
                values[literal] = true;
            holds |= values[labs(literal)] == (literal > 0);
        }
        satisfied &= holds;
    }
    assert_string_equal(at, "\n");
    return satisfied;
}

static void the_cnf_admits_just_the_small_solutions(void **state) {
    (void)state;
    hc_random random = hc_random_from(2);
    hc_run run = hc_run_default();
    for (int round = 0; round < test_rounds(40); round++) {
        hc_group group;
        hc_model model;
        random_model(&random, &run, &group, &model);
        if (round % 2)
            assert_ok(hc_model_break_symmetry(&model, &run, &error));
        size_t most = 1 + hc_random_below(&random, model.cell.space.volume);
        hc_text cnf = {0};
        assert_ok(hc_export_cnf(&model, most, &run, &cnf, &error));
        for (int trial = 0; trial < 30; trial++) {
            unsigned choice = (unsigned)hc_random_below(&random, 1U << model.table.count);
            hc_code code = code_of(&model, choice);
            assert_int_equal(satisfies(cnf.data, model.table.count, choice),
                             code.size <= most && solves(&model, choice));
            hc_code_clear(&code);
        }
        hc_text_clear(&cnf);
        hc_model_clear(&model);
        hc_group_clear(&group);
    }
}

static void solutions_read_alike_in_each_layout(void **state) {
    (void)state;
    static const char *const layouts[] = {
        "c x1 1\ns SATISFIABLE\nv -1 2 -3\nv 4 5 -6 0\n",
        "SAT\n-1 2 -3 4 5 0\n",
        "Optimal - objective value 2.00000000\n  1 x2   1   1\n** 3 x4  0.9999999  1",
        "# Objective value = 2\nx1 -0\nx2 1\nx3 1e-09\nx4 1.0e+00\n",
        "   1 x1   *   0   0   1\n   2 x2   *   1   0   1\n   4 x4   *   1   0   1\n",
        "# Columns 4\nx2 1\nx4 1\n# Rows 1\ncover1 1\n# Dual solution values\nx1 0.5\n"};
    for (size_t k = 0; k < HC_COUNT(layouts); k++) {
        bool chosen[4] = {false};
        hc_solver_verdict verdict;
        assert_ok(hc_solution_parse(layouts[k], 4, chosen, &verdict, &error));
        assert_int_equal(verdict, HC_SOLVER_SOLVED);
        assert_true(!chosen[0] && chosen[1] && !chosen[2] && chosen[3]);
    }
}

static void bad_solutions_name_their_line(void **state) {
    (void)state;
    static const char *const cases[][2] = {{"x1 1\nx2 0.5\n", "line 2: the value of x2"},
                                           {"x1\n", "line 1: the value of x1"},
                                           {"x5 1\n", "not among the 4"},
                                           {"v 1 two 0\n", "line 1: a literal"},
                                           {"0101\n", "no solver's solution"}};
    for (size_t k = 0; k < HC_COUNT(cases); k++) {
        bool chosen[4] = {false};
        hc_solver_verdict verdict;
        assert_fails(hc_solution_parse(cases[k][0], 4, chosen, &verdict, &error), HC_BAD_INPUT,
                     cases[k][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(solutions_are_covers_and_breaking_keeps_every_size),
        cmocka_unit_test(the_cnf_admits_just_the_small_solutions),
        cmocka_unit_test(solutions_read_alike_in_each_layout),
        cmocka_unit_test(bad_solutions_name_their_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
