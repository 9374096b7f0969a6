#include "report.h"

#include "algebra/weights.h"
#include "console.h"
#include "formats/json.h"
#include "verify/syndromes.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void print_words(const hc_reading *reading, uint64_t count, hc_text *text) {
    if (reading->cosets)
        hc_coset_code_print_words(reading->cosets, count, text);
    else
        hc_text_print(text, "%" PRIu64, count);
}

static void take_numbers(report *made, const hc_coverage *coverage) {
    const hc_reading *reading = made->reading;
    made->radius = coverage->radius;
    made->R = reading->has_radius ? reading->cell.R : coverage->radius;
    made->covers = coverage->uncovered == 0;
    print_words(reading, reading->cosets ? coverage->counts[0] : reading->code.size, &made->size);
    print_words(reading,
                reading->cosets ? reading->cosets->count - coverage->counts[0]
                                : reading->duplicates,
                &made->duplicates);
    print_words(reading, coverage->uncovered, &made->uncovered);
    for (int d = 0; coverage->counted && d <= coverage->radius; d++) {
        hc_text_print(&made->counts, "%s", d > 0 ? ", " : "");
        print_words(reading, coverage->counts[d], &made->counts);
        made->syndromes += reading->cosets ? coverage->counts[d] : 0;
    }
    hc_code_format(&coverage->holes, &made->holes);
}

hc_status report_make(report *made, const hc_reading *reading, hc_verify_method method,
                      size_t most_holes, const hc_run *run, hc_error *error) {
    *made = (report){.reading = reading, .method = reading->cosets ? HC_VERIFY_SYNDROMES : method};
    hc_question question = {reading->has_radius ? reading->cell.R : INT_MAX, most_holes};
    hc_coverage coverage = {0};
    hc_status status =
        reading->cosets
            ? hc_verify_cosets(reading->cosets, &question, run, &coverage, &made->holes, error)
            : hc_verify_code(&reading->code, &question, &made->method, run, &coverage, error);
    if (status == HC_OK)
        take_numbers(made, &coverage);
    hc_code_clear(&coverage.holes);
    bool lost = made->size.failed || made->duplicates.failed || made->uncovered.failed ||
                made->counts.failed || made->holes.failed;
    return lost ? HC_FAIL_MEMORY(error) : status;
}

void report_clear(report *made) {
    hc_text_clear(&made->size);
    hc_text_clear(&made->duplicates);
    hc_text_clear(&made->uncovered);
    hc_text_clear(&made->counts);
    hc_text_clear(&made->holes);
    hc_text_clear(&made->weights);
}

hc_status report_add_weights(report *made, const hc_run *run, hc_error *error) {
    const hc_coset_code *cosets = made->reading->cosets;
    if (!cosets || !hc_weights_feasible(cosets))
        return HC_OK;
    return hc_weights_find(cosets, run, &made->weights, &made->minimum_distance, error);
}

const char *report_cell_name(const report *made, char name[HC_NAME_SIZE]) {
    const hc_coset_code *cosets = made->reading->cosets;
    if (!cosets)
        return hc_cell_name(&(hc_cell){made->reading->cell.space, made->R}, name);
    snprintf(name, HC_NAME_SIZE, "K%d(%zu,%d)", cosets->addition.q[0], cosets->addition.n, made->R);
    return name;
}

/* Jansson's integers end at 2^63, so the numbers of words are written here. */
hc_status report_print_json(const report *made, json_t *more, hc_error *error) {
    const hc_coset_code *cosets = made->reading->cosets;
    json_t *cell = cosets ? json_pack("{s:i,s:I,s:i,s:I}", "q", cosets->addition.q[0], "n",
                                      (json_int_t)cosets->addition.n, "R", made->R, "syndromes",
                                      (json_int_t)made->syndromes)
                          : hc_json_cell(&(hc_cell){made->reading->cell.space, made->R});
    json_t *object = hc_json_merge(cell, more);
    char *keys = object ? json_dumps(object, JSON_EMBED) : NULL;
    json_decref(object);
    if (!keys)
        return HC_FAIL_MEMORY(error);
    hc_text line = {0};
    hc_text_print(&line,
                  "{%s, \"size\": %s, \"duplicates\": %s, \"covers\": %s, \"uncovered\": %s, "
                  "\"radius\": %d, \"distance_counts\": ",
                  keys, made->size.data, made->duplicates.data, made->covers ? "true" : "false",
                  made->uncovered.data, made->radius);
    free(keys);
    if (made->counts.length > 0)
        hc_text_print(&line, "[%s]", made->counts.data);
    else
        hc_text_print(&line, "null");
    if (made->weights.length > 0)
        hc_text_print(&line, ", \"minimum_distance\": %d, \"weight_distribution\": [%s]",
                      made->minimum_distance, made->weights.data);
    hc_status status = hc_text_status(&line, error);
    if (status == HC_OK)
        console_result("%s}", line.data);
    hc_text_clear(&line);
    return status;
}

void report_print_distances(const report *made) {
    if (strcmp(made->duplicates.data, "0") != 0)
        console_result("  duplicates, counted once: %s", made->duplicates.data);
    if (made->syndromes > 0)
        console_result("  covering radius %d, by the syndromes of %" PRIu64 " cosets", made->radius,
                       made->syndromes);
    else
        console_result("  covering radius %d, by %s", made->radius,
                       made->method == HC_VERIFY_ALL ? "four methods that agree"
                                                     : hc_verify_method_name(made->method));
    if (made->counts.length > 0)
        console_result("  words at distance 0 to %d: %s", made->radius, made->counts.data);
    if (made->weights.length > 0)
        console_result("  minimum distance %d; codewords by weight: %s", made->minimum_distance,
                       made->weights.data);
}
