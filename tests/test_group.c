#include "support/support.h"

#include "code/automorphisms.h"
#include "group/orbit_table.h"
#include "group/transversal.h"
#include "search/orbits/variation.h"

#include <stdlib.h>
#include <string.h>

static size_t order_of(const hc_group *group) {
    hc_listed listed;
    uint64_t work = 0;
    assert_ok(hc_listed_init(&listed, group, HC_MAX_GROUP_ORDER, 0, &work, &error));
    size_t order = listed.elements.order;
    hc_listed_clear(&listed);
    return order;
}

static void notation_is_read_as_people_write_it(void **state) {
    (void)state;
    static const char *const texts[] = {
        "(1,2,3)(4,5,6), (1,4)(2,5)(3,6)",
        "Group([ (1,2,3)(4,5,6), (1,4)(2,5)(3,6) ])",
        "G := Group((1,2,3)(4,5,6),(1,4)(2,5)(3,6));;\n",
        "[ ( 1, 2, 3)\n( 4, 5, 6), (), ( 1, 4)( 2,\n  5)( 3,\\\n 6) ]",
        "\xef\xbb\xbf# two generators\r\n(1 2 3)(4 5 6)\r\n(1 4)(2 5)(3 6)\r\n",
        "  (2,3,1)\n    (4,5,6)\n  (1,4)(2,5)(3,6)(7)"};
    hc_cell cell = test_cell("3^2,2", 0, 1);
    for (size_t i = 0; i < HC_COUNT(texts); i++) {
        hc_group group;
        hc_text text = {0};
        assert_ok(hc_group_parse(&group, &cell.space, texts[i], &error));
        hc_group_format(&group, &text);
        assert_string_equal(text.data, texts[0]);
        assert_int_equal(order_of(&group), 6);
        hc_text_clear(&text);
        hc_group_clear(&group);
    }
}

static void bad_notation_is_refused_with_its_cause(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"", "but the text ends"},
        {"(1,2", "but the text ends"},
        {"(1,,2)", "a point, not ','"},
        {"(0,1)", "outside 1..8"},
        {"(1,99999999999)", "outside 1..8"},
        {"(1,2)(2,3)", "point 2 twice"},
        {"(1,2)\n(3,4)", "line 2: generator 2: it is no symmetry"},
        {"(4,7)(5,8)", "no symmetry"},
        {"Group([(1,2)]", "closing bracket"},
        {"(1,2)]", "not ']'"},
        {"Sym(3)", "not 'S'"}};
    hc_cell cell = test_cell("3^2,2", 0, 1);
    for (size_t i = 0; i < HC_COUNT(cases); i++) {
        hc_group group;
        assert_fails(hc_group_parse(&group, &cell.space, cases[i][0], &error), HC_BAD_INPUT,
                     cases[i][1]);
    }
}

static hc_variation variation_from(hc_random *random, const hc_run *run) {
    return (hc_variation){
        .sampler = {.tuning = &hc_default_tuning, .random = hc_random_from(hc_random_next(random))},
        .run = run,
        .most_order = 512,
        .moved_share = 0.2};
}

static void random_group(hc_variation *variation, const hc_space *space, hc_listed *listed) {
    hc_error error;
    hc_status status;
    do
        status = hc_draw_fresh(variation, space, hc_random_int(&variation->sampler.random, 7),
                               listed, &error);
    while (status == HC_LIMIT);
    assert_int_equal(status, HC_OK);
    hc_variation_clear(variation);
}

/* Checks a transversal against the orbit table, which shares no code with it. */
static void check_transversal(const hc_listed *listed, const hc_orbit_table *table,
                              const hc_transversal_plan *plan, const hc_run *run) {
    const hc_space *space = &listed->group.space;
    size_t order = listed->elements.order, length = (size_t)plan->length;
    hc_transversal found;
    assert_ok(hc_transversal_init(&found, listed, plan, run, &error));
    assert_true(found.complete);
    size_t *met = calloc(table->count, sizeof *met);
    for (size_t i = 0; i < found.count; i++) {
        uint8_t symbols[HC_MAX_LENGTH] = {0};
        memcpy(symbols, found.symbols + i * length, length);
        hc_word first = hc_word_pack(space, symbols);
        for (hc_word rest = 0; rest < (length ? space->stride[length - 1] : space->volume); rest++)
            met[table->orbit_of[first + rest]]++;
        if (plan->length == space->n)
            assert_int_equal(
                table->orbits[table->orbit_of[first]].size * found.stabilisers[i].order, order);
    }
    for (size_t orbit = 0; orbit < table->count; orbit++) {
        if (plan->length < space->n)
            assert_true(met[orbit] > 0);
        else
            assert_int_equal(met[orbit],
                             order / table->orbits[orbit].size >= plan->least_stabiliser);
    }
    free(met);
    hc_transversal_clear(&found);
}

