/* The command `inspect`. */
#include "inspect/inspect.h"
#include "algebra/weights.h"
#include "code/automorphisms.h"
#include "code/listing.h"
#include "jobs/input.h"
#include "jobs/report.h"

#include <inttypes.h>

/* A linear code past either is inspected on its syndromes alone. */
static const double MOST_LISTED_WORDS = 0x1p16, MOST_LISTED_SPACE = 0x1p30;

typedef struct inspection {
    hc_reading reading;
    hc_report coverage;
    hc_automorphisms automorphisms;
    hc_text generators;
    uint32_t *leaders, *orbit_sizes, *alone; /* by codeword; the sizes stand at the leaders */
    size_t orbits, redundant;
    uint64_t pairs[HC_MAX_LENGTH + 1];
} inspection;

static void inspection_clear(inspection *self) {
    hc_report_clear(&self->coverage);
    hc_automorphisms_clear(&self->automorphisms);
    hc_text_clear(&self->generators);
    free(self->leaders);
    hc_reading_clear(&self->reading);
}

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

static hc_status inspect(inspection *self, hc_call *call, hc_error *error) {
    const hc_code *code = &self->reading.code;
    const hc_coset_code *cosets = self->reading.cosets;
    const hc_run *run = &call->run;
    hc_report *coverage = &self->coverage;
    HC_TRY(list_if_small(&self->reading, run, error));
    if (code->size > 0)
        HC_TRY(hc_inspect_alone_fits(&self->reading.cell, run, error));
    HC_TRY(hc_report_make(coverage, call, &self->reading, HC_VERIFY_AUTO, error));
    if (cosets && hc_weights_feasible(cosets))
        HC_TRY(
            hc_weights_find(cosets, run, &coverage->weights, &coverage->minimum_distance, error));
    if (code->size == 0)
        return HC_OK;
    if (!(self->leaders = hc_allocate(3 * code->size, sizeof(uint32_t))))
        return HC_FAIL_MEMORY(error);
    self->orbit_sizes = self->leaders + code->size;
    self->alone = self->orbit_sizes + code->size;
    HC_TRY(hc_automorphisms_init(&self->automorphisms, code, UINT64_MAX, run, error));
    if (!self->automorphisms.complete)
        return HC_FAIL(error, HC_STOPPED, "stopped while looking for automorphisms");
    HC_TRY(hc_inspect_orbits(code, &self->automorphisms.group, self->leaders, run, error));
    HC_TRY(hc_inspect_distances(code, self->leaders, self->pairs, run, error));
    HC_TRY(hc_inspect_alone(code, coverage->R, self->alone, run, error));
    for (size_t place = 0; place < code->size; place++) {
        self->orbits += self->orbit_sizes[self->leaders[place]]++ == 0;
        self->redundant += self->alone[place] == 0;
    }
    hc_group_format(&self->automorphisms.group, &self->generators);
    return hc_text_status(&self->generators, error);
}

static json_t *add_symmetry(const inspection *self, json_t *object) {
    const hc_code *code = &self->reading.code;
    json_t *pairs = json_array(), *orbits = json_array(), *redundant = json_array();
    json_t *alone = json_object();
    for (int d = 0; d <= code->space.n; d++)
        pairs = hc_json_push(pairs, hc_json_size(self->pairs[d]));
    for (size_t place = 0; place < code->size; place++) {
        char word[HC_MAX_LENGTH + 1];
        hc_word_format(&code->space, code->words[place], word);
        if (self->orbit_sizes[place] > 0)
            orbits = hc_json_push(orbits, json_pack("{s:s,s:I}", "word", word, "size",
                                                    (json_int_t)self->orbit_sizes[place]));
        if (self->alone[place] == 0)
            redundant = hc_json_push(redundant, json_string(word));
        alone = hc_json_with(alone, "{s:I}", word, (json_int_t)self->alone[place]);
    }
    return hc_json_with(object, "{s:o,s:s,s:s,s:o,s:o,s:o}", "distance_distribution", pairs,
                        "group", self->generators.data, "group_order",
                        self->automorphisms.order.data, "orbits", orbits, "covered_alone", alone,
                        "redundant", redundant);
}

static void describe_symmetry(const inspection *self, hc_call *call) {
    const hc_code *code = &self->reading.code;
    char word[HC_MAX_LENGTH + 1];
    hc_call_say(call, "pairs of codewords by distance:%s", code->size == 1 ? " none" : "");
    for (int d = 1; d <= code->space.n; d++)
        if (self->pairs[d] > 0)
            hc_call_say(call, "  %2d %12" PRIu64, d, self->pairs[d]);
    hc_call_say(call, "automorphism group of order %s:\n  %s", self->automorphisms.order.data,
                self->generators.data);
    hc_call_say(call, "orbits of codewords: %zu", self->orbits);
    int width = HC_MAX(code->space.n, (int)sizeof "first word" - 1);
    hc_call_say(call, "  %-*s %9s  each covers alone", width, "first word", "words");
    for (size_t place = 0; place < code->size; place++)
        if (self->orbit_sizes[place] > 0)
            hc_call_say(call, "  %-*s %9" PRIu32 " %18" PRIu32, width,
                        hc_word_format(&code->space, code->words[place], word),
                        self->orbit_sizes[place], self->alone[place]);
    hc_call_say(call, "redundant words: %zu%s", self->redundant,
                self->redundant > 1 ? " (any one of them can go)" : "");
    for (size_t place = 0; place < code->size; place++)
        if (self->alone[place] == 0)
            hc_call_say(call, "  %s", hc_word_format(&code->space, code->words[place], word));
}

static hc_status inspect_code(hc_call *call, hc_reading *reading, const char *path,
                              hc_error *error) {
    HC_SCOPED(inspection) self = {.reading = *reading};
    *reading = (hc_reading){0};
    HC_TRY(inspect(&self, call, error));

    const hc_report *found = &self.coverage;
    const char *plural = hc_plural(call->result->size);
    if (found->covers)
        hc_call_say(call, "%s: %s word%s, a cover of %s", path, found->size.data, plural,
                    found->cell);
    else
        hc_call_say(call, "%s: %s word%s, NOT a cover of %s: %s uncovered", path, found->size.data,
                    plural, found->cell, found->uncovered.data);
    hc_report_describe(found, call);
    json_t *object = hc_report_json(found, call->settings.input);
    if (self.reading.code.size > 0) {
        describe_symmetry(&self, call);
        object = add_symmetry(&self, object);
    }
    hc_call_report(call, object);
    call->result->success = true;
    return HC_OK;
}

static hc_status inspect_file(hc_call *call, hc_error *error) {
    hc_read_options options;
    HC_TRY(hc_call_read_options(call, &options, error));
    options.keep_cosets = true;
    return hc_call_read_each(call, &options, inspect_code, error);
}

hc_status hc_inspect_file(const hc_query *query, const hc_settings *settings, hc_result **result,
                          hc_error *error) {
    return hc_call_run(inspect_file, query, settings, NULL, result, error);
}
