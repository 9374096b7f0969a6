#include "support/support.h"

#include "prove/prove.h"
#include "store/store.h"

#include "base/memory.h"
#include <dirent.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static int enter_scratch(void **state) {
    char *folder = *state = strdup("/tmp/hamcover-store-XXXXXX");
    return !folder || !mkdtemp(folder) || chdir(folder) || setenv("XDG_CACHE_HOME", folder, 1);
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *walk) {
    (void)facts, (void)kind, (void)walk;
    return remove(path);
}

static int leave_scratch(void **state) {
    int failed = chdir("/") || nftw(*state, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    free(*state);
    return failed;
}

static void open_store(hc_store *store) {
    *store = (hc_store){.run = hc_run_default()};
    store->run.threads = 1;
    assert_ok(hc_store_open(store, "store", true, &error));
}

static void assert_listing(const char *expected) {
    struct dirent **entries;
    hc_text names = {0};
    int count = scandir("store", &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        if (i >= 2)
            hc_text_print(&names, "%s ", entries[i]->d_name);
        free(entries[i]);
    }
    free(entries);
    assert_string_equal(hc_text_string(&names), expected);
    hc_text_clear(&names);
}

/* The first `size` words of K2(5,1): a cover from 16 on. */
static hc_status add_first_words(hc_store *store, size_t size, const hc_stored **added,
                                 hc_error *error) {
    hc_code code = {.space = test_cell("2", 5, 1).space};
    for (hc_word word = 0; word < size; word++)
        HC_TRY(hc_code_add(&code, word, error));
    HC_SCOPED(hc_offer) offer = {0};
    hc_status status = hc_offer_code(&offer, &code, 1, json_object(), error);
    offer.form = json_object();
    if (status == HC_OK)
        status = hc_store_add(store, &offer, added, error);
    hc_code_clear(&code);
    return status;
}

static void a_better_code_replaces_the_old_and_a_worse_one_does_not(void **state) {
    (void)state;
    hc_store store;
    const hc_stored *added;
    open_store(&store);
    assert_ok(add_first_words(&store, 20, &added, &error));
    assert_ok(add_first_words(&store, 18, &added, &error));
    assert_string_equal(added->path, "store/K2_5_1_M18.txt");
    assert_ok(add_first_words(&store, 18, &added, &error));
    assert_null(added);
    assert_fails(add_first_words(&store, 15, &added, &error), HC_BAD_INPUT, "1 word uncovered");
    assert_listing("K2_5_1_M18.code.json K2_5_1_M18.meta.json K2_5_1_M18.txt ");
    hc_store_clear(&store);
}

static void count_note(void *notes, const char *line) {
    *(int *)notes += strstr(line, "cannot lock") != NULL;
}

/* A folder in the lock's place makes it fail, as a network file system may. */
static void without_the_lock_it_says_so_once_and_removes_nothing(void **state) {
    (void)state;
    hc_store store;
    const hc_stored *added;
    int notes = 0;
    open_store(&store);
    store.run.note = count_note;
    store.run.progress_data = &notes;
    assert_int_equal(mkdir("store/.hamcover-save.lock", 0777), 0);
    assert_ok(add_first_words(&store, 20, &added, &error));
    assert_ok(add_first_words(&store, 18, &added, &error));
    assert_int_equal(notes, 1);
    assert_int_equal(access("store/K2_5_1_M20.txt", F_OK), 0);
    assert_string_equal(added->path, "store/K2_5_1_M18.txt");
    hc_store_clear(&store);
}

static void a_damaged_file_is_left_alone_even_under_the_wanted_name(void **state) {
    (void)state;
    hc_store store;
    const hc_stored *added, *best;
    hc_cell cell = test_cell("2", 5, 1);
    open_store(&store);
    assert_ok(hc_file_save("store/K2_5_1_M18.txt", "00000\n", 6, &error));
    assert_ok(hc_file_save("store/K2_5_1_M30.txt", "00000\n", 6, &error));
    assert_ok(add_first_words(&store, 18, &added, &error));
    assert_int_equal(store.problems, 2);
    assert_listing("K2_5_1_M18.2.code.json K2_5_1_M18.2.meta.json K2_5_1_M18.2.txt K2_5_1_M18.txt "
                   "K2_5_1_M30.txt ");
    hc_store_clear(&store);
    open_store(&store);
    assert_ok(hc_store_best(&store, &cell, HC_UPPER, &best, &error));
    assert_string_equal(best->path, "store/K2_5_1_M18.2.txt");
    hc_store_clear(&store);
}

static void a_reader_follows_a_file_that_was_replaced(void **state) {
    (void)state;
    hc_store writer, reader;
    const hc_stored *added, *best;
    hc_cell cell = test_cell("2", 5, 1);
    hc_code code = {0};
    open_store(&writer);
    assert_ok(add_first_words(&writer, 20, &added, &error));
    open_store(&reader);
    assert_ok(add_first_words(&writer, 19, &added, &error));
    assert_ok(hc_store_best(&reader, &cell, HC_UPPER, &best, &error));
    assert_int_equal(best->claim.value, 19);
    assert_ok(add_first_words(&writer, 17, &added, &error));
    assert_fails(hc_store_load(&reader, best->path, &code, &error), HC_IO, "has changed");
    assert_ok(hc_store_best(&reader, &cell, HC_UPPER, &best, &error));
    assert_ok(hc_store_load(&reader, best->path, &code, &error));
    assert_int_equal(code.size, 17);
    assert_int_equal(reader.problems, 0);
    hc_code_clear(&code);
    hc_store_clear(&writer);
    hc_store_clear(&reader);
}

static void several_processes_add_at_once(void **state) {
    (void)state;
    enum { WRITERS = 4 };
    for (size_t writer = 0; writer < WRITERS; writer++) {
        if (fork() != 0)
            continue;
        hc_store store = {.run = hc_run_default()};
        hc_error error;
        const hc_stored *added;
        store.run.threads = 1;
        hc_status status = hc_store_open(&store, "store", true, &error);
        for (size_t size = 32 - writer; size >= 16 && status == HC_OK; size -= WRITERS)
            status = add_first_words(&store, size, &added, &error);
        _exit(status != HC_OK || store.problems > 0);
    }
    for (int writer = 0, status; writer < WRITERS; writer++)
        assert_true(wait(&status) > 0 && status == 0);
    assert_listing("K2_5_1_M16.code.json K2_5_1_M16.meta.json K2_5_1_M16.txt ");
}

static void a_certificate_is_checked_and_stored_packed(void **state) {
    (void)state;
    hc_store store;
    const hc_stored *added, *best;
    hc_cell cell = test_cell("3", 4, 1);
    hc_proof proof = {0};
    open_store(&store);
    assert_ok(hc_prove(&cell, &(hc_prove_settings){0}, &store.run, &proof, &error));
    const hc_text *json = &proof.certificate;
    HC_SCOPED(hc_offer) offer = {0};
    assert_ok(hc_offer_certificate(&offer, &cell, proof.lower_bound, json, &error));
    offer.content.length /= 2;
    assert_fails(hc_store_add(&store, &offer, &added, &error), HC_BAD_INPUT, "");
    offer.content.length = json->length;
    assert_ok(hc_file_save("store/K3_4_1_L10.json", json->data, json->length, &error));
    assert_ok(hc_store_add(&store, &offer, &added, &error));
    assert_listing("K3_4_1_L10.json K3_4_1_L9.json.gz ");
    assert_int_equal(store.problems, 1);
    hc_store_clear(&store);
    open_store(&store);
    assert_ok(hc_store_best(&store, &cell, HC_LOWER, &best, &error));
    assert_int_equal(best->claim.value, 9);
    hc_proof_clear(&proof);
    hc_store_clear(&store);
}

int main(void) {
#define IN_SCRATCH(test) cmocka_unit_test_setup_teardown(test, enter_scratch, leave_scratch)
    const struct CMUnitTest tests[] = {
        IN_SCRATCH(several_processes_add_at_once),
        IN_SCRATCH(a_better_code_replaces_the_old_and_a_worse_one_does_not),
        IN_SCRATCH(without_the_lock_it_says_so_once_and_removes_nothing),
        IN_SCRATCH(a_damaged_file_is_left_alone_even_under_the_wanted_name),
        IN_SCRATCH(a_reader_follows_a_file_that_was_replaced),
        IN_SCRATCH(a_certificate_is_checked_and_stored_packed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
