#include "search/focused/kernels.h"

/* Most rows of a sphere meet it in one word, so the vector paths come here too. */
static hc_event *stroke_lane(const hc_stroke *given, hc_part base, const hc_part *parts,
                             size_t count, hc_event *events) {
    const hc_stroke stroke = *given;
    unsigned lane = (unsigned)__builtin_ctzll(stroke.watch);
    uint8_t step = stroke.change ? stroke.step : 0, tag = stroke.change ? stroke.tag : 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t rank = base.rank + lane + parts[i].rank;
        hc_stroke_fetch(&stroke, rank);
        uint8_t after = stroke.counts[rank] = (uint8_t)(stroke.counts[rank] + step);
        if (stroke.tags)
            stroke.tags[rank] ^= tag;
        if (__builtin_expect(after < stroke.below, 0))
            events = hc_stroke_report(given, rank - lane, base.fields | parts[i].fields,
                                      stroke.watch, events);
    }
    return events;
}

static hc_event *stroke_rows(const hc_stroke *given, hc_part base, const hc_part *parts,
                             size_t count, hc_event *events) {
    if (!(given->watch & (given->watch - 1)))
        return stroke_lane(given, base, parts, count, events);
    const hc_stroke stroke = *given;
    for (size_t i = 0; i < count; i++) {
        uint64_t rank = base.rank + parts[i].rank, low = 0;
        hc_stroke_fetch(&stroke, rank);
        for (uint64_t lanes = stroke.watch; lanes; lanes &= lanes - 1) {
            unsigned lane = (unsigned)__builtin_ctzll(lanes);
            if (stroke.change >> lane & 1) {
                stroke.counts[rank + lane] = (uint8_t)(stroke.counts[rank + lane] + stroke.step);
                if (stroke.tags)
                    stroke.tags[rank + lane] ^= stroke.tag;
            }
            low |= (uint64_t)(stroke.counts[rank + lane] < stroke.below) << lane;
        }
        events = hc_stroke_report(given, rank, base.fields | parts[i].fields, low, events);
    }
    return events;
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

const hc_focused_kernels hc_focused_portable = {stroke_rows, select_words};
