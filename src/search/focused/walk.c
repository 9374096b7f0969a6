#include "search/focused/walk.h"

#include "base/real.h"

enum {
    PROBES = 64, /* single counts read at random, before a stretch is */
    PROBE_STRETCH = 1 << 22,
    POLL_HOLES = 1 << 20, /* from this many on, the clock is read for each candidate */
    LOSS_WORK = 8,        /* to read a loss, in words compared by a kernel */
    LOSS_MEMORY = 64      /* steps */
};

typedef struct move {
    size_t place;
    int p;
    unsigned symbol;
    int64_t worth; /* gain less loss */
    uint64_t ties;
} move;

void hc_walk_init(hc_walk *walk, uint64_t seed) {
    *walk = (hc_walk){.random = hc_random_from(seed), .moved = {HC_NOBODY, HC_NOBODY}};
}

static inline bool is_hole(hc_counted_code *coverage, hc_word rank, hc_fields *hole) {
    if (hc_tally_count(coverage->sweeper.tallies, rank) != 0)
        return false;
    *hole = hc_fields_from_word(&coverage->layout, rank);
    return !hc_counted_misread(coverage, *hole, 0, HC_NOBODY);
}

bool hc_walk_probe(hc_walk *walk, hc_counted_code *coverage, hc_fields *hole) {
    uint64_t volume = coverage->layout.space.volume;
    for (int probe = 0; probe < PROBES; probe++, walk->probes++)
        if (is_hole(coverage, hc_random_below(&walk->random, volume), hole))
            return true;
    uint64_t most = HC_MIN(volume, PROBE_STRETCH), read = 0, rank = walk->probed_to;
    for (; read < most && !is_hole(coverage, rank, hole); read++)
        rank = rank + 1 < volume ? rank + 1 : 0;
    walk->probed_to = rank;
    coverage->scanned += 2 * read;
    return read < most;
}

hc_fields hc_walk_pick_hole(hc_walk *walk, hc_counted_code *coverage) {
    if (coverage->listed)
        return coverage->holes[hc_random_below(&walk->random, coverage->hole_count)];
    hc_fields hole = 0;
    while (!hc_walk_probe(walk, coverage, &hole))
        continue;
    return hole;
}

size_t hc_walk_least_useful(hc_walk *walk, hc_counted_code *coverage) {
    size_t place = hc_random_below(&walk->random, coverage->size), best = place;
    int32_t least = INT32_MAX;
    for (size_t seen = 0;
         seen < HC_MIN(coverage->size, (size_t)coverage->sweeper.run->tuning->focused_compared) &&
         least > 0;
         seen++) {
        int32_t owned = hc_evaluate_owned(coverage, place);
        if (owned < least) {
            least = owned;
            best = place;
        }
        place = place + 1 < coverage->size ? place + 1 : 0;
        coverage->scanned += LOSS_WORK;
    }
    return best;
}

/* Of equally good moves, each is kept with equal chance. */
static inline void consider(hc_walk *walk, move next, move *best) {
    if (next.worth < best->worth)
        return;
    next.ties = next.worth > best->worth ? 1 : ++best->ties;
    if (next.ties == 1 || hc_random_below(&walk->random, next.ties) == 0)
        *best = next;
}

static void consider_towards(hc_walk *walk, hc_counted_code *coverage, size_t place,
                             hc_fields focus, move *best) {
    const hc_layout *layout = &coverage->layout;
    hc_fields word = coverage->words[place];
    bool kept = coverage->keeping == HC_KEEP_LOSSES;
    hc_gains gains;
    if (kept)
        hc_evaluate_gains_towards(coverage, word, focus, &gains);
    for (uint64_t left = hc_fields_difference(layout, word, focus); left; left &= left - 1) {
        int p = hc_difference_next(layout, left);
        unsigned symbol = hc_fields_get(layout, focus, p);
        int64_t gain = kept ? gains.of[p][symbol] : hc_plain_gain(coverage, place, p, symbol);
        consider(walk, (move){place, p, symbol, gain - hc_evaluate_loss(coverage, place, p), 0},
                 best);
    }
}

