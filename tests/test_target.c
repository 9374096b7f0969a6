/* Targets on random small spaces, against brute force. */
#include "support/support.h"

#include "base/memory.h"
#include "search/target/bound.h"
#include "search/target/multicover.h"
#include "search/target/search.h"
#include "verify/target.h"

#include <math.h>

enum { MOST_WORDS = 400, EXHAUSTIVE_WORDS = 14 };

typedef struct sample {
    hc_target target;
    uint8_t demands[MOST_WORDS];
    double weights[MOST_WORDS];
} sample;

static void random_target(hc_random *random, uint64_t most_words, sample *self) {
    hc_space space = random_space(random, most_words);
    int R = hc_random_int(random, space.n + 1), wanted = 1 + hc_random_int(random, 3);
    int times = (int)HC_MIN((uint64_t)wanted, hc_space_ball(&space, R));
    self->target = (hc_target){{space, R}, times, self->demands, self->weights};
    for (hc_word x = 0; x < space.volume; x++) {
        self->demands[x] = (uint8_t)(x == 0 ? times : hc_random_int(random, times + 1));
        self->weights[x] = 1 + hc_random_int(random, 20);
    }
}

static int count_near(const hc_target *target, const hc_code *code, hc_word x, int least,
                      int most) {
    int count = 0;
    for (size_t k = 0; k < code->size; k++) {
        int distance = oracle_distance(&target->cell.space, x, code->words[k]);
        count += least <= distance && distance <= most;
    }
    return count;
}

static double unmet_weight(const hc_target *target, const hc_code *code) {
    double weight = 0;
    for (hc_word x = 0; x < target->cell.space.volume; x++)
        if (count_near(target, code, x, 0, target->cell.R) < hc_target_demand(target, x))
            weight += hc_target_weight(target, x);
    return weight;
}

static void assert_counts(const hc_target *target, const hc_code *code) {
    const hc_space *space = &code->space;
    hc_run run = hc_run_default();
    HC_FREED uint8_t *symbols = hc_allocate(code->size, (size_t)space->n);
    for (size_t k = 0; k < code->size; k++)
        hc_word_unpack(space, code->words[k], symbols + k * (size_t)space->n);
    hc_target_coverage found, wanted = {0};
    assert_ok(hc_verify_target(target, &(hc_target_question){symbols, .size = code->size}, &run,
                               &found, &error));
    for (hc_word x = 0; x < space->volume; x++) {
        int demand = hc_target_demand(target, x), within = 0;
        for (int d = 0; demand > 0 && d <= space->n; d++) {
            uint32_t count = (uint32_t)count_near(target, code, x, d, d);
            wanted.at[d].least = wanted.words ? HC_MIN(wanted.at[d].least, count) : count;
            wanted.at[d].most = HC_MAX(wanted.at[d].most, count);
            wanted.at[d].reached += count > 0;
            wanted.at[d].met += within < demand && within + (int)count >= demand;
            within += (int)count;
            wanted.unmet += d == target->cell.R && within < demand;
            wanted.weight_met +=
                d == target->cell.R && within >= demand ? hc_target_weight(target, x) : 0;
        }
        wanted.words += demand > 0;
    }
    assert_true(found.words == wanted.words && found.unmet == wanted.unmet &&
                found.weight_met == wanted.weight_met);
    assert_memory_equal(found.at, wanted.at, (size_t)(space->n + 1) * sizeof *found.at);
}

static void the_verifier_counts_as_brute_force_does(void **state) {
    (void)state;
    hc_random random = hc_random_from(1);
    for (int round = 0; round < test_rounds(200); round++) {
        sample next;
        HC_SCOPED(hc_code) code;
        random_target(&random, MOST_WORDS, &next);
        if (round == 0) { /* too large for one table */
            next.target = (hc_target){.cell.R = 2, .times = 2};
            assert_ok(hc_space_parse(&next.target.cell.space, "3,2,9^5", 0, &error));
        }
        random_code(&random, &next.target.cell.space, round ? 1 + hc_random_below(&random, 12) : 3,
                    &code);
        assert_counts(&next.target, &code);
    }
}

static void sums_of_balls_agree_with_their_lists(void **state) {
    (void)state;
    hc_random random = hc_random_from(2);
    hc_cell cell = {.R = 3};
    assert_ok(hc_space_parse(&cell.space, "2,3^11,4", 0, &error));
    HC_SCOPED(hc_balls) balls = {0};
    assert_true(hc_balls_init(&balls, &cell));
    size_t volume = cell.space.volume;
    HC_FREED int64_t *values = hc_allocate(2 * volume, sizeof *values);
    HC_FREED uint32_t *ball = hc_allocate(balls.size, sizeof *ball);
    for (size_t x = 0; x < volume; x++)
        values[x] = hc_random_int(&random, 1000);
    assert_true(hc_balls_sum(&balls, values, values + volume));
    for (int round = 0; round < 100; round++) {
        uint32_t centre = (uint32_t)hc_random_below(&random, volume);
        int64_t sum = 0;
        hc_balls_list(&balls, centre, ball);
        for (size_t k = 0; k < balls.size; k++)
            sum += values[ball[k]];
        assert_int_equal(sum, values[volume + centre]);
    }
}

