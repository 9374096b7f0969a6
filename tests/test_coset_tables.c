/* The tables of the coset search, against counting word by word. */
#include "search/cosets/patch.h"
#include "search/cosets/screening.h"
#include "support/support.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A random twisted code in a random module, with its ball. */
typedef struct sample {
    hc_module module;
    hc_linear_type type;
    hc_qt_code qt;
    hc_run run;
    hc_coset_tables tables;
    uint32_t holes;
} sample;

static hc_cell random_cell(hc_random *random, uint64_t most_words) {
    hc_cell cell = {random_space(random, most_words), 0};
    cell.R = (int)hc_random_below(random, (uint64_t)cell.space.n / 2 + 2);
    return cell;
}

static sample *draw_sample(const hc_cell *cell, hc_random *random) {
    sample *s = calloc(1, sizeof *s);
    s->run = hc_run_default();
    s->run.vector = (hc_vector_path)hc_random_below(random, hc_vector_best() + 1);
    while (!hc_module_init(&s->module, cell,
                           (hc_module_style)hc_random_below(random, HC_MODULE_ENLARGED)))
        continue;
    uint8_t k[HC_MAX_PARTS] = {0}, outer[HC_MAX_PARTS] = {0};
    for (int p = 0; p < s->module.parts; p++)
        k[p] = (uint8_t)hc_random_below(
            random, (uint64_t)(s->module.part[p].end - s->module.part[p].first) / 2 + 1);
    assert_true(hc_linear_type_init(&s->type, &s->module, k, s->run.vector));
    s->tables.run = &s->run;
    assert_ok(hc_coset_tables_use(&s->tables, &s->type, UINT32_MAX, &error));
    while (!hc_qt_draw(&s->qt, &s->type, outer,
                       1 + (int)hc_random_below(random, (uint64_t)cell->space.n), true, random) ||
           !hc_qt_span(&s->qt, &s->type, &s->tables.code))
        continue;
    s->holes = hc_coset_tables_dilate(&s->tables);
    return s;
}

static void free_sample(sample *s) {
    hc_coset_tables_clear(&s->tables);
    free(s);
}

static hc_tuple tuple_of(const sample *s, hc_word word) {
    uint8_t symbols[HC_MAX_LENGTH];
    hc_word_unpack(&s->module.cell.space, word, symbols);
    return hc_module_tuple(&s->module, symbols);
}

static uint32_t rank_of(const sample *s, const hc_tuple *word) {
    hc_syndrome syndrome = hc_linear_syndrome(&s->tables.code, word);
    uint32_t rank = 0;
    for (int d = s->type.group.digits - 1; d >= 0; d--)
        rank = rank * s->type.group.modulus[d] + syndrome.digit[d];
    return rank;
}

/* The words whose syndrome is that of one of the cosets. */
static void list_union(const sample *s, const hc_syndrome_list *cosets, hc_code *code) {
    hc_code_init(code, &s->module.cell.space);
    for (hc_word word = 0; word < code->space.volume; word++) {
        hc_tuple tuple = tuple_of(s, word);
        hc_syndrome syndrome = hc_linear_syndrome(&s->tables.code, &tuple);
        if (hc_syndrome_is_among(&syndrome, cosets->syndrome, cosets->count))
            assert_ok(hc_code_add(code, word, &error));
    }
}

static hc_syndrome_list random_cosets(const sample *s, int count, hc_random *random) {
    hc_syndrome_list cosets = {.count = count};
    for (int j = 0; j < count; j++)
        cosets.syndrome[j] = hc_quotient_unrank(
            &s->type.group, (uint32_t)hc_random_below(random, s->type.group.order));
    return cosets;
}

static void mark_ball(const sample *s, hc_tuple word, int first, int radius, bool *marked) {
    marked[rank_of(s, &word)] = true;
    for (int i = first; i < s->module.cell.space.n && radius > 0; i++) {
        for (hc_word a = 1; a < s->module.cell.space.q[i]; a++) {
            hc_tuple next = tuple_of(s, a * s->module.cell.space.stride[i]);
            hc_module_add(&s->module, &next, &word);
            mark_ball(s, next, i + 1, radius - 1, marked);
        }
    }
}

