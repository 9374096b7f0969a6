/* Work is a linear model of the time, fitted over cells from 3^5 to 5^11 words. It is the same on
 * every vector path. */
#include "search/focused/searcher.h"

/* Nanoseconds each. A word compared by a kernel takes one. */
enum {
    STEP_WORK = 600,
    CANDIDATE_WORK = 100,
    PROBE_WORK = 10,
    AIM_WORK = 80, /* for each coordinate */
    STROKE_WORK = 70,
    ROW_WORK = 4,
    UNCACHED_ROW_WORK = 10,
    WIDE_ROW_WORK = 10, /* on top */
    EVENT_WORK = 33,
    ZERO_WORK = 3,
    TRANSFORM_FACTOR = 2,   /* its own estimate leaves out new pages and the sink */
    UNCACHED_FROM = 1 << 23 /* bytes of tallies */
};

uint64_t hc_focused_work(const hc_focused *searcher) {
    const hc_walk *walk = &searcher->walk;
    const hc_space *space = &searcher->coverage.layout.space;
    const hc_sweeper *sweeper = &searcher->coverage.sweeper;
    bool uncached = space->volume << sweeper->tallies.tagged >= UNCACHED_FROM;
    return walk->steps * STEP_WORK + walk->candidates * CANDIDATE_WORK + walk->probes * PROBE_WORK +
           sweeper->aims * (uint64_t)space->n * AIM_WORK + sweeper->strokes * STROKE_WORK +
           sweeper->rows * (uncached ? UNCACHED_ROW_WORK : ROW_WORK) +
           sweeper->wide_rows * WIDE_ROW_WORK + sweeper->reported * EVENT_WORK +
           sweeper->zeroed * ZERO_WORK + searcher->load.work * TRANSFORM_FACTOR +
           searcher->coverage.scanned;
}
