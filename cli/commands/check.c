#include "console.h"

#include "certificate/check.h"
#include "formats/json.h"

#include <inttypes.h>

static json_t *integer_or_null(bool known, uint64_t value) {
    return known ? json_integer((json_int_t)value) : json_null();
}

static void print_json(const char *path, const hc_certificate_verdict *verdict,
                       const char *reason) {
    bool cell = verdict->q > 0;
    console_json(json_pack("{s:o,s:o,s:o,s:o,s:b,s:o,s:o,s:s?}", "file", hc_json_text(path), "q",
                           integer_or_null(cell, (uint64_t)verdict->q), "n",
                           integer_or_null(cell, (uint64_t)verdict->n), "R",
                           integer_or_null(cell, (uint64_t)verdict->R), "valid", verdict->valid,
                           "lower_bound", integer_or_null(verdict->valid, verdict->lower_bound),
                           "reason", hc_json_text(verdict->valid ? NULL : reason), "kind",
                           verdict->kind));
}

static answer check_file(const arguments *given, const char *path) {
    hc_certificate_verdict verdict;
    hc_error error;
    bool ran = hc_certificate_check_file(path, given->run.memory, &verdict, &error) == HC_OK;
    if (given->json)
        print_json(path, &verdict, ran ? verdict.reason : error.message);
    else if (verdict.valid)
        console_result("%s: valid: K%d(%d,%d) >= %" PRIu64, path, verdict.q, verdict.n, verdict.R,
                       verdict.lower_bound);
    else if (ran)
        console_result("%s: NOT valid: %s", path, verdict.reason);
    if (!ran)
        return console_fail(&error);
    return verdict.valid ? ANSWER_YES : ANSWER_NO;
}

static answer run_check(const arguments *given) {
    if (given->operand_count == 0) {
        console_note("a certificate file is missing (see hamcover check --help)");
        return ANSWER_FAILED;
    }
    answer worst = ANSWER_YES;
    for (size_t i = 0; i < given->operand_count; i++) {
        if (hc_run_stopped(&given->run)) {
            console_note("stopped before %s was checked", given->operands[i]);
            return ANSWER_FAILED;
        }
        answer next = check_file(given, given->operands[i]);
        worst = HC_MAX(worst, next);
    }
    return worst;
}

const command check_command = {
    .name = "check",
    .operands = "FILE...",
    .summary = "Check certificates of lower bounds, in exact arithmetic.",
    .example = "check K13_6_2_L2302.json",
    .run = run_check,
};
