#include "inspect/inspect.h"
#include "algebra/coset_code.h"
#include "code/automorphisms.h"
#include "code/listing.h"
#include "console.h"
#include "formats/json.h"
#include "input.h"
#include "report.h"

#include <inttypes.h>
#include <stdlib.h>

/* A linear code past either is inspected on its syndromes alone. */
static const double MOST_LISTED_WORDS = 0x1p16, MOST_LISTED_SPACE = 0x1p30;

typedef struct inspection {
    const char *path;
    const hc_code *code;
    report coverage;
    hc_automorphisms automorphisms;
    hc_text generators;
    uint32_t *leaders, *orbit_sizes, *alone; /* by codeword; the sizes stand at the leaders */
    size_t orbits, redundant;
    uint64_t pairs[HC_MAX_LENGTH + 1];
} inspection;

static hc_status list_if_small(hc_reading *reading, const hc_run *run, hc_error *error) {
    const hc_coset_code *cosets = reading->cosets;
    if (!cosets || hc_coset_code_size(cosets) > MOST_LISTED_WORDS ||
        hc_coset_code_space(cosets, &reading->cell.space, error) != HC_OK ||
        (double)reading->cell.space.volume > MOST_LISTED_SPACE)
        return HC_OK;
    reading->code.space = reading->cell.space;
    HC_TRY(hc_coset_code_list(cosets, run, &reading->code, error));
    hc_code_sort(&reading->code);
    return HC_OK;
}

static hc_status inspect(inspection *self, hc_reading *reading, const hc_run *run,
                         hc_error *error) {
    const hc_code *code = self->code;
    HC_TRY(list_if_small(reading, run, error));
    if (code->size > 0)
        HC_TRY(hc_inspect_alone_fits(&reading->cell, run, error));
    HC_TRY(report_make(&self->coverage, reading, HC_VERIFY_AUTO, 0, run, error));
    HC_TRY(report_add_weights(&self->coverage, run, error));
    if (code->size == 0)
        return HC_OK;
    self->leaders = calloc(code->size, sizeof(uint32_t));
    self->orbit_sizes = calloc(code->size, sizeof(uint32_t));
    self->alone = calloc(code->size, sizeof(uint32_t));
    if (!self->leaders || !self->orbit_sizes || !self->alone)
        return HC_FAIL_MEMORY(error);
    HC_TRY(hc_automorphisms_init(&self->automorphisms, code, UINT64_MAX, run, error));
    if (!self->automorphisms.complete)
        return HC_FAIL(error, HC_STOPPED, "stopped while looking for automorphisms");
    HC_TRY(hc_inspect_orbits(code, &self->automorphisms.group, self->leaders, run, error));
    HC_TRY(hc_inspect_distances(code, self->leaders, self->pairs, run, error));
    HC_TRY(hc_inspect_alone(code, self->coverage.R, self->alone, run, error));
    for (size_t place = 0; place < code->size; place++) {
        self->orbits += self->orbit_sizes[self->leaders[place]]++ == 0;
        self->redundant += self->alone[place] == 0;
    }
    hc_group_format(&self->automorphisms.group, &self->generators);
    return hc_text_status(&self->generators, error);
}

/* Releases the list and gives NULL if the item does not fit. */
static json_t *appended(json_t *list, json_t *item) {
    if (json_array_append_new(list, item) == 0)
        return list;
    json_decref(list);
    return NULL;
}

