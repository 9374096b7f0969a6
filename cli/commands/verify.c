#include "algebra/coset_code.h"
#include "console.h"
#include "formats/json.h"
#include "input.h"
#include "report.h"
#include "standing.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_HOLES = 1000000, DECIMAL_SIZE = 24 };

static const option verify_options[] = {
    {"-M", OPTION_INTEGER, "SIZE", "require exactly this many distinct words", 1, INT64_MAX},
    {"--method", OPTION_CHOICE, "auto|balls|split|distance|dilation|syndromes|all",
     "how to verify (default: auto)", 0, 0},
    {"--uncovered", OPTION_INTEGER, "N", "list up to N uncovered words", 0, MOST_HOLES},
    {0}};

typedef struct verdict {
    const char *path;
    report found;
    uint64_t claimed; /* or 0 */
    bool size_holds, has_bounds;
    standing bounds;
} verdict;

static hc_verify_method chosen_method(const arguments *given) {
    hc_verify_method method = HC_VERIFY_AUTO;
    while (strcmp(hc_verify_method_name(method), arguments_text(given, "--method", "auto")) != 0)
        method++;
    return method;
}

/* A space too large for packed words is in no table. */
static hc_status look_up_bounds(verdict *self, const hc_reading *reading, hc_error *error) {
    hc_cell cell = {reading->cell.space, self->found.R};
    self->has_bounds =
        !reading->cosets || hc_coset_code_space(reading->cosets, &cell.space, error) == HC_OK;
    return self->has_bounds ? standing_look_up(&self->bounds, &cell, error) : HC_OK;
}

static json_t *holes_json(const hc_text *holes) {
    json_t *list = json_array();
    for (const char *next = hc_text_string(holes); *next && list; next = strchr(next, '\n') + 1) {
        if (json_array_append_new(list, json_stringn(next, strcspn(next, "\n"))) != 0) {
            json_decref(list);
            list = NULL;
        }
    }
    return json_pack("{s:o}", "holes", list);
}

static hc_status print_json(const verdict *self, bool with_holes, hc_error *error) {
    const hc_reading *reading = self->found.reading;
    json_t *keys = json_pack("{s:o,s:s,s:I}", "file", hc_json_text(self->path), "method",
                             hc_verify_method_name(self->found.method), "skipped_lines",
                             (json_int_t)reading->titles);
    if (self->claimed > 0)
        keys = hc_json_merge(
            keys, json_pack("{s:I}", "claimed_size", (json_int_t)HC_MIN(self->claimed, INT64_MAX)));
    if (self->has_bounds)
        keys = hc_json_merge(keys, standing_json(&self->bounds, UPPER_BOUND));
    if (with_holes)
        keys = hc_json_merge(keys, holes_json(&self->found.holes));
    return report_print_json(&self->found, keys, error);
}

static void print_text(const verdict *self) {
    const report *found = &self->found;
    char cell[HC_NAME_SIZE];
    report_cell_name(found, cell);
    if (!found->covers)
        console_result("%s: NOT a cover of %s: %s words leave %s uncovered", self->path, cell,
                       found->size.data, found->uncovered.data);
    else if (self->size_holds)
        console_result("%s: covers, so %s <= %s", self->path, cell, found->size.data);
    if (!self->size_holds)
        console_result("%s: WRONG SIZE: %s distinct words, not %" PRIu64 "%s", self->path,
                       found->size.data, self->claimed, found->covers ? "; they cover" : "");
    report_print_distances(found);
    for (const char *next = hc_text_string(&found->holes); *next; next = strchr(next, '\n') + 1)
        console_result("  uncovered: %.*s", (int)strcspn(next, "\n"), next);
    if (self->has_bounds)
        standing_print(&self->bounds, UPPER_BOUND,
                       found->covers ? strtoull(found->size.data, NULL, 10) : 0);
}

static hc_status judge(verdict *self, const hc_reading *reading, const arguments *given,
                       hc_error *error) {
    size_t most_holes = arguments_integer(given, "--uncovered", 0);
    if (most_holes > 0 && !reading->has_radius)
        return HC_FAIL(error, HC_BAD_INPUT, "--uncovered needs a radius: give -R");
    HC_TRY(
        report_make(&self->found, reading, chosen_method(given), most_holes, &given->run, error));
    HC_TRY(look_up_bounds(self, reading, error));
    char claimed[DECIMAL_SIZE];
    self->claimed = arguments_integer(given, "-M", reading->claimed_size);
    snprintf(claimed, sizeof claimed, "%" PRIu64, self->claimed);
    self->size_holds = self->claimed == 0 || strcmp(claimed, self->found.size.data) == 0;
    if (given->json)
        return print_json(self, arguments_have(given, "--uncovered"), error);
    print_text(self);
    return HC_OK;
}

static answer verify_file(const arguments *given, const char *path) {
    hc_read_options options = input_settings(given);
    options.keep_cosets =
        chosen_method(given) == HC_VERIFY_AUTO || chosen_method(given) == HC_VERIFY_SYNDROMES;
    hc_reading reading;
    hc_error error;
    if (input_read_with(&options, path, &reading, &error) != HC_OK)
        return console_fail(&error);
    verdict self = {.path = path};
    answer result;
    if (judge(&self, &reading, given, &error) == HC_OK) {
        result = self.found.covers && self.size_holds ? ANSWER_YES : ANSWER_NO;
    } else {
        hc_error_prefix(&error, "%s", path);
        result = console_fail(&error);
    }
    report_clear(&self.found);
    hc_reading_clear(&reading);
    return result;
}

static answer run_verify(const arguments *given) {
    return input_each_file(given, "verify", verify_file);
}

const command verify_command = {.name = "verify",
                                .operands = "FILE...",
                                .summary = "check that codes cover, and find their covering radius",
                                .example = "verify K6_8_4_M166.txt",
                                .options = {cell_options, verify_options, input_options},
                                .run = run_verify};
