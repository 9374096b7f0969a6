#include "search/focused/kernels.h"

/* Returns the new count. */
static inline uint8_t bump(hc_tallies tallies, uint64_t rank, uint16_t step) {
    uint16_t after = (uint16_t)(hc_tally(tallies, rank) + step);
    if (tallies.tagged)
        ((uint16_t *)tallies.items)[rank] = after;
    else
        ((uint8_t *)tallies.items)[rank] = (uint8_t)after;
    return (uint8_t)after;
}

HC_SPECIALISED hc_event *stroke_lane(hc_stroke stroke, bool tagged, hc_part base,
                                     const hc_part *parts, size_t count, hc_event *events) {
    unsigned lane = (unsigned)__builtin_ctzll(stroke.watch);
    uint16_t step = stroke.change ? stroke.step : 0;
    uint8_t below = stroke.change ? stroke.below[1] : stroke.below[0];
    stroke.tallies.tagged = tagged;
    hc_tallies from_base = {hc_tally_address(stroke.tallies, base.rank + lane), tagged};
    for (size_t i = 0; stroke.ahead && i < count; i++)
        __builtin_prefetch(hc_tally_address(from_base, stroke.ahead + parts[i].rank), 1, 2);
    const hc_part *hits[HC_STROKE_ROWS];
    size_t found = 0;
    for (const hc_part *row = parts; row < parts + count; row++) {
        hits[found] = row;
        found += bump(from_base, row->rank, step) < below;
    }
    for (size_t hit = 0; hit < found; hit++)
        *events++ = hc_stroke_event(&stroke, base, *hits[hit], lane);
    return events;
}

hc_event *hc_stroke_one_lane(const hc_stroke *stroke, hc_part base, const hc_part *parts,
                             size_t count, hc_event *events) {
    return stroke->tallies.tagged ? stroke_lane(*stroke, true, base, parts, count, events)
                                  : stroke_lane(*stroke, false, base, parts, count, events);
}

static inline uint64_t stroke_row(const void *prepared, hc_tallies tallies, uint64_t rank) {
    const hc_stroke *stroke = prepared;
    uint64_t low = 0;
    for (uint64_t lanes = stroke->change; lanes; lanes &= lanes - 1) {
        unsigned lane = (unsigned)__builtin_ctzll(lanes);
        low |= (uint64_t)(bump(tallies, rank + lane, stroke->step) < stroke->below[1]) << lane;
    }
    for (uint64_t lanes = stroke->watch & ~stroke->change; lanes; lanes &= lanes - 1) {
        unsigned lane = (unsigned)__builtin_ctzll(lanes);
        low |= (uint64_t)(hc_tally_count(tallies, rank + lane) < stroke->below[0]) << lane;
    }
    return low;
}

static hc_event *stroke_rows(const hc_stroke *stroke, hc_part base, const hc_part *parts,
                             size_t count, hc_event *events) {
    const hc_stroke own = *stroke;
    return hc_stroke_rows(own, stroke_row, &own, base, parts, count, events);
}

static size_t select_words(const hc_layout *layout, const hc_fields *words, size_t count,
                           hc_fields centre, int least, int most, uint32_t *places) {
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        int distance = hc_fields_distance(layout, words[i], centre);
        places[found] = (uint32_t)i;
        found += distance >= least && distance <= most;
    }
    return found;
}

static void add_where(const hc_layout *layout, int32_t *sums, uint64_t difference, int32_t weight) {
    for (; difference; difference &= difference - 1)
        sums[layout->space.n - 1 - hc_difference_next(layout, difference)] += weight;
}

static void post(const hc_layout *layout, int R, const hc_entry *entries, size_t count) {
    for (const hc_entry *entry = entries; entry < entries + count; entry++) {
        entry->loss_vector[HC_LOSS_OWNED] += entry->owned;
        if (hc_difference_size(entry->difference) != R)
            continue;
        entry->loss_vector[HC_LOSS_RIM] += entry->rim;
        add_where(layout, entry->loss_vector + HC_LOSS_DIFFERING, entry->difference, entry->rim);
    }
}

static void agreements(const hc_layout *layout, const hc_fields *holes, hc_weights weights,
                       const uint32_t *places, size_t count, hc_fields focus, int32_t *sums) {
    for (int p = 0; p < layout->space.n; p++)
        sums[p] = 0;
    for (size_t i = 0; i < count; i++)
        add_where(layout, sums, layout->top ^ hc_fields_difference(layout, holes[places[i]], focus),
                  hc_weight(weights, holes[places[i]]));
}

const hc_focused_kernels hc_focused_portable = {stroke_rows, select_words, post, agreements};
