/* The two inner loops of the focused search, once for each vector path. */
#ifndef HC_SEARCH_FOCUSED_KERNELS_H
#define HC_SEARCH_FOCUSED_KERNELS_H

#include "search/focused/fields.h"

#include <stddef.h>

/* A row is the words that share all but the last few coordinates: at most this many lanes. */
enum { HC_LANES = 64 };

/* What some coordinates contribute to a word: to its rank, and to its fields. */
typedef struct hc_part {
    uint64_t rank;
    hc_fields fields;
} hc_part;

/* A watched word whose count is low. Count and tag are those after the change. */
typedef struct hc_event {
    hc_fields word;
    uint8_t count, tag;
    bool changed;
} hc_event;

/* One operation on many rows. Counts wrap around. */
typedef struct hc_stroke {
    uint8_t *counts, *tags; /* tags may be NULL */
    const hc_fields *lane_fields;
    uint64_t change, watch; /* sets of lanes; `watch` includes `change` */
    uint8_t step, tag;      /* added to the count, and XORed into the tag, in `change` */
    uint8_t below;          /* a count under this, in `watch`, is an event */
    uint64_t ahead;         /* if not 0, the rows this much further on are fetched meanwhile */
} hc_stroke;

typedef struct hc_focused_kernels {
    /* Applies the stroke to the rows base + parts[i], and returns the end of the events, which are
     * in the order of rows and lanes. May rewrite the HC_LANES bytes at a row unchanged. */
    hc_event *(*stroke)(const hc_stroke *stroke, hc_part base, const hc_part *parts, size_t count,
                        hc_event *events);

    /* Lists, in order, the places of the words at a distance of `least` to `most` from the centre,
     * and returns their number. May read and write eight items too many. */
    size_t (*select)(const hc_layout *layout, const hc_fields *words, size_t count,
                     hc_fields centre, int least, int most, uint32_t *places);
} hc_focused_kernels;

extern const hc_focused_kernels hc_focused_portable, hc_focused_avx2, hc_focused_avx512;

static inline hc_event *hc_stroke_report(const hc_stroke *stroke, uint64_t rank, hc_fields fields,
                                         uint64_t lanes, hc_event *events) {
    for (; lanes; lanes &= lanes - 1) {
        unsigned lane = (unsigned)__builtin_ctzll(lanes);
        *events++ = (hc_event){.word = fields | stroke->lane_fields[lane],
                               .count = stroke->counts[rank + lane],
                               .tag = stroke->tags ? stroke->tags[rank + lane] : 0,
                               .changed = stroke->change >> lane & 1};
    }
    return events;
}

static inline void hc_stroke_fetch(const hc_stroke *stroke, uint64_t rank) {
    if (!stroke->ahead)
        return;
    __builtin_prefetch(stroke->counts + (rank + stroke->ahead), 1, 2);
    if (stroke->tags)
        __builtin_prefetch(stroke->tags + (rank + stroke->ahead), 1, 2);
}

#endif
