/* The command `verify`, and the same for words in memory. */
#include "algebra/coset_code.h"
#include "bounds/known.h"
#include "jobs/input.h"
#include "jobs/report.h"

#include "jobs/multiple.h"
#include <inttypes.h>
#include <string.h>

static hc_status find_method(const char *name, hc_verify_method *method, hc_error *error) {
    for (*method = HC_VERIFY_AUTO; *method < HC_VERIFY_METHODS; ++*method)
        if (!name || strcmp(name, hc_verify_method_name(*method)) == 0)
            return HC_OK;
    return HC_FAIL(error, HC_BAD_INPUT, "there is no verifier '%.60s'", name);
}

static void describe(hc_call *call, const char *path, const hc_report *found, uint64_t claimed,
                     bool size_holds) {
    if (!found->covers)
        hc_call_say(call, "%s: NOT a cover of %s: %s word%s %s uncovered", path, found->cell,
                    found->size.data, call->result->size == 1 ? " leaves" : "s leave",
                    found->uncovered.data);
    else if (size_holds)
        hc_call_say(call, "%s: covers, so %s <= %s", path, found->cell, found->size.data);
    if (!size_holds)
        hc_call_say(call, "%s: WRONG SIZE: %s distinct word%s, not %" PRIu64 "%s", path,
                    found->size.data, hc_plural(call->result->size), claimed,
                    found->covers ? "; they cover" : "");
    hc_report_describe(found, call);
    for (const char *next = hc_text_string(&found->holes); *next; next = strchr(next, '\n') + 1)
        hc_call_say(call, "  uncovered: %.*s", (int)strcspn(next, "\n"), next);
}

static hc_status judge(hc_call *call, hc_reading *reading, const char *name, hc_error *error) {
    if (hc_call_is_multiple(call))
        return hc_verify_multiple(call, reading, name, error);
    hc_verify_method method;
    HC_TRY(find_method(call->settings.method, &method, error));
    const hc_settings *settings = &call->settings;
    hc_result *result = call->result;
    HC_SCOPED(hc_report) found = {0};
    if (settings->most_holes > 0 && !reading->has_radius)
        return HC_FAIL(error, HC_BAD_INPUT, "--uncovered needs a radius: give -R");
    HC_TRY(hc_report_make(&found, call, reading, method, error));

    /* A space too large for packed words is in no table. */
    hc_known known;
    hc_cell cell = {reading->cell.space, found.R};
    bool tabled =
        settings->input &&
        (!reading->cosets || hc_coset_code_space(reading->cosets, &cell.space, error) == HC_OK);
    if (tabled)
        HC_TRY(hc_known_bounds(&known, &cell, error));
    uint64_t claimed = settings->target ? settings->target : reading->claimed_size;
    bool size_holds = claimed == 0 || (claimed == result->size && claimed != UINT64_MAX);
    result->success = found.covers && size_holds;

    describe(call, name, &found, claimed, size_holds);
    json_t *object = hc_json_with(hc_report_json(&found, settings->input), "{s:s,s:I}", "method",
                                  hc_verify_method_name(found.method), "skipped_lines",
                                  (json_int_t)reading->titles);
    if (claimed > 0)
        object = hc_json_with(object, "{s:o}", "claimed_size", hc_json_size(claimed));
    if (settings->list_holes || settings->most_holes > 0)
        object = hc_json_with(object, "{s:o}", "holes", hc_json_lines(&found.holes));
    if (tabled)
        hc_known_describe(&known, HC_UPPER, found.covers ? result->size : 0, &call->summary);
    hc_call_report(call, tabled ? hc_known_report(&known, HC_UPPER, object) : object);
    return HC_OK;
}

static hc_status verify_file(hc_call *call, hc_error *error) {
    hc_verify_method method;
    hc_read_options options;
    HC_TRY(find_method(call->settings.method, &method, error));
    HC_TRY(hc_call_read_options(call, &options, error));
    options.keep_cosets =
        !hc_call_is_multiple(call) && (method == HC_VERIFY_AUTO || method == HC_VERIFY_SYNDROMES);
    return hc_call_read_each(call, &options, judge, error);
}

hc_status hc_verify_file(const hc_query *query, const hc_settings *settings, hc_result **result,
                         hc_error *error) {
    return hc_call_run(verify_file, query, settings, NULL, result, error);
}

static hc_status verify_words(hc_call *call, hc_error *error) {
    const hc_bytes *words = call->argument;
    HC_SCOPED(hc_reading) reading = {.has_radius = call->query.R != HC_ANY};
    HC_TRY(hc_call_cell(call, true, &reading.cell, error));
    hc_code_init(&reading.code, &reading.cell.space);
    HC_TRY(hc_call_take_words(words->start, words->count, &reading.code, error));
    if (words->count == 0)
        return HC_FAIL(error, HC_BAD_INPUT, "there are no words");
    reading.duplicates = hc_code_sort(&reading.code);
    call->settings.target = 0;
    return judge(call, &reading, "the code", error);
}

hc_status hc_verify_words(const hc_query *query, const uint8_t *words, size_t size,
                          const hc_settings *settings, hc_result **result, hc_error *error) {
    return hc_call_run(verify_words, query, settings, &(hc_bytes){words, size}, result, error);
}
