/* A tally for every word of the space, and sweeps over balls and spheres a row at a time.
 *
 * The coordinates fall into three runs: outer, inner, and those of a row. A word at distance d from
 * the centre is an outer part at distance i, an inner part at distance j, and a lane at distance
 * d - i - j. The parts are listed by distance for each centre; the sets of lanes are tabulated. */
#pragma once

#include "base/run.h"
#include "search/focused/kernels.h"

enum { HC_ROW_LENGTH = 6 /* coordinates, at most */, HC_NO_COORDINATE = -1 };

/* The parts in the coordinates first..end-1. Those at distance d are start[d]..start[d] + size[d].
 */
typedef struct hc_parts {
    int first, end, farthest;
    hc_part *items;
    size_t start[HC_MAX_LENGTH + 2], size[HC_MAX_LENGTH + 2];
} hc_parts;

typedef struct hc_sweeper {
    const hc_layout *layout;
    const hc_focused_kernels *kernels;
    const hc_run *run;
    hc_tallies tallies;
    hc_parts outer, inner;
    int width, fixed, radius;
    hc_fields lane_fields[HC_LANES];
    uint64_t within[HC_LANES][HC_ROW_LENGTH + 1]; /* the lanes within each distance of a lane */
    uint64_t agree[HC_LANES][HC_ROW_LENGTH];      /* those with its symbol in each coordinate */
    hc_event *events;
    bool prefetch;
    bool torn; /* the run stopped in mid-sweep, and the counts mean nothing */
    uint64_t next_poll;
    uint64_t zeroed, aims, strokes, rows, wide_rows, reported; /* for the count of work */
} hc_sweeper;

/* Changes the words at a distance of `change_from` or more from the centre, and watches those at
 * `watch_from` or more, both up to the radius of the aim. The other members are as in hc_stroke. */
typedef struct hc_sweep {
    hc_fields centre;
    int watch_from, change_from;
    uint16_t step;
    uint8_t below[2];
    void (*handle)(void *context, const hc_event *events, size_t count);
    void *context;
} hc_sweep;

/* Radii go up to `farthest`. The tallies are not yet zeroed. False if out of memory. */
bool hc_sweeper_init(hc_sweeper *sweeper, const hc_layout *layout, int farthest, bool tagged,
                     const hc_run *run);
void hc_sweeper_clear(hc_sweeper *sweeper);

/* Prepares sweeps of this radius over the words that agree with the centre in coordinate `fixed`,
 * or over all. The centre of such a sweep may differ from this one in that coordinate. */
void hc_sweeper_aim(hc_sweeper *sweeper, hc_fields centre, int radius, int fixed);
void hc_sweeper_run(hc_sweeper *sweeper, const hc_sweep *sweep);
