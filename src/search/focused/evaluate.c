#include "search/focused/evaluate.h"

#include <string.h>

/* The work of a hole within reach, in words compared by a kernel. */
enum { TALLY_WORK = 16, AGREEMENT_WORK = 4 };

typedef struct survey {
    hc_counted_code *coverage;
    hc_fields word;
    hc_gains *gains;
} survey;

static inline void credit_hole(const survey *sums, hc_fields hole) {
    const hc_layout *layout = &sums->coverage->layout;
    int32_t weight = hc_weight(sums->coverage->weights, hole);
    for (uint64_t left = hc_fields_difference(layout, sums->word, hole); left; left &= left - 1) {
        int p = hc_difference_next(layout, left);
        sums->gains->of[p][hc_fields_get(layout, hole, p)] += weight;
    }
}

static void credit_events(void *context, const hc_event *events, size_t count) {
    const survey *sums = context;
    for (size_t i = 0; i < count; i++)
        if (!hc_counted_misread(sums->coverage, events[i].word, 0, HC_NOBODY))
            credit_hole(sums, events[i].word);
}

void hc_evaluate_gains(hc_counted_code *coverage, hc_fields word, hc_gains *gains) {
    survey sums = {coverage, word, gains};
    int reach = coverage->R + 1;
    memset(gains->of, 0, (size_t)coverage->layout.space.n * sizeof gains->of[0]);
    if (!coverage->listed) {
        hc_sweeper_aim(&coverage->sweeper, word, reach, HC_NO_COORDINATE);
        hc_sweeper_run(&coverage->sweeper, &(hc_sweep){.centre = word,
                                                       .watch_from = reach,
                                                       .change_from = reach + 1,
                                                       .below = {1},
                                                       .handle = credit_events,
                                                       .context = &sums});
        return;
    }
    size_t found = hc_counted_select_holes(coverage, word, reach, reach);
    for (size_t i = 0; i < found; i++)
        credit_hole(&sums, coverage->holes[coverage->hole_places[i]]);
    coverage->scanned += (found + (size_t)coverage->layout.space.n) * TALLY_WORK;
}

void hc_evaluate_gains_towards(hc_counted_code *coverage, hc_fields word, hc_fields focus,
                               hc_gains *gains) {
    if (!coverage->listed) {
        hc_evaluate_gains(coverage, word, gains);
        return;
    }
    const hc_layout *layout = &coverage->layout;
    size_t found = hc_counted_select_holes(coverage, word, coverage->R + 1, coverage->R + 1);
    int32_t sums[HC_MAX_LENGTH + 1];
    coverage->sweeper.kernels->agreements(layout, coverage->holes, coverage->weights,
                                          coverage->hole_places, found, focus, sums);
    coverage->scanned += found * AGREEMENT_WORK;
    for (uint64_t left = hc_fields_difference(layout, word, focus); left; left &= left - 1) {
        int p = hc_difference_next(layout, left);
        gains->of[p][hc_fields_get(layout, focus, p)] = sums[layout->space.n - 1 - p];
    }
}
