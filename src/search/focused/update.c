/* Adding, removing and moving a codeword, with every loss vector kept exact.
 *
 * A move at p from symbol a to b sweeps two slabs, the words with a and with b at p. In each, the
 * counts at distance R from the codeword of that slab change. The words at distance R - 1 stay
 * covered, but go to the rim or come from it. All others keep their difference from the mover. */
#include "search/focused/coverage.h"

#include <string.h>

enum {
    SCAN_STRETCH = 128, /* codewords compared before looking whether that was enough */
    TAG_PERIOD = 256,
    TAG_TRY_WORK = 6, /* in words compared by a kernel */
    ENTRY_BATCH = 256
};

/* The codeword that a sweep is about, which is already listed at its new position. XOR with
 * flip[1] gives the sweep's centre, and with flip[0] the other end of the move. */
typedef struct change {
    hc_counted_code *coverage;
    size_t place;
    int sign;
    hc_fields flip[2];
} change;

/* The place of the coverer that comes after `skipped` others, or HC_NOBODY. */
static size_t find_coverer(hc_counted_code *coverage, hc_fields word, int skipped, size_t except) {
    uint32_t places[SCAN_STRETCH + HC_SPARE];
    for (size_t first = 0; first < coverage->size; first += SCAN_STRETCH) {
        size_t count = HC_MIN(coverage->size - first, SCAN_STRETCH);
        size_t found = coverage->sweeper.kernels->select(&coverage->layout, coverage->words + first,
                                                         count, word, 0, coverage->R, places);
        coverage->scanned += count;
        for (size_t i = 0; i < found; i++)
            if (first + places[i] != except && skipped-- == 0)
                return first + places[i];
    }
    return HC_NOBODY;
}

bool hc_counted_exceeds(hc_counted_code *coverage, hc_fields word, int count, size_t except) {
    return find_coverer(coverage, word, count, except) != HC_NOBODY;
}

size_t hc_counted_owner(hc_counted_code *coverage, hc_fields word, uint8_t tag, size_t except) {
    if (!coverage->sweeper.tallies.tagged)
        return find_coverer(coverage, word, 0, except);
    size_t owner = tag;
    while (owner + TAG_PERIOD < coverage->size &&
           (owner == except ||
            hc_fields_distance(&coverage->layout, coverage->words[owner], word) > coverage->R))
        owner += TAG_PERIOD;
    coverage->scanned += owner / TAG_PERIOD * TAG_TRY_WORK;
    return owner;
}

/* The mover leaves words (sign -1) or reaches them (+1). A word that no other covers is struck from
 * its loss vector or entered there; for a word that one other covers, the opposite happens in that
 * one's. If the table is `direct`, no count can wrap and a tag is a place, and nothing here
 * branches. */
HC_SPECIALISED void settle(const change *mover, const hc_event *events, size_t count, int sign,
                           bool direct) {
    hc_counted_code *coverage = mover->coverage;
    hc_entry entries[ENTRY_BATCH];
    hc_fields alone[ENTRY_BATCH];
    size_t posted = 0, holes = 0, place = mover->place;
    uint16_t step = hc_counted_step(place);
    for (const hc_event *event = events; event < events + count; event++) {
        hc_fields word = event->word;
        size_t changed = event->changed;
        uint16_t rest = (uint16_t)(event->tally - (sign > 0 ? step : step & (changed - 1)));
        size_t others = (uint8_t)rest, owner = place ^ ((place ^ rest >> 8) & -others);
        if (!direct) {
            coverage->wrapped |= others > 1;
            if (others > 1 || hc_counted_misread(coverage, word, (int)others, place))
                continue;
            owner = others ? hc_counted_owner(coverage, word, (uint8_t)(rest >> 8), place) : place;
        }
        size_t hole = changed & ~others;
        alone[holes] = word;
        holes += hole;
        hc_fields centre = coverage->words[owner] ^ (mover->flip[changed] & (others - 1));
        int32_t weight = hc_weight(coverage->weights, word) * sign * (2 * (int32_t)hole - 1);
        entries[posted++] =
            (hc_entry){hc_fields_difference(&coverage->layout, centre, word),
                       hc_counted_loss_vector(coverage, owner), weight & -(int32_t)changed, weight};
    }
    if (coverage->keeping == HC_KEEP_LOSSES && posted > 0)
        coverage->sweeper.kernels->post(&coverage->layout, coverage->R, entries, posted);
    if (sign > 0)
        coverage->uncovered -= holes;
    for (size_t i = 0; i < holes && sign < 0; i++)
        hc_counted_note_hole(coverage, alone[i]);
}