static void consider_wide(hc_walk *walk, hc_counted_code *coverage, size_t place, move *best) {
    const hc_layout *layout = &coverage->layout;
    hc_fields word = coverage->words[place];
    bool kept = coverage->keeping == HC_KEEP_LOSSES;
    hc_gains gains;
    if (kept)
        hc_evaluate_gains(coverage, word, &gains);
    for (int p = 0; p < layout->space.n; p++) {
        int64_t loss = hc_evaluate_loss(coverage, place, p);
        for (unsigned symbol = 0; symbol < layout->space.q[p]; symbol++) {
            if (symbol == hc_fields_get(layout, word, p))
                continue;
            int32_t gain = kept ? gains.of[p][symbol] : hc_plain_gain(coverage, place, p, symbol);
            if (gain > 0)
                consider(walk, (move){place, p, symbol, gain - loss, 0}, best);
        }
    }
}

static bool is_tabu(const hc_walk *walk, const hc_style *style, size_t place) {
    return walk->moved[0] == place || (style->tenure > 1 && walk->moved[1] == place);
}

/* Has no ties if there is no move. */
static move choose_move(hc_walk *walk, hc_counted_code *coverage, const hc_style *style) {
    hc_fields focus = hc_walk_pick_hole(walk, coverage);
    size_t count = 0;
    int distance = coverage->R;
    while (count == 0) {
        distance++;
        count = hc_counted_select_words(coverage, focus, distance, distance);
    }
    if (!coverage->listed)
        count = HC_MIN(count, (size_t)coverage->sweeper.run->tuning->focused_unlisted_moves);
    move best = {.worth = INT64_MIN};
    for (size_t i = 0; i < count; i++) {
        size_t place = coverage->places[i];
        if (coverage->hole_count >= POLL_HOLES && hc_run_stopped(coverage->sweeper.run))
            break;
        if (is_tabu(walk, style, place))
            continue;
        if (style->wide && distance == coverage->R + 1)
            consider_wide(walk, coverage, place, &best);
        else
            consider_towards(walk, coverage, place, focus, &best);
        walk->candidates++;
    }
    return best;
}

/* Nearly exponential with mean 1, and unlike hc_log() the same on every machine. */
static double draw_exponential(hc_random *random) {
    uint64_t bits = hc_random_next(random);
    return (__builtin_clzll(bits | 1) + (double)(uint16_t)bits * 0x1p-16) / 1.5;
}

static bool accepts(hc_walk *walk, const hc_style *style, double loss) {
    if (loss <= 0 || style->temperature == 0)
        return true;
    walk->usual_loss += (loss - walk->usual_loss) / LOSS_MEMORY;
    return loss <= style->temperature * walk->usual_loss * draw_exponential(&walk->random);
}

static void end_step(hc_walk *walk, size_t moved) {
    walk->moved[1] = walk->moved[0];
    walk->moved[0] = moved;
    walk->steps++;
    walk->moves += moved != HC_NOBODY;
}

void hc_walk_step(hc_walk *walk, hc_counted_code *coverage, const hc_style *style) {
    move best = choose_move(walk, coverage, style);
    bool moves = best.ties > 0 && accepts(walk, style, -(double)best.worth);
    if (moves)
        hc_counted_move(coverage, best.place, best.p, best.symbol);
    if (style->weighted)
        hc_counted_raise_weights(coverage);
    end_step(walk, moves ? best.place : HC_NOBODY);
}

void hc_walk_kick(hc_walk *walk, hc_counted_code *coverage) {
    hc_fields hole = hc_walk_pick_hole(walk, coverage);
    hc_counted_remove(coverage, hc_walk_least_useful(walk, coverage));
    hc_counted_add(coverage, hole);
    end_step(walk, coverage->size - 1);
}
