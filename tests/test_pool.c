#include "support/support.h"

#include "pool/tickets.h"

#include <string.h>

static hc_pool pool_of(const char *picks) {
    hc_pool pool;
    assert_ok(hc_pool_name_signs(&pool, NULL, &error));
    assert_ok(hc_pool_parse(&pool, picks, &error));
    return pool;
}

static hc_pool random_pool(hc_random *random) {
    static const char *const picks[] = {"1", "X", "2", "1X", "12", "X2", "1X2", "1X2"};
    hc_text text = {0};
    for (uint64_t left = 1 + hc_random_below(random, 6); left > 0; left--)
        hc_text_print(&text, "%s ", picks[hc_random_below(random, HC_COUNT(picks))]);
    hc_pool pool = pool_of(text.data);
    hc_text_clear(&text);
    return pool;
}

static bool is_picked(const hc_pool *pool, hc_word word) {
    uint8_t signs[HC_MAX_LENGTH];
    hc_word_unpack(&pool->signs, word, signs);
    for (int i = 0; i < pool->signs.n; i++)
        if (!memchr(pool->picks[i], signs[i], pool->picked.q[i]))
            return false;
    return true;
}

static void assert_guarantee(const hc_pool *pool, const hc_pool_system *found) {
    const hc_code *tickets = &found->tickets;
    uint64_t outcomes[HC_POOL_MOST_MATCHES + 1] = {0}, strays = 0, worst = 0;
    int radius = -1;
    for (hc_word outcome = 0; outcome < pool->signs.volume; outcome++) {
        if (!is_picked(pool, outcome))
            continue;
        int misses = pool->signs.n;
        for (size_t k = 0; k < tickets->size; k++)
            misses = HC_MIN(misses, oracle_distance(&pool->signs, outcome, tickets->words[k]));
        outcomes[misses]++;
        worst = misses > radius ? outcome : worst;
        radius = HC_MAX(radius, misses);
    }
    for (size_t k = 0; k < tickets->size; k++)
        strays += !is_picked(pool, tickets->words[k]);
    assert_int_equal(found->guarantee.radius, radius);
    assert_int_equal(hc_pool_ticket(pool, found->guarantee.worst), worst);
    assert_int_equal(found->strays, strays);
    for (int misses = 0; misses <= pool->signs.n; misses++)
        assert_int_equal(found->guarantee.at[misses].met, outcomes[misses]);
}

static void picks_read_alike_however_typed(void **state) {
    (void)state;
    static const char *const typed[] = {"1x2,1x, 2;x2,",      " 2X1\t1/X\n2 X-2", "102 10 2 02",
                                        "1N2 (1N) 2 N2",      "HDA hd A DA",      "1X2-1X-2-X2",
                                        "1\303\2272 1+X 2 2X"};
    hc_pool plain = pool_of("1X2 1X 2 X2");
    assert_int_equal(plain.picked.volume, 12);
    for (size_t k = 0; k < HC_COUNT(typed); k++) {
        hc_pool pool = pool_of(typed[k]);
        assert_memory_equal(pool.picks, plain.picks, sizeof plain.picks);
    }
}

static void bad_picks_name_their_match(void **state) {
    (void)state;
    hc_pool pool = pool_of("1");
    assert_fails(hc_pool_parse(&pool, "1X 13", &error), HC_BAD_INPUT, "match 2: '13'");
    assert_fails(hc_pool_parse(&pool, "1X21X", &error), HC_BAD_INPUT, "has 1 twice");
    assert_fails(hc_pool_parse(&pool, "1 / X", &error), HC_BAD_INPUT, "match 2: '/' has no sign");
    assert_fails(hc_pool_parse(&pool, " , ", &error), HC_BAD_INPUT, "picks are missing");
    hc_text many = {0};
    for (int match = 1; match <= HC_POOL_MOST_MATCHES; match++)
        hc_text_print(&many, "1X2 ");
    assert_ok(hc_pool_parse(&pool, many.data, &error));
    hc_text_print(&many, "1");
    assert_fails(hc_pool_parse(&pool, many.data, &error), HC_LIMIT, "at most 39");
    hc_text_clear(&many);
}

static void any_tickets_get_the_brute_force_guarantee(void **state) {
    (void)state;
    hc_random random = hc_random_from(1);
    hc_run run = hc_run_default();
    for (int round = 0; round < test_rounds(200); round++) {
        hc_pool pool = random_pool(&random);
        hc_pool_system system = {0};
        random_code(&random, &pool.signs, 1 + hc_random_below(&random, 12), &system.tickets);
        assert_ok(hc_pool_check(&pool, &(hc_target){{pool.picked, 1}, .times = 1}, &run, &system,
                                &error));
        assert_guarantee(&pool, &system);
        hc_code_clear(&system.tickets);
    }
}

static void made_tickets_keep_to_the_picks_and_the_misses(void **state) {
    (void)state;
    hc_random random = hc_random_from(2);
    hc_run run = hc_run_default();
    for (int round = 0; round < test_rounds(9); round++) {
        hc_pool pool = random_pool(&random);
        hc_target target = {{pool.picked, round % 3}, .times = 1};
        hc_pool_system system = {0};
        assert_ok(hc_pool_make(&pool, &(hc_target_task){&target, .enough = SIZE_MAX}, NULL, &run,
                               &system, &error));
        assert_guarantee(&pool, &system);
        assert_in_range(system.guarantee.radius, 0, target.cell.R);
        assert_int_equal(system.strays, 0);
        assert_in_range(system.least, 1, system.tickets.size);
        hc_code_clear(&system.tickets);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(picks_read_alike_however_typed),
        cmocka_unit_test(bad_picks_name_their_match),
        cmocka_unit_test(any_tickets_get_the_brute_force_guarantee),
        cmocka_unit_test(made_tickets_keep_to_the_picks_and_the_misses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