static void handle(void *context, const hc_event *events, size_t count) {
    const change *mover = context;
    const hc_counted_code *coverage = mover->coverage;
    for (size_t first = 0; first < count; first += ENTRY_BATCH) {
        size_t batch = HC_MIN(count - first, ENTRY_BATCH);
        if (!coverage->sweeper.tallies.tagged || coverage->size >= TAG_PERIOD)
            settle(mover, events + first, batch, mover->sign, false);
        else if (mover->sign > 0)
            settle(mover, events + first, batch, 1, true);
        else
            settle(mover, events + first, batch, -1, true);
    }
}

/* Adds the mover's sign to the counts at distance `from` to R, and watches the sphere inside. */
static void sweep(change mover, int from) {
    hc_counted_code *coverage = mover.coverage;
    uint8_t matter = (uint8_t)coverage->keeping;
    hc_sweeper_run(&coverage->sweeper,
                   &(hc_sweep){.centre = coverage->words[mover.place] ^ mover.flip[1],
                               .watch_from = from - (coverage->keeping == HC_KEEP_LOSSES),
                               .change_from = from,
                               .step = (uint16_t)(mover.sign * hc_counted_step(mover.place)),
                               .below = {matter, (uint8_t)(matter + (mover.sign > 0))},
                               .handle = handle,
                               .context = &mover});
}

/* Takes the holes that the word is about to cover off the list. */
static void unlist_holes(hc_counted_code *coverage, hc_fields word) {
    for (size_t found = hc_counted_select_holes(coverage, word, 0, coverage->R); found > 0;)
        coverage->holes[coverage->hole_places[--found]] = coverage->holes[--coverage->hole_count];
}

void hc_counted_mark(hc_counted_code *coverage, size_t place) {
    hc_sweeper_aim(&coverage->sweeper, coverage->words[place], coverage->R, HC_NO_COORDINATE);
    sweep((change){coverage, place, 1, {0, 0}}, 0);
}

void hc_counted_add(hc_counted_code *coverage, hc_fields word) {
    size_t place = coverage->size++;
    coverage->words[place] = word;
    if (coverage->keeping != HC_KEEP_COUNTS) {
        memset(hc_counted_loss_vector(coverage, place), 0,
               coverage->loss_vector_size * sizeof(int32_t));
        unlist_holes(coverage, word);
    }
    hc_counted_mark(coverage, place);
}

void hc_counted_remove(hc_counted_code *coverage, size_t place) {
    hc_sweeper_aim(&coverage->sweeper, coverage->words[place], coverage->R, HC_NO_COORDINATE);
    sweep((change){coverage, place, -1, {0, 0}}, 0);
    size_t last = --coverage->size;
    coverage->words[place] = coverage->words[last];
    memmove(hc_counted_loss_vector(coverage, place), hc_counted_loss_vector(coverage, last),
            coverage->loss_vector_size * sizeof(int32_t));
    hc_sweep retag = {.centre = coverage->words[place],
                      .step = (uint16_t)(hc_counted_step(place) - hc_counted_step(last))};
    if (coverage->sweeper.tallies.tagged && retag.step) {
        hc_sweeper_aim(&coverage->sweeper, retag.centre, coverage->R, HC_NO_COORDINATE);
        hc_sweeper_run(&coverage->sweeper, &retag);
    }
}

void hc_counted_move(hc_counted_code *coverage, size_t place, int p, unsigned symbol) {
    hc_fields from = coverage->words[place], to = hc_fields_set(&coverage->layout, from, p, symbol);
    coverage->words[place] = to;
    unlist_holes(coverage, to);
    hc_sweeper_aim(&coverage->sweeper, from, coverage->R, p);
    sweep((change){coverage, place, 1, {from ^ to, 0}}, coverage->R);
    sweep((change){coverage, place, -1, {0, from ^ to}}, coverage->R);
}

void hc_counted_raise_weights(hc_counted_code *coverage) {
    if (!coverage->weights.mask || coverage->raised + coverage->hole_count > HC_COVERAGE_MAX_WEIGHT)
        return;
    for (size_t i = 0; i < coverage->hole_count; i++)
        coverage->weights.items[coverage->holes[i]]++;
    coverage->raised += coverage->hole_count;
}