static void three_ways_to_the_orbits_agree(void **state) {
    (void)state;
    hc_random random = hc_random_from(1);
    hc_run run = hc_run_default();
    for (int round = 0; round < test_rounds(150); round++) {
        hc_space space = random_space(&random, 3000);
        hc_variation variation = variation_from(&random, &run);
        hc_listed listed;
        hc_orbit_table table;
        random_group(&variation, &space, &listed);
        assert_ok(hc_orbit_table_init(&table, &listed.group, &run, &error));
        assert_true(listed.orbits[1] == (double)table.count);
        hc_transversal_plan plan = {space.n, 1, SIZE_MAX, UINT64_MAX};
        for (; plan.least_stabiliser <= 4; plan.least_stabiliser++)
            check_transversal(&listed, &table, &plan, &run);
        for (plan.least_stabiliser = 1; plan.length-- > 0;)
            check_transversal(&listed, &table, &plan, &run);
        hc_orbit_table_clear(&table);
        hc_listed_clear(&listed);
    }
}

static bool contains(const hc_listed *larger, const hc_listed *smaller) {
    for (hc_element element = 0; element < smaller->elements.order; element++)
        if (!hc_elements_contain(&larger->elements, hc_element_images(&smaller->elements, element)))
            return false;
    return true;
}

static void relatives_are_what_they_are_called(void **state) {
    (void)state;
    hc_random random = hc_random_from(2);
    hc_run run = hc_run_default();
    int subgroups = 0, overgroups = 0, actions = 0;
    for (int round = 0; round < test_rounds(150); round++) {
        hc_space space = random_space(&random, 1000000);
        hc_variation variation = variation_from(&random, &run);
        hc_listed parent, child;
        hc_error error;
        random_group(&variation, &space, &parent);
        size_t order = parent.elements.order;
        if (hc_draw_subgroup(&variation, &parent, &child, &error) == HC_OK) {
            assert_true(child.elements.order < order && contains(&parent, &child));
            subgroups++;
            hc_listed_clear(&child);
        }
        if (hc_draw_overgroup(&variation, &parent, &child, &error) == HC_OK) {
            assert_true(child.elements.order > order && contains(&child, &parent));
            for (size_t divisor = 2; divisor < child.elements.order / order; divisor++)
                assert_true(child.elements.order / order % divisor != 0);
            overgroups++;
            hc_listed_clear(&child);
        }
        if (hc_draw_changed_action(&variation, &parent, &child, &error) == HC_OK) {
            assert_int_equal(order % child.elements.order, 0);
            actions += child.fingerprint != parent.fingerprint;
            hc_listed_clear(&child);
        }
        hc_listed_clear(&parent);
    }
    assert_true(subgroups >= test_rounds(31) && overgroups >= test_rounds(31) &&
                actions >= test_rounds(16));
}

static void assert_automorphisms(const hc_code *code, const char *order) {
    hc_run run = hc_run_default();
    hc_automorphisms found;
    assert_ok(hc_automorphisms_init(&found, code, UINT64_MAX, &run, &error));
    assert_true(found.complete);
    assert_string_equal(found.order.data, order);
    if (strlen(order) < 6)
        assert_int_equal(order_of(&found.group), strtoul(order, NULL, 10));
    hc_automorphisms_clear(&found);
}

static void automorphisms_match_a_count_over_all_symmetries(void **state) {
    (void)state;
    hc_random random = hc_random_from(3);
    hc_cell cell = test_cell("3^2,2^2", 0, 1);
    hc_group group;
    hc_listed all;
    uint64_t work = 0;
    assert_ok(hc_group_parse(&group, &cell.space,
                             "(1,2), (1,2,3), (1,4)(2,5)(3,6), (7,8), (7,9)(8,10)", &error));
    assert_ok(hc_listed_init(&all, &group, HC_MAX_GROUP_ORDER, 0, &work, &error));
    assert_int_equal(all.elements.order, 72 * 8);
    for (int round = 0; round < test_rounds(40); round++) {
        hc_code code;
        random_code(&random, &cell.space, 1 + hc_random_below(&random, 6), &code);
        size_t count = 0;
        for (hc_element element = 0; element < all.elements.order; element++) {
            size_t kept = 0;
            for (size_t i = 0; i < code.size; i++)
                kept += hc_code_contains(
                    &code, hc_symmetry_word(&group, hc_element_images(&all.elements, element),
                                            code.words[i]));
            count += kept == code.size;
        }
        hc_text order = {0};
        hc_text_print(&order, "%zu", count);
        assert_automorphisms(&code, order.data);
        hc_text_clear(&order);
        hc_code_clear(&code);
    }
    hc_listed_clear(&all);
    hc_group_clear(&group);
}

static void automorphisms_are_exact_and_can_be_cut_short(void **state) {
    (void)state;
    hc_cell cell = test_cell("13", 3, 1);
    hc_code code;
    hc_code_init(&code, &cell.space);
    assert_ok(hc_code_add(&code, 0, &error));
    assert_automorphisms(&code, "659420041922872344576000000"); /* 12!^3 3! */
    hc_run run = hc_run_default();
    hc_automorphisms found;
    assert_ok(hc_automorphisms_init(&found, &code, 1000, &run, &error));
    assert_false(found.complete);
    hc_automorphisms_clear(&found);
    assert_automorphisms(&code, "659420041922872344576000000");
    hc_code_clear(&code);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(notation_is_read_as_people_write_it),
        cmocka_unit_test(bad_notation_is_refused_with_its_cause),
        cmocka_unit_test(three_ways_to_the_orbits_agree),
        cmocka_unit_test(relatives_are_what_they_are_called),
        cmocka_unit_test(automorphisms_match_a_count_over_all_symmetries),
        cmocka_unit_test(automorphisms_are_exact_and_can_be_cut_short)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
