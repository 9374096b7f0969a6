/* Uses every function and member of the header beside it, which is that of release 1.0.0. */
#include "hamcover.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REQUIRE(condition)                                                                         \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "line %d: %s\n", __LINE__, #condition);                                \
            exit(1);                                                                               \
        }                                                                                          \
    } while (0)

/* Its padding is not zero, and what follows it in memory is not either. */
static hc_settings *new_settings(void) {
    hc_settings *settings = malloc(4 * sizeof *settings);
    REQUIRE(settings);
    memset(settings, 0xff, 4 * sizeof *settings);
    memset(settings, 0, offsetof(hc_settings, published) + sizeof settings->published);
    settings->struct_size = sizeof *settings;
    settings->threads = 1;
    return settings;
}

static bool stop_now(void *calls) {
    return ++*(int *)calls > 0;
}

static void search_and_verify(void) {
    hc_query mixed = {.n = 4, .R = 1, .alphabets = (const int[]){3, 3, 2, 2}};
    hc_settings *settings = new_settings();
    settings->method = "focused";
    settings->target = 6;
    settings->fresh = true;
    hc_result *found, *seen;
    hc_error error;
    REQUIRE(hc_search_code(&mixed, settings, &found, &error) == HC_OK);
    REQUIRE(found->q == 0 && found->n == 4 && found->R == 1 && found->size == 6 && found->covers);
    REQUIRE(found->uncovered == 0 && found->iterations > 0 && !strcmp(found->method, "focused"));
    mixed.R = HC_ANY;
    REQUIRE(hc_verify_words(&mixed, found->words, found->size, NULL, &seen, &error) == HC_OK);
    REQUIRE(seen->radius == 1 && seen->duplicates == 0 && seen->distance_counts[1] == 30);
    hc_result_free(seen);
    hc_result_free(found);

    int calls = 0;
    settings->target = 0;
    settings->stop = stop_now;
    settings->user = &calls;
    hc_status status = hc_search_code(&(hc_query){3, 8, 2, NULL}, settings, &found, &error);
    REQUIRE((status == HC_OK || status == HC_STOPPED) && calls > 0);
    hc_result_free(found);
    REQUIRE(hc_search_code(&(hc_query){1, 4, 1, NULL}, NULL, &found, &error) == HC_BAD_INPUT);
    REQUIRE(!found && *error.message);
    free(settings);
}

static void prove_and_check(void) {
    hc_settings *settings = new_settings();
    hc_result *proof, *verdict;
    hc_error error;
    REQUIRE(hc_prove_bound(&(hc_query){3, 5, 2, NULL}, settings, &proof, &error) == HC_OK);
    REQUIRE(proof->lower_bound == 8 && proof->value > 7 && proof->size_cap == 7);
    const char *text = proof->certificate;
    REQUIRE(strstr(text, "\"lambda\""));
    REQUIRE(hc_check_certificate(text, strlen(text), &verdict, &error) == HC_OK);
    REQUIRE(verdict->valid && verdict->lower_bound == 8 && verdict->reason);
    hc_result_free(verdict);
    hc_result_free(proof);
    free(settings);
}

static void look_up(const char *store) {
    hc_settings *settings = new_settings();
    settings->store = store;
    hc_result *known;
    hc_error error;
    REQUIRE(hc_look_up_bounds(&(hc_query){3, 5, HC_ANY, NULL}, settings, &known, &error) == HC_OK);
    REQUIRE(known->cell_count == 5);
    const hc_bounds *cell = known->cells[1];
    REQUIRE(cell->q == 3 && cell->n == 5 && cell->R == 2 && cell->lower == 8 && cell->upper == 8);
    REQUIRE(!strcmp(cell->lower_source, "keri2011") && !strcmp(cell->upper_source, "keri2011"));
    hc_result_free(known);
    free(settings);
}

int main(int argc, char **argv) {
    REQUIRE(argc == 2 && strncmp(hc_version(), HC_VERSION, 2) == 0);
    search_and_verify();
    prove_and_check();
    look_up(argv[1]);
    return 0;
}
