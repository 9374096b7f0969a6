/* What the methods share: the scheduler, the archive, the tuning table and real arithmetic. */
#include "support/support.h"

#include "base/memory.h"
#include "base/real.h"
#include "search/common/archive.h"
#include "search/common/scheduler.h"

#include <math.h>

static void work_is_shared_by_weight(void **state) {
    (void)state;
    hc_share shares[] = {{.weight = 1}, {.weight = 3}, {.weight = 0}};
    uint64_t work[3] = {0};
    hc_random random = hc_random_from(1);
    for (int step = 0; step < 6000; step++) {
        shares[2].weight = step < 3000 ? 0 : 4;
        int next = hc_schedule_next(shares, 3);
        uint64_t spent = 1 + hc_random_below(&random, 10 + 30 * (uint64_t)next);
        hc_schedule_charge(&shares[next], spent);
        work[next] += step < 3000 ? 0 : spent;
    }
    assert_true(fabs((double)work[1] / (double)work[0] - 3) < 0.05);
    assert_true(fabs((double)work[2] / (double)work[0] - 4) < 0.05);
    assert_int_equal(hc_schedule_next(&(hc_share){0}, 1), -1);
}

static void the_archive_keeps_the_best_of_each_key_and_niche(void **state) {
    (void)state;
    hc_archive archive = {.capacity = 6, .most_in_niche = 2};
    hc_elite kept[6];
    double least = INFINITY;
    hc_random random = hc_random_from(2);
    for (int step = 0; step < 2000; step++) {
        uint64_t key = hc_random_below(&random, 20);
        hc_elite offer = {
            .score = hc_random_int(&random, 3000 - step), .key = key, .niche = key % 4};
        least = fmin(least, offer.score);
        int slot = hc_archive_offer(&archive, offer);
        if (slot >= 0)
            kept[slot] = offer;
        assert_true(hc_archive_best(&archive) == least);
        int in_niche[4] = {0}, of_key[20] = {0};
        for (const hc_elite *m = archive.members; m < archive.members + archive.count; m++) {
            assert_true(++in_niche[m->niche] <= 2 && ++of_key[m->key] == 1);
            assert_true(kept[m->slot].key == m->key && kept[m->slot].score == m->score);
            assert_true(m == archive.members || m[-1].score <= m->score);
        }
        if (step % 100 == 99)
            hc_archive_remove(&archive, archive.count - 1);
    }
}

static void tuning_is_set_within_its_range_and_written_back(void **state) {
    (void)state;
    hc_tuning tuning = hc_default_tuning;
    assert_ok(hc_tuning_set(&tuning, "turn_growth=1.3,probe_patience=2e3", &error));
    assert_true(tuning.turn_growth == 1.3 && tuning.probe_patience == 2000);
    HC_SCOPED(hc_text) command = {0};
    hc_tuning_format(&tuning, &command);
    assert_string_equal(command.data, " --set turn_growth=1.3 --set probe_patience=2000");
    assert_fails(hc_tuning_set(&tuning, "turn_growth=1", &error), HC_BAD_INPUT, "from 1.01 to 100");
    assert_fails(hc_tuning_set(&tuning, "probe_patience=1.5", &error), HC_BAD_INPUT, "whole");
    assert_fails(hc_tuning_set(&tuning, "growth=2", &error), HC_BAD_INPUT, "no constant 'growth'");
    assert_fails(hc_tuning_set(&tuning, "turn_growth", &error), HC_BAD_INPUT, "name=value");
#define ENTRY(type, name, value, least, most, meaning)                                             \
    assert_true(hc_default_tuning.name >= (least) && hc_default_tuning.name <= (most));
#include "tuning.inc"
}

static void real_functions_agree_with_the_c_library(void **state) {
    (void)state;
    hc_random random = hc_random_from(3);
    for (int round = 0; round < 20000; round++) {
        double x = (hc_random_unit(&random) - 0.5) * (round % 2 ? 1400 : 2), y = exp(x);
        assert_true(fabs(hc_exp(x) - y) <= 1e-14 * y);
        assert_true(fabs(hc_log(y) - log(y)) <= 1e-14 * fabs(log(y)));
    }
    assert_true(hc_exp(0) == 1 && hc_log(1) == 0 && hc_exp(-1000) == 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(work_is_shared_by_weight),
        cmocka_unit_test(the_archive_keeps_the_best_of_each_key_and_niche),
        cmocka_unit_test(tuning_is_set_within_its_range_and_written_back),
        cmocka_unit_test(real_functions_agree_with_the_c_library)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
