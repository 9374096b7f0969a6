#include "search/focused/walk.h"

#include <string.h>

enum {
    TENURE = 1,
    WIDE_HOLES = 1000,
    PROBES = 64, /* single counts read at random, before a stretch is */
    PROBE_STRETCH = 1 << 24,
    UNLISTED_CANDIDATES = 4, /* without a list of holes each one costs a sweep */
    POLL_HOLES = 1 << 20     /* from this many on, the clock is read for each candidate */
};

typedef struct move {
    size_t place;
    int p;
    unsigned symbol;
    int64_t worth;
    uint64_t ties;
} move;

void hc_walk_init(hc_walk *walk, uint64_t seed) {
    *walk = (hc_walk){.random = hc_random_from(seed)};
    memset(walk->left, 0xff, sizeof walk->left);
}

static bool is_hole(hc_coverage *coverage, hc_word rank, hc_fields *hole) {
    if (coverage->sweeper.counts[rank] != 0)
        return false;
    *hole = hc_fields_from_word(&coverage->layout, rank);
    return !coverage->wrapped || hc_coverage_recount(coverage, *hole) == 0;
}

bool hc_walk_probe(hc_walk *walk, hc_coverage *coverage, hc_fields *hole) {
    uint64_t volume = coverage->layout.space.volume;
    hc_word first = 0;
    for (int probe = 0; probe < PROBES; probe++) {
        first = hc_random_below(&walk->random, volume);
        if (is_hole(coverage, first, hole))
            return true;
    }
    const uint8_t *counts = coverage->sweeper.counts;
    for (uint64_t left = HC_MIN(volume, PROBE_STRETCH); left > 0;) {
        uint64_t length = HC_MIN(left, volume - first);
        const uint8_t *zero = memchr(counts + first, 0, length);
        if (zero && is_hole(coverage, (hc_word)(zero - counts), hole))
            return true;
        length = zero ? (uint64_t)(zero - counts) - first + 1 : length;
        first = (first + length) % volume;
        left -= length;
    }
    return false;
}

hc_fields hc_walk_pick_hole(hc_walk *walk, hc_coverage *coverage) {
    if (coverage->listed)
        return coverage->holes[hc_random_below(&walk->random, coverage->hole_count)];
    hc_fields hole;
    while (!hc_walk_probe(walk, coverage, &hole))
        continue;
    return hole;
}

size_t hc_walk_least_useful(hc_walk *walk, hc_coverage *coverage) {
    size_t place = hc_random_below(&walk->random, coverage->size), best = place;
    int32_t least = INT32_MAX;
    for (size_t seen = 0; seen < coverage->size && least > 0; seen++) {
        int32_t owned = hc_evaluate_owned(coverage, place);
        if (owned < least) {
            least = owned;
            best = place;
        }
        place = place + 1 < coverage->size ? place + 1 : 0;
    }
    return best;
}

static bool is_tabu(const hc_walk *walk, hc_fields word) {
    for (int age = 1; age <= TENURE; age++)
        if (walk->left[(walk->steps - (unsigned)age) % HC_TABU_LENGTH] == word)
            return true;
    return false;
}

static inline void consider(hc_walk *walk, hc_coverage *coverage, move next, move *best) {
    if (next.worth < best->worth ||
        is_tabu(walk,
                hc_fields_set(&coverage->layout, coverage->words[next.place], next.p, next.symbol)))
        return;
    next.ties = next.worth > best->worth ? 1 : ++best->ties;
    if (next.ties == 1 || hc_random_below(&walk->random, next.ties) == 0)
        *best = next;
}

static int32_t gain_of(const hc_walk *walk, hc_coverage *coverage, size_t place, int p,
                       unsigned symbol) {
    return coverage->keeping == HC_KEEP_LOSSES ? walk->gains.of[p][symbol]
                                               : hc_plain_gain(coverage, place, p, symbol);
}

static void consider_codeword(hc_walk *walk, hc_coverage *coverage, size_t place, hc_fields hole,
                              bool wide, move *best) {
    const hc_layout *layout = &coverage->layout;
    hc_fields word = coverage->words[place];
    if (coverage->keeping == HC_KEEP_LOSSES)
        hc_evaluate_gains(coverage, word, &walk->gains);
    uint64_t towards = hc_fields_difference(layout, word, hole);
    for (; towards && !wide; towards &= towards - 1) {
        int p = hc_difference_next(layout, towards);
        unsigned symbol = hc_fields_get(layout, hole, p);
        int64_t worth = (int64_t)gain_of(walk, coverage, place, p, symbol) -
                        hc_evaluate_loss(coverage, place, p);
        consider(walk, coverage, (move){place, p, symbol, worth, 0}, best);
    }
    for (int p = 0; p < layout->space.n && wide; p++) {
        int64_t loss = hc_evaluate_loss(coverage, place, p);
        for (unsigned symbol = 0; symbol < layout->space.q[p]; symbol++) {
            int32_t gain = symbol == hc_fields_get(layout, word, p)
                               ? 0
                               : gain_of(walk, coverage, place, p, symbol);
            if (gain > 0)
                consider(walk, coverage, (move){place, p, symbol, gain - loss, 0}, best);
        }
    }
    memset(walk->gains.of, 0, (size_t)layout->space.n * sizeof walk->gains.of[0]);
    walk->candidates++;
}

void hc_walk_step(hc_walk *walk, hc_coverage *coverage) {
    hc_fields hole = hc_walk_pick_hole(walk, coverage);
    size_t count = 0;
    for (int distance = coverage->R + 1; count == 0; distance++)
        count = hc_coverage_select(coverage, coverage->words, coverage->size, hole, distance,
                                   distance, coverage->places);
    if (!coverage->listed)
        count = HC_MIN(count, UNLISTED_CANDIDATES);
    move best = {.worth = INT64_MIN};
    bool wide = coverage->hole_count > WIDE_HOLES;
    for (size_t i = 0; i < count; i++) {
        if (coverage->hole_count >= POLL_HOLES && hc_run_stopped(coverage->sweeper.run))
            return;
        consider_codeword(walk, coverage, coverage->places[i], hole, wide, &best);
    }
    if (best.ties > 0) {
        walk->left[walk->steps % HC_TABU_LENGTH] = coverage->words[best.place];
        hc_coverage_move(coverage, best.place, best.p, best.symbol);
    }
    walk->steps++;
    if (coverage->R == 1)
        hc_coverage_raise_weights(coverage);
}

void hc_walk_kick(hc_walk *walk, hc_coverage *coverage) {
    hc_fields hole = hc_walk_pick_hole(walk, coverage);
    hc_coverage_remove(coverage, hc_walk_least_useful(walk, coverage));
    hc_coverage_add(coverage, hole);
}