static void ball_has_the_syndromes_of_light_words(void **state) {
    (void)state;
    hc_random random = hc_random_from(1);
    for (int round = 0; round < test_rounds(120); round++) {
        hc_cell cell = random_cell(&random, round % 2 ? 3000 : 2000000);
        while (hc_space_ball(&cell.space, cell.R) > 4000)
            cell.R--;
        sample *s = draw_sample(&cell, &random);
        const hc_quotient *group = &s->type.group;
        bool *marked = calloc(group->order, 1);
        mark_ball(s, (hc_tuple){{0}}, 0, cell.R, marked);
        uint32_t count = 0;
        for (uint32_t rank = 0;
             (rank = hc_quotient_next(group, s->tables.ball, rank)) < group->order;
             rank++, count++) {
            assert_true(marked[rank]);
            marked[rank] = false;
        }
        assert_null(memchr(marked, true, group->order));
        assert_int_equal(s->holes, group->order - count);
        free(marked);
        free_sample(s);
    }
}

static void cosets_leave_what_their_words_leave(void **state) {
    (void)state;
    hc_random random = hc_random_from(2);
    for (int round = 0; round < test_rounds(60); round++) {
        hc_cell cell = random_cell(&random, 1500);
        sample *s = draw_sample(&cell, &random);
        hc_syndrome_list cosets = random_cosets(s, 1 + round % 3, &random);
        hc_code code;
        list_union(s, &cosets, &code);
        assert_int_equal(hc_coset_tables_leave(&s->tables, &cosets) * s->type.size,
                         oracle_uncovered(&code, cell.R));
        hc_code_clear(&code);
        free_sample(s);
    }
}

static void twists_keep_their_codes(void **state) {
    (void)state;
    hc_random random = hc_random_from(3);
    for (int round = 0; round < test_rounds(200); round++) {
        hc_cell cell = random_cell(&random, 200000);
        sample *s = draw_sample(&cell, &random);
        do
            hc_qt_mutate(&s->qt, &s->type, &random);
        while (!hc_qt_span(&s->qt, &s->type, &s->tables.code));
        hc_symmetry symmetry = hc_qt_element(&s->qt, &s->type, 1 + round % 3, round % 2);
        for (int r = 0; r < s->tables.code.rows; r++) {
            hc_tuple image = hc_linear_image(&s->type, &symmetry, &s->tables.code.row[r]);
            assert_int_equal(rank_of(s, &image), 0);
        }
        hc_tuple fixed = {{0}};
        hc_symmetry_draw_fixed(&s->type.places, symmetry.image, &random, fixed.at);
        hc_tuple image = hc_linear_image(&s->type, &symmetry, &fixed);
        assert_memory_equal(&fixed, &image, sizeof fixed);
        free_sample(s);
    }
}

static void correlations_are_exact(void **state) {
    (void)state;
    hc_random random = hc_random_from(4);
    int checked = 0;
    for (int round = 0; round < test_rounds(150); round++) {
        hc_cell cell = random_cell(&random, round % 2 ? 2000 : 200000);
        sample *s = draw_sample(&cell, &random);
        const hc_quotient *group = &s->type.group;
        hc_syndrome_list cosets = random_cosets(s, 2, &random);
        uint32_t left = hc_coset_tables_leave(&s->tables, &cosets);
        hc_gain best[4];
        bool exact = s->tables.correlates && left < s->tables.correlation.prime;
        int count = exact ? hc_coset_tables_propose(&s->tables, left, best, 4) : 0;
        for (int j = 0; j < count; j++, checked++) {
            hc_syndrome syndrome = hc_quotient_unrank(group, best[j].rank);
            assert_int_equal(hc_coset_tables_try(&s->tables, &syndrome, 1, group->order * 64),
                             left - best[j].covered);
        }
        for (uint32_t rank = 0; count > 0 && rank < HC_MIN(group->order, 500); rank++) {
            hc_syndrome syndrome = hc_quotient_unrank(group, rank);
            assert_true(hc_coset_tables_try(&s->tables, &syndrome, 1, left) >=
                        left - best[0].covered);
        }
        free_sample(s);
    }
    assert_true(checked >= test_rounds(101));
}

