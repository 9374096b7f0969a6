/* All words of a coset are equally far from a union of cosets, so one bit stands for them all. */
#include "verify/syndromes.h"

#include "base/memory.h"
#include "verify/syndromes/spread.h"

/* One word of each uncovered coset. */
static hc_status list_holes(const hc_spread *spread, size_t most, hc_text *holes, hc_error *error) {
    const hc_addition *addition = &spread->code->addition;
    uint8_t *digits = hc_allocate_raw(addition->width + addition->n + 1, 1);
    if (!digits)
        return HC_FAIL_MEMORY(error);
    uint8_t *line = digits + addition->width;
    uint64_t cursor = 0;
    for (; most > 0 && !holes->failed && hc_spread_next_hole(spread, &cursor, digits); most--) {
        hc_addition_join(addition, digits, line);
        for (size_t i = 0; i < addition->n; i++)
            line[i] = (uint8_t)(line[i] < 10 ? '0' + line[i] : 'a' + line[i] - 10);
        line[addition->n] = '\n';
        hc_text_append(holes, line, addition->n + 1);
    }
    free(digits);
    return hc_text_status(holes, error);
}

static hc_status count_cosets(hc_spread *spread, const hc_question *question, const hc_run *run,
                              hc_coverage *coverage, hc_text *holes, hc_error *error) {
    for (uint64_t before = 0;;) {
        coverage->radius = spread->radius;
        coverage->counts[spread->radius] = spread->covered - before;
        if (spread->radius == question->R) {
            coverage->uncovered = spread->total - spread->covered;
            HC_TRY(list_holes(spread, question->most_holes, holes, error));
        }
        if (spread->covered == spread->total)
            return HC_OK;
        before = spread->covered;
        HC_TRY(hc_spread_grow(spread, run, error));
    }
}

hc_status hc_verify_cosets(const hc_coset_code *code, const hc_question *question,
                           const hc_run *run, hc_coverage *coverage, hc_text *holes,
                           hc_error *error) {
    hc_spread spread;
    hc_status status = hc_spread_init(&spread, code, run, error);
    if (status == HC_OK)
        status = count_cosets(&spread, question, run, coverage, holes, error);
    coverage->counted = true;
    hc_spread_clear(&spread);
    return status;
}