static hc_status print_json(const inspection *self, hc_error *error) {
    const hc_code *code = self->code;
    if (code->size == 0)
        return report_print_json(&self->coverage,
                                 json_pack("{s:o}", "file", hc_json_text(self->path)), error);
    json_t *pairs = json_array(), *orbits = json_array(), *redundant = json_array();
    json_t *alone = json_object();
    for (int d = 0; d <= code->space.n; d++)
        pairs = appended(pairs, json_integer((json_int_t)self->pairs[d]));
    for (size_t place = 0; alone && place < code->size; place++) {
        char word[HC_MAX_LENGTH + 1];
        hc_word_format(&code->space, code->words[place], word);
        if (self->orbit_sizes[place] > 0)
            orbits = appended(orbits, json_pack("{s:s,s:I}", "word", word, "size",
                                                (json_int_t)self->orbit_sizes[place]));
        if (self->alone[place] == 0)
            redundant = appended(redundant, json_string(word));
        if (json_object_set_new(alone, word, json_integer(self->alone[place])) != 0) {
            json_decref(alone);
            alone = NULL;
        }
    }
    json_t *keys = json_pack("{s:o,s:o,s:s,s:s,s:o,s:o,s:o}", "file", hc_json_text(self->path),
                             "distance_distribution", pairs, "group", self->generators.data,
                             "group_order", self->automorphisms.order.data, "orbits", orbits,
                             "covered_alone", alone, "redundant", redundant);
    return report_print_json(&self->coverage, keys, error);
}

static void print_text(const inspection *self) {
    const hc_code *code = self->code;
    char name[HC_NAME_SIZE], word[HC_MAX_LENGTH + 1];
    report_cell_name(&self->coverage, name);
    if (self->coverage.covers)
        console_result("%s: %s words, a cover of %s", self->path, self->coverage.size.data, name);
    else
        console_result("%s: %s words, NOT a cover of %s: %s uncovered", self->path,
                       self->coverage.size.data, name, self->coverage.uncovered.data);
    report_print_distances(&self->coverage);
    if (code->size == 0)
        return;
    console_result("pairs of codewords by distance:%s", code->size == 1 ? " none" : "");
    for (int d = 1; d <= code->space.n; d++)
        if (self->pairs[d] > 0)
            console_result("  %2d %12" PRIu64, d, self->pairs[d]);
    console_result("automorphism group of order %s:", self->automorphisms.order.data);
    console_result("  %s", self->generators.data);
    console_result("orbits of codewords: %zu", self->orbits);
    int width = HC_MAX(code->space.n, (int)sizeof "first word" - 1);
    console_result("  %-*s %9s  each covers alone", width, "first word", "words");
    for (size_t place = 0; place < code->size; place++)
        if (self->orbit_sizes[place] > 0)
            console_result("  %-*s %9" PRIu32 " %18" PRIu32, width,
                           hc_word_format(&code->space, code->words[place], word),
                           self->orbit_sizes[place], self->alone[place]);
    console_result("redundant words: %zu%s", self->redundant,
                   self->redundant > 1 ? " (any one of them can go)" : "");
    for (size_t place = 0; place < code->size; place++)
        if (self->alone[place] == 0)
            console_result("  %s", hc_word_format(&code->space, code->words[place], word));
}

static answer inspect_file(const arguments *given, const char *path) {
    hc_reading reading;
    hc_error error;
    hc_read_options options = input_settings(given);
    options.keep_cosets = true;
    if (input_read_with(&options, path, &reading, &error) != HC_OK)
        return console_fail(&error);
    inspection self = {.path = path, .code = &reading.code};
    hc_status status = inspect(&self, &reading, &given->run, &error);
    if (status == HC_OK && given->json)
        status = print_json(&self, &error);
    else if (status == HC_OK)
        print_text(&self);
    report_clear(&self.coverage);
    hc_automorphisms_clear(&self.automorphisms);
    hc_text_clear(&self.generators);
    free(self.leaders);
    free(self.orbit_sizes);
    free(self.alone);
    hc_reading_clear(&reading);
    if (status == HC_OK)
        return ANSWER_YES;
    hc_error_prefix(&error, "%s", path);
    return console_fail(&error);
}

static answer run_inspect(const arguments *given) {
    return input_each_file(given, "inspect", inspect_file);
}

const command inspect_command = {.name = "inspect",
                                 .operands = "FILE...",
                                 .summary =
                                     "show a code's distances, symmetries and redundant words",
                                 .example = "inspect K6_8_4_M144.txt",
                                 .options = {cell_options, input_options},
                                 .run = run_inspect};
