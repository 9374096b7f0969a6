/* The public interface, also with each of its allocations failing in turn. The linker sends the
 * library's allocations here. */
#include "support/support.h"

#include <jansson.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

static atomic_long allocations_left = -1; /* the one that finds 0 fails */

static bool allocation_fails(void) {
    return atomic_fetch_sub(&allocations_left, 1) == 0;
}

void *__real_malloc(size_t size), *__wrap_malloc(size_t size);
void *__real_calloc(size_t count, size_t size), *__wrap_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size), *__wrap_realloc(void *block, size_t size);
int __real_posix_memalign(void **block, size_t alignment, size_t size);
int __wrap_posix_memalign(void **block, size_t alignment, size_t size);

void *__wrap_malloc(size_t size) {
    return allocation_fails() ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size) {
    return allocation_fails() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *block, size_t size) {
    return allocation_fails() ? NULL : __real_realloc(block, size);
}

int __wrap_posix_memalign(void **block, size_t alignment, size_t size) {
    return allocation_fails() ? 1 : __real_posix_memalign(block, alignment, size);
}

static const hc_query POOL = {.q = 3, .n = 4, .R = 1};
static const uint8_t TETRACODE[] = {0, 0, 0, 0, 0, 1, 1, 2, 0, 2, 2, 1, 1, 0, 1, 1, 1, 1,
                                    2, 0, 1, 2, 0, 2, 2, 0, 2, 2, 2, 1, 0, 1, 2, 2, 1, 0};

/* Each makes one call, and on success asserts its result. */
typedef hc_status attempt(const hc_settings *settings, hc_result **result, hc_error *error);

static hc_status search(const hc_settings *settings, hc_result **result, hc_error *error) {
    HC_TRY(hc_search_code(&POOL, settings, result, error));
    assert_true((*result)->covers);
    assert_in_range((*result)->size, 9, 81);
    return HC_OK;
}

static hc_status verify(const hc_settings *settings, hc_result **result, hc_error *error) {
    HC_TRY(hc_verify_words(&(hc_query){3, 4, HC_ANY, NULL}, TETRACODE, 9, settings, result, error));
    assert_int_equal((*result)->R, 1);
    assert_int_equal((*result)->distance_counts[1], 72);
    return HC_OK;
}

static hc_status prove_and_check(const hc_settings *settings, hc_result **result, hc_error *error) {
    hc_result *proof = NULL;
    HC_TRY(hc_prove_bound(&(hc_query){3, 2, 1, NULL}, settings, &proof, error));
    hc_status status =
        hc_check_certificate(proof->certificate, strlen(proof->certificate), result, error);
    hc_result_free(proof);
    HC_TRY(status);
    assert_in_range((*result)->lower_bound, 2, 3);
    return HC_OK;
}

static hc_status look_up(const hc_settings *settings, hc_result **result, hc_error *error) {
    HC_TRY(hc_look_up_bounds(&(hc_query){3, HC_ANY, 1, NULL}, settings, result, error));
    assert_true((*result)->cell_count > 10);
    for (size_t i = 0; i < (*result)->cell_count; i++)
        if ((*result)->cells[i]->n == 4)
            assert_int_equal((*result)->cells[i]->upper, 9);
    return HC_OK;
}

/* Returns how many allocations the call made. */
static long run_failing_at(attempt *call, const hc_settings *settings, long index) {
    hc_result *result = NULL;
    hc_error error = {""};
    atomic_store(&allocations_left, index);
    hc_status status = call(settings, &result, &error);
    long made = index - atomic_exchange(&allocations_left, -1);
    if (status != HC_OK &&
        (index < 0 || status != HC_NO_MEMORY || !strstr(error.message, "memory")))
        fail_msg("with allocation %ld failing: status %d, %s", index, status, error.message);
    assert_true((status == HC_OK) == (result != NULL));
    hc_result_free(result);
    return made;
}

static void survive_failures(attempt *call, const char *method, bool fresh) {
    hc_settings settings = HC_SETTINGS_INIT;
    settings.threads = 1;
    settings.method = method;
    settings.fresh = fresh;
    settings.target = 12;
    long count = run_failing_at(call, &settings, -1), tries = HC_MIN(count, test_rounds(25));
    assert_true(count > 0);
    for (long i = 0; i < tries; i++)
        run_failing_at(call, &settings, i * count / tries);
}

static void failed_allocations_are_clean_errors(void **state) {
    (void)state;
    static const char *const methods[] = {"auto",   "focused", "cosets",
                                          "orbits", "greedy",  "rebuild"};
    for (size_t i = 0; i < HC_COUNT(methods); i++)
        survive_failures(search, methods[i], true);
    survive_failures(search, NULL, false);
    survive_failures(verify, "all", false);
    survive_failures(look_up, NULL, false);
    /* Jansson's parser reports some of its own failed allocations as bad syntax. */
    json_set_alloc_funcs(__real_malloc, free);
    survive_failures(prove_and_check, NULL, false);
}

static void settings_of_other_releases_work(void **state) {
    (void)state;
    struct {
        hc_settings known;
        int later;
    } newer = {{.struct_size = sizeof newer}, 0};
    run_failing_at(verify, &newer.known, -1);
    hc_result *result;
    newer.later = 1;
    assert_fails(verify(&newer.known, &result, &error), HC_UNAVAILABLE, "later release");
    hc_settings older = {.struct_size = offsetof(hc_settings, method), .method = "unread"};
    run_failing_at(verify, &older, -1);
    assert_fails(verify(&(hc_settings){0}, &result, &error), HC_BAD_INPUT, "HC_SETTINGS_INIT");
}

static bool stop_at_once(void *calls) {
    ++*(int *)calls;
    return true;
}

static void a_stop_before_any_answer_is_a_failure(void **state) {
    (void)state;
    int calls = 0;
    hc_settings settings = HC_SETTINGS_INIT;
    settings.stop = stop_at_once;
    settings.user = &calls;
    settings.fresh = true;
    hc_result *result;
    assert_fails(search(&settings, &result, &error), HC_STOPPED, "before");
    assert_int_equal(calls, 1);
}

static void bad_arguments_are_named(void **state) {
    (void)state;
    hc_result *result;
    hc_query mixed = {.n = 4, .R = 1, .alphabets = (int[]){3, 3, 3, 2}};
    assert_fails(hc_verify_words(&mixed, TETRACODE, 9, NULL, &result, &error), HC_BAD_INPUT,
                 "word 2 has the symbol 2");
    mixed.alphabets = (int[]){3, 3, 259, 2};
    assert_fails(hc_search_code(&mixed, NULL, &result, &error), HC_BAD_INPUT, "not 259");
    assert_fails(hc_search_code(&(hc_query){3, 4, HC_ANY, NULL}, NULL, &result, &error),
                 HC_BAD_INPUT, "R is missing");
}

int main(void) {
    json_set_alloc_funcs(__wrap_malloc, free);
    const struct CMUnitTest tests[] = {cmocka_unit_test(failed_allocations_are_clean_errors),
                                       cmocka_unit_test(settings_of_other_releases_work),
                                       cmocka_unit_test(a_stop_before_any_answer_is_a_failure),
                                       cmocka_unit_test(bad_arguments_are_named)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