static void assert_scores(const hc_multicover *cover, const hc_target *target) {
    HC_SCOPED(hc_code) code = {.space = target->cell.space};
    int spare[MOST_WORDS];
    for (size_t i = 0; i < cover->size; i++)
        assert_ok(hc_code_add(&code, cover->code[i], &error));
    for (hc_word x = 0; x < code.space.volume; x++)
        spare[x] = count_near(target, &code, x, 0, target->cell.R) - target->demands[x];
    for (hc_word word = 0; word < code.space.volume; word++) {
        int64_t gain = 0, loss = 0;
        for (hc_word x = 0; x < code.space.volume; x++)
            if (oracle_distance(&code.space, x, word) <= target->cell.R) {
                gain += spare[x] < 0 ? cover->words[x].weight : 0;
                loss += spare[x] <= 0 ? cover->words[x].weight : 0;
            }
        assert_int_equal(cover->gains[word], gain);
        if (cover->places[word])
            assert_int_equal(cover->losses[cover->places[word] - 1], loss);
    }
}

static void gains_and_losses_stay_exact(void **state) {
    (void)state;
    hc_random random = hc_random_from(3);
    for (int round = 0; round < test_rounds(100); round++) {
        sample next;
        HC_SCOPED(hc_code) start;
        HC_SCOPED(hc_balls) balls = {0};
        HC_SCOPED(hc_multicover) cover = {0};
        random_target(&random, 100, &next);
        random_code(&random, &next.target.cell.space, 3, &start);
        assert_true(hc_balls_init(&balls, &next.target.cell) &&
                    hc_multicover_init(&cover, &balls) &&
                    hc_multicover_load(&cover, &next.target, round % 2, &start));
        for (int step = 0; step < 20; step++) {
            uint32_t word = (uint32_t)hc_random_below(&random, start.space.volume);
            (cover.places[word] ? hc_multicover_remove : hc_multicover_add)(&cover, word);
            if (cover.hole_count > 0)
                hc_multicover_raise(&cover, cover.holes[word % cover.hole_count]);
        }
        assert_scores(&cover, &next.target);
    }
}

/* The least weight that the codes of each size leave unmet. */
static void try_every_code(const hc_target *target, double *least) {
    hc_word words[EXHAUSTIVE_WORDS], volume = target->cell.space.volume;
    for (size_t size = 0; size <= volume; size++)
        least[size] = INFINITY;
    for (unsigned subset = 0; subset < 1U << volume; subset++) {
        hc_code code = {target->cell.space, words, .size = 0};
        for (hc_word x = 0; x < volume; x++)
            if (subset >> x & 1)
                words[code.size++] = x;
        least[code.size] = fmin(least[code.size], unmet_weight(target, &code));
    }
}

static void searches_reach_the_optimum_and_bounds_stay_below_it(void **state) {
    (void)state;
    hc_random random = hc_random_from(4);
    hc_run run = hc_run_default();
    for (int round = 0; round < test_rounds(60); round++) {
        sample next;
        double least[EXHAUSTIVE_WORDS + 1];
        random_target(&random, EXHAUSTIVE_WORDS, &next);
        try_every_code(&next.target, least);
        size_t optimum = 0;
        while (least[optimum] > 0)
            optimum++;
        for (size_t budget = 0; budget <= optimum; budget++) {
            hc_target_task task = {&next.target, .budget = budget, .seconds = INFINITY,
                                   .iterations = 5000};
            hc_target_find find = {0};
            assert_ok(hc_target_search(&task, &run, &find, &error));
            assert_in_range(find.lower_bound, 1, optimum);
            assert_in_range(find.code.size, 0, budget ? budget : optimum);
            double unmet = unmet_weight(&next.target, &find.code);
            assert_true(budget && next.target.times > 1
                            ? unmet >= least[budget]
                            : unmet == least[budget ? budget : optimum]);
            hc_code_clear(&find.code);
            assert_ok(hc_target_lower_bound_for(&next.target, least[0] - least[budget],
                                                &find.lower_bound, &error));
            assert_in_range(find.lower_bound, 1, HC_MAX(budget, 1));
        }
    }
}

static void the_library_takes_demands_and_weights(void **state) {
    (void)state;
    hc_query query = {2, 3, 0, NULL};
    hc_settings settings = HC_SETTINGS_INIT;
    hc_result *found, *verdict;
    settings.demands = (const uint8_t[]){0, 1, 0, 0, 0, 1, 1, 0};
    assert_ok(hc_search_code(&query, &settings, &found, &error));
    assert_true(found->covers && found->size == 3 && found->lower_bound == 3);
    hc_result_free(found);
    settings.weights = (const double[]){9, 1, 9, 9, 9, 4, 2, 9};
    settings.target = 1;
    assert_ok(hc_search_code(&query, &settings, &found, &error));
    assert_memory_equal(found->words, ((const uint8_t[]){1, 0, 1}), 3);
    assert_ok(hc_verify_words(&query, found->words, 1, &settings, &verdict, &error));
    assert_int_equal(verdict->uncovered, 2);
    assert_contains(verdict->json, "\"weight\": 4.0");
    hc_result_free(verdict);
    hc_result_free(found);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_verifier_counts_as_brute_force_does),
        cmocka_unit_test(sums_of_balls_agree_with_their_lists),
        cmocka_unit_test(the_library_takes_demands_and_weights),
        cmocka_unit_test(gains_and_losses_stay_exact),
        cmocka_unit_test(searches_reach_the_optimum_and_bounds_stay_below_it)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
