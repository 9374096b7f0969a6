#include "search/focused/searcher.h"
uint64_t hc_focused_work(const hc_focused *searcher) {
    const hc_sweeper *sweeper = &searcher->coverage.sweeper;
    return searcher->walk.steps * 200 + searcher->walk.candidates * 50 + sweeper->strokes * 20 +
           sweeper->rows * (sweeper->prefetch ? 8 : 3) + sweeper->reported * 25 +
           searcher->coverage.scanned / 2 + sweeper->zeroed / 4 + searcher->load.work;
}