static void overlap_counts_the_words_that_balls_share(void **state) {
    (void)state;
    hc_random random = hc_random_from(5);
    const hc_cell cells[] = {test_cell("2", 10, 2), test_cell("6", 4, 2), test_cell("9", 3, 1),
                             test_cell("4", 5, 2)};
    for (int round = 0; round < test_rounds(24); round++) {
        const hc_cell *cell = &cells[round % 4];
        sample *s = draw_sample(cell, &random);
        uint64_t work = 0, shared = 0;
        do { /* so that the weights are updated, not only listed */
            hc_overlap_of(&s->tables.overlap, &s->qt, 1, &work);
            hc_qt_mutate(&s->qt, &s->type, &random);
        } while (!hc_qt_span(&s->qt, &s->type, &s->tables.code));
        hc_code code;
        list_union(s, &(hc_syndrome_list){.count = 1}, &code);
        for (hc_word word = 0; word < cell->space.volume; word++)
            for (size_t c = 1; c < code.size && oracle_distance(&cell->space, word, 0) <= cell->R;
                 c++)
                shared += oracle_distance(&cell->space, word, code.words[c]) <= cell->R;
        double overlap = hc_overlap_of(&s->tables.overlap, &s->qt, 1, &work);
        assert_true(fabs(overlap * (double)hc_space_ball(&cell->space, cell->R) - (double)shared) <
                    1e-6);
        hc_code_clear(&code);
        free_sample(s);
    }
}

static void assert_patch_counts(const hc_patch *patch, const hc_code *base,
                                const hc_module *module) {
    hc_code code = {0};
    assert_ok(hc_code_copy(&code, base, &error));
    for (size_t c = 0; c < patch->centres; c++) {
        for (uint32_t j = 0; j < patch->step; j++) {
            hc_tuple word = hc_module_tuple(module, patch->centre[c].symbol);
            uint8_t symbols[HC_MAX_LENGTH];
            hc_module_add(module, &word, &patch->list.chain[j]);
            hc_module_symbols(module, &word, symbols);
            assert_ok(hc_code_add(&code, hc_word_pack(&code.space, symbols), &error));
        }
    }
    assert_int_equal((uint64_t)patch->uncovered * patch->step,
                     oracle_uncovered(&code, module->cell.R));
    hc_code_clear(&code);
}

static void patches_know_what_they_leave_at_every_level(void **state) {
    (void)state;
    hc_random random = hc_random_from(6);
    for (int round = 0; round < test_rounds(40); round++) {
        hc_cell cell = random_cell(&random, 800);
        sample *s = draw_sample(&cell, &random);
        hc_syndrome_list cosets = random_cosets(s, 1, &random);
        hc_code base;
        list_union(s, &cosets, &base);
        hc_patch patch = {0};
        if (hc_coset_tables_leave(&s->tables, &cosets) > 0)
            assert_ok(hc_patch_init(&patch, &s->tables.code, s->tables.left, 8, (uint64_t)round,
                                    &hc_default_tuning, &error));
        for (int level = patch.classes ? patch.level : -1; level >= 0; level--) {
            for (uint64_t move = 0; move < 200; move++)
                assert_ok(hc_patch_move(&patch, 24 - move / 20, &error));
            assert_patch_counts(&patch, &base, &s->module);
            if (level > 0)
                assert_ok(hc_patch_descend(&patch, &error));
        }
        hc_patch_clear(&patch);
        hc_code_clear(&base);
        free_sample(s);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ball_has_the_syndromes_of_light_words),
        cmocka_unit_test(cosets_leave_what_their_words_leave),
        cmocka_unit_test(twists_keep_their_codes),
        cmocka_unit_test(correlations_are_exact),
        cmocka_unit_test(overlap_counts_the_words_that_balls_share),
        cmocka_unit_test(patches_know_what_they_leave_at_every_level),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
