/* The inner loops of the focused search, once for each vector path.
 *
 * Low counts come at random, so these loops store every candidate result and advance past it only
 * if it is wanted: a branch would be mispredicted. */
#pragma once

#include "search/focused/fields.h"

#include <stddef.h>

enum {
    HC_LANES = 64, /* the most words in a row: those that share all but the last few coordinates */
    HC_STROKE_ROWS = 128,
    HC_SPARE = 8 /* items that a kernel may read, or write, past the end of a list */
};

/* What some coordinates contribute to a word: to its rank, and to its fields. */
typedef struct hc_part {
    uint64_t rank;
    hc_fields fields;
} hc_part;

/* The table has a tally for each word, whose low byte is its count. Tagged tallies have two bytes,
 * the others one. They wrap around. */
typedef struct hc_tallies {
    void *items;
    bool tagged;
} hc_tallies;

/* A watched word whose count is low, with its tally after the change. */
typedef struct hc_event {
    hc_fields word;
    uint16_t tally;
    bool changed;
} hc_event;

/* One operation on many rows. */
typedef struct hc_stroke {
    hc_tallies tallies;
    const hc_fields *lane_fields;
    uint64_t change, watch; /* sets of lanes; `watch` includes `change` */
    uint16_t step;          /* added to the tallies in `change` */
    uint8_t below[2];       /* a count under this is an event: in unchanged lanes, in changed */
    uint64_t ahead;         /* if not 0, the rows this much further on are fetched meanwhile */
} hc_stroke;

/* A word weighs items[word & mask]. The mask is 0 where all weigh the same. */
typedef struct hc_weights {
    int32_t *items;
    uint64_t mask;
} hc_weights;

/* A codeword's loss vector is these two sums, then one for each coordinate from the last to the
 * first. */
enum { HC_LOSS_OWNED, HC_LOSS_RIM, HC_LOSS_DIFFERING };

/* A correction to a loss vector, for a word that differs from the codeword by `difference`. */
typedef struct hc_entry {
    uint64_t difference;
    int32_t *loss_vector;
    int32_t owned, rim; /* `rim` counts only if the word is at distance R */
} hc_entry;

typedef struct hc_focused_kernels {
    /* Applies the stroke to the rows base + parts[i], HC_STROKE_ROWS at most. Returns the end of
     * the events, which are in order. May rewrite the HC_LANES tallies at a row unchanged. */
    hc_event *(*stroke)(const hc_stroke *stroke, hc_part base, const hc_part *parts, size_t count,
                        hc_event *events);

    /* Lists, in order, the places of the words at a distance of `least` to `most` from the centre,
     * and returns their number. */
    size_t (*select)(const hc_layout *layout, const hc_fields *words, size_t count,
                     hc_fields centre, int least, int most, uint32_t *places);

    /* Makes the corrections. A loss vector has hc_loss_vector_size numbers. */
    void (*post)(const hc_layout *layout, int R, const hc_entry *entries, size_t count);

    /* Sets sums[n - 1 - p] to the weight of the listed holes that agree with `focus` at p. */
    void (*agreements)(const hc_layout *layout, const hc_fields *holes, hc_weights weights,
                       const uint32_t *places, size_t count, hc_fields focus, int32_t *sums);
} hc_focused_kernels;

/* As `stroke`, if one lane is watched. So it is in most rows of a sphere, and no vector helps. */
hc_event *hc_stroke_one_lane(const hc_stroke *stroke, hc_part base, const hc_part *parts,
                             size_t count, hc_event *events);

extern const hc_focused_kernels hc_focused_portable, hc_focused_avx2, hc_focused_avx512;

/* Whole vectors of eight. */
static inline size_t hc_loss_vector_size(const hc_space *space) {
    return (HC_LOSS_DIFFERING + (size_t)space->n + 7) / 8 * 8;
}

static inline int32_t hc_weight(hc_weights weights, hc_fields word) {
    return weights.items[word & weights.mask];
}

static inline uint16_t hc_tally(hc_tallies tallies, uint64_t rank) {
    return tallies.tagged ? ((const uint16_t *)tallies.items)[rank]
                          : ((const uint8_t *)tallies.items)[rank];
}

static inline uint8_t hc_tally_count(hc_tallies tallies, uint64_t rank) {
    return (uint8_t)hc_tally(tallies, rank);
}

static inline void *hc_tally_address(hc_tallies tallies, uint64_t rank) {
    return (uint8_t *)tallies.items + (rank << tallies.tagged);
}

static inline hc_event hc_stroke_event(const hc_stroke *stroke, hc_part base, hc_part row,
                                       unsigned lane) {
    return (hc_event){.word = base.fields | row.fields | stroke->lane_fields[lane],
                      .tally = hc_tally(stroke->tallies, base.rank + row.rank + lane),
                      .changed = stroke->change >> lane & 1};
}

/* Asks the cache for the watched lanes of a row, which span two lines or, rarely, three. */
static inline void hc_stroke_fetch(const hc_stroke *stroke, uint64_t rank) {
    uint64_t first = (uint64_t)__builtin_ctzll(stroke->watch);
    uint64_t last = HC_LANES - 1 - (uint64_t)__builtin_clzll(stroke->watch);
    __builtin_prefetch(hc_tally_address(stroke->tallies, rank + first), 1, 2);
    if (last > first)
        __builtin_prefetch(hc_tally_address(stroke->tallies, rank + last), 1, 2);
}

/* For a function with an argument that each caller fixes, which then costs nothing in its loops. */
#define HC_SPECIALISED __attribute__((always_inline)) static inline

/* Applies a stroke, in a form prepared for one path, to a row. Returns the lanes with events. */
typedef uint64_t hc_row_stroke(const void *prepared, hc_tallies tallies, uint64_t rank);

/* The loop of every path's `stroke`. */
HC_SPECIALISED hc_event *hc_stroke_rows(hc_stroke stroke, hc_row_stroke *stroke_row,
                                        const void *prepared, hc_part base, const hc_part *parts,
                                        size_t count, hc_event *events) {
    uint32_t rows[HC_STROKE_ROWS + 1];
    uint64_t low[HC_STROKE_ROWS + 1];
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t rank = base.rank + parts[i].rank;
        if (stroke.ahead)
            hc_stroke_fetch(&stroke, rank + stroke.ahead);
        uint64_t lanes = stroke_row(prepared, stroke.tallies, rank);
        rows[found] = (uint32_t)i;
        low[found] = lanes;
        found += lanes != 0;
    }
    low[found] = 0;
    uint64_t lanes = low[0];
    for (size_t hit = 0; lanes;) {
        uint64_t next = low[hit + 1];
        *events++ =
            hc_stroke_event(&stroke, base, parts[rows[hit]], (unsigned)__builtin_ctzll(lanes));
        lanes &= lanes - 1;
        uint64_t done = lanes == 0;
        hit += done;
        lanes |= next & -done;
    }
    return events;
}
