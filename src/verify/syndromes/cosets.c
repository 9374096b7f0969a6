/* All words of a coset are equally far from a union of cosets, so one bit stands for them all. */
#include "verify/syndromes.h"

#include "base/memory.h"
#include "verify/syndromes/reach.h"

/* One word of each uncovered coset. */
static hc_status list_holes(const hc_reach *reach, size_t most, hc_text *holes, hc_error *error) {
    const hc_addition *addition = &reach->code->addition;
    uint8_t *digits = hc_allocate_raw(addition->width + addition->n + 1, 1);
    if (!digits)
        return HC_FAIL_MEMORY(error);
    uint8_t *line = digits + addition->width;
    uint64_t cursor = 0;
    for (; most > 0 && !holes->failed && hc_reach_next_hole(reach, &cursor, digits); most--) {
        hc_addition_join(addition, digits, line);
        for (size_t i = 0; i < addition->n; i++)
            line[i] = (uint8_t)(line[i] < 10 ? '0' + line[i] : 'a' + line[i] - 10);
        line[addition->n] = '\n';
        hc_text_append(holes, line, addition->n + 1);
    }
    free(digits);
    return hc_text_status(holes, error);
}

static hc_status count_cosets(hc_reach *reach, const hc_question *question, const hc_run *run,
                              hc_coverage *coverage, hc_text *holes, hc_error *error) {
    for (uint64_t before = 0;;) {
        coverage->radius = reach->radius;
        coverage->counts[reach->radius] = reach->covered - before;
        if (reach->radius == question->R) {
            coverage->uncovered = reach->total - reach->covered;
            HC_TRY(list_holes(reach, question->most_holes, holes, error));
        }
        if (reach->covered == reach->total)
            return HC_OK;
        before = reach->covered;
        HC_TRY(hc_reach_grow(reach, run, error));
    }
}

hc_status hc_verify_cosets(const hc_coset_code *code, const hc_question *question,
                           const hc_run *run, hc_coverage *coverage, hc_text *holes,
                           hc_error *error) {
    hc_reach reach;
    hc_status status = hc_reach_init(&reach, code, run, error);
    if (status == HC_OK)
        status = count_cosets(&reach, question, run, coverage, holes, error);
    coverage->counted = true;
    hc_reach_clear(&reach);
    return status;
}
