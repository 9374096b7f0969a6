#include "search/focused/evaluate.h"

typedef struct tally {
    hc_coverage *coverage;
    hc_fields word;
    hc_gains *gains;
} tally;

static inline void tally_hole(const tally *sums, hc_fields hole, int32_t weight) {
    const hc_layout *layout = &sums->coverage->layout;
    for (uint64_t left = hc_fields_difference(layout, sums->word, hole); left; left &= left - 1) {
        int p = hc_difference_next(layout, left);
        sums->gains->of[p][hc_fields_get(layout, hole, p)] += weight;
    }
}

static void tally_events(void *context, const hc_event *events, size_t count) {
    const tally *sums = context;
    hc_coverage *coverage = sums->coverage;
    for (size_t i = 0; i < count; i++)
        if (!coverage->wrapped || hc_coverage_recount(coverage, events[i].word) == 0)
            tally_hole(sums, events[i].word, hc_weights_get(&coverage->weights, events[i].word));
}

void hc_evaluate_gains(hc_coverage *coverage, hc_fields word, hc_gains *gains) {
    tally sums = {coverage, word, gains};
    int reach = coverage->R + 1;
    if (!coverage->listed) {
        hc_sweeper_aim(&coverage->sweeper, word, reach, HC_NO_COORDINATE);
        hc_sweeper_run(&coverage->sweeper, &(hc_sweep){.centre = word,
                                                       .watch_from = reach,
                                                       .change_from = reach + 1,
                                                       .below = 1,
                                                       .handle = tally_events,
                                                       .context = &sums});
        return;
    }
    const uint32_t *places = coverage->hole_places;
    size_t found = hc_coverage_select(coverage, coverage->holes, coverage->hole_count, word, reach,
                                      reach, coverage->hole_places);
    for (size_t i = 0; i < found; i++)
        tally_hole(&sums, coverage->holes[places[i]], coverage->hole_weights[places[i]]);
    coverage->scanned += found * 16;
}
