#include "search/focused/sweep.h"

#include "base/memory.h"

enum {
    EVENT_BATCH = 256,       /* are handled together */
    POLL_ROWS = 1 << 19,     /* between looks at the clock */
    PREFETCH_FROM = 1 << 20, /* bytes of tables */
    /* The inner run is as long as leaves it at most so many parts, or so many for each outer. */
    INNER_LEAST = 2048,
    INNER_EXCESS = 16
};

/* Sets where the parts at each distance start, and returns the number of all. */
static size_t lay_out(hc_parts *parts, const hc_space *space, int first, int end, int farthest) {
    *parts = (hc_parts){.first = first, .end = end, .size = {1}};
    for (int p = first; p < end; p++)
        for (int d = farthest; d > 0; d--)
            parts->size[d] += parts->size[d - 1] * (space->q[p] - 1U);
    for (int d = 0; d <= farthest; d++)
        parts->start[d + 1] = parts->start[d] + parts->size[d];
    return parts->start[farthest + 1];
}

static void tabulate_lanes(hc_sweeper *sweeper, int row_first) {
    const hc_layout *layout = sweeper->layout;
    for (int lane = 0; lane < sweeper->width; lane++)
        sweeper->lane_fields[lane] = hc_fields_from_word(layout, (hc_word)lane);
    for (int lane = 0; lane < sweeper->width; lane++)
        for (int other = 0; other < sweeper->width; other++) {
            hc_fields a = sweeper->lane_fields[lane], b = sweeper->lane_fields[other];
            for (int d = hc_fields_distance(layout, a, b); d <= HC_ROW_LENGTH; d++)
                sweeper->within[lane][d] |= UINT64_C(1) << other;
            for (int p = row_first; p < layout->space.n; p++)
                if (hc_fields_get(layout, a ^ b, p) == 0)
                    sweeper->agree[lane][p - row_first] |= UINT64_C(1) << other;
        }
}

bool hc_sweeper_init(hc_sweeper *sweeper, const hc_layout *layout, int farthest, bool tagged,
                     const hc_run *run) {
    const hc_space *space = &layout->space;
    *sweeper = (hc_sweeper){.layout = layout,
                            .kernels = HC_VECTOR_PICK(run->vector, &hc_focused_portable,
                                                      &hc_focused_avx2, &hc_focused_avx512),
                            .run = run,
                            .width = 1,
                            .next_poll = POLL_ROWS,
                            .prefetch = space->volume << tagged >= PREFETCH_FROM};
    int row_first = space->n;
    while (row_first > 0 && sweeper->width * space->q[row_first - 1] <= HC_LANES)
        sweeper->width *= space->q[--row_first];
    tabulate_lanes(sweeper, row_first);
    size_t outer, inner;
    int split = 0;
    do {
        outer = lay_out(&sweeper->outer, space, 0, split, farthest);
        inner = lay_out(&sweeper->inner, space, split++, row_first, farthest);
    } while (inner > HC_MAX(INNER_LEAST, INNER_EXCESS * outer));
    sweeper->outer.items = hc_allocate(outer, sizeof(hc_part));
    sweeper->inner.items = hc_allocate(inner, sizeof(hc_part));
    sweeper->events = hc_allocate_raw(EVENT_BATCH + HC_STROKE_ROWS * HC_LANES, sizeof(hc_event));
    sweeper->tallies = (hc_tallies){hc_allocate_raw(space->volume + HC_LANES, 1U + tagged), tagged};
    return sweeper->outer.items && sweeper->inner.items && sweeper->events &&
           sweeper->tallies.items;
}

void hc_sweeper_clear(hc_sweeper *sweeper) {
    free(sweeper->outer.items);
    free(sweeper->inner.items);
    free(sweeper->events);
    free(sweeper->tallies.items);
}

/* Each coordinate in turn adds to the parts at distance d those at d - 1 with its symbol changed.
 * The fixed coordinate contributes nothing. */
static void list_parts(hc_parts *parts, const hc_layout *layout, hc_fields centre, int radius,
                       int fixed) {
    hc_part own = {0, 0};
    for (int p = parts->first; p < parts->end; p++) {
        uint64_t symbol = p == fixed ? 0 : hc_fields_get(layout, centre, p);
        own.rank += symbol * layout->space.stride[p];
        own.fields |= symbol << layout->shift[p];
    }
    parts->items[0] = own;
    parts->farthest = 0;
    for (int p = parts->first; p < parts->end; p++) {
        if (p == fixed)
            continue;
        if (parts->farthest < radius)
            parts->size[++parts->farthest] = 0;
        uint64_t symbol = hc_fields_get(layout, centre, p), q = layout->space.q[p];
        for (int d = parts->farthest; d > 0; d--) {
            const hc_part *nearer = parts->items + parts->start[d - 1];
            hc_part *next = parts->items + parts->start[d] + parts->size[d];
            size_t count = parts->size[d - 1];
            for (uint64_t k = 0; k + 1 < q; k++) {
                uint64_t other = k + (k >= symbol),
                         rank = (other - symbol) * layout->space.stride[p];
                hc_fields flip = (other ^ symbol) << layout->shift[p];
                for (size_t i = 0; i < count; i++)
                    *next++ = (hc_part){nearer[i].rank + rank, nearer[i].fields ^ flip};
            }
            parts->size[d] += count * (q - 1);
        }
    }
}

void hc_sweeper_aim(hc_sweeper *sweeper, hc_fields centre, int radius, int fixed) {
    sweeper->radius = radius;
    sweeper->fixed = fixed;
    sweeper->aims++;
    list_parts(&sweeper->outer, sweeper->layout, centre, radius, fixed);
    list_parts(&sweeper->inner, sweeper->layout, centre, radius, fixed);
}

static uint64_t lanes_within(const hc_sweeper *sweeper, uint64_t lane, int distance) {
    return distance < 0 ? 0 : sweeper->within[lane][HC_MIN(distance, HC_ROW_LENGTH)];
}

static hc_event *hand_over(hc_sweeper *sweeper, const hc_sweep *sweep, const hc_event *end) {
    size_t count = (size_t)(end - sweeper->events);
    sweeper->reported += count;
    if (count > 0)
        sweep->handle(sweep->context, sweeper->events, count);
    return sweeper->events;
}

static void fetch_rows(const hc_stroke *stroke, uint64_t base, const hc_part *parts, size_t count) {
    for (size_t i = 0; i < count; i++)
        hc_stroke_fetch(stroke, base + parts[i].rank);
}

/* Applies the stroke to the rows of the outer parts at distance i and the inner ones at j. */
static hc_event *stroke_block(hc_sweeper *sweeper, const hc_sweep *sweep, hc_stroke *stroke,
                              hc_part origin, int i, int j, hc_event *events) {
    const hc_part *outer = sweeper->outer.items + sweeper->outer.start[i];
    const hc_part *inner = sweeper->inner.items + sweeper->inner.start[j];
    size_t outers = sweeper->outer.size[i], inners = sweeper->inner.size[j];
    bool wide = stroke->watch & (stroke->watch - 1);
    if (sweeper->prefetch)
        fetch_rows(stroke, origin.rank + outer[0].rank, inner, inners);
    for (size_t k = 0; k < outers && !sweeper->torn; k++) {
        hc_part base = {origin.rank + outer[k].rank, origin.fields | outer[k].fields};
        stroke->ahead = sweeper->prefetch && k + 1 < outers ? outer[k + 1].rank - outer[k].rank : 0;
        for (size_t done = 0; done < inners; done += HC_STROKE_ROWS) {
            events = (wide ? sweeper->kernels->stroke : hc_stroke_one_lane)(
                stroke, base, inner + done, HC_MIN(inners - done, HC_STROKE_ROWS), events);
            if (events - sweeper->events >= EVENT_BATCH)
                events = hand_over(sweeper, sweep, events);
        }
        sweeper->strokes++;
        sweeper->rows += inners;
        sweeper->wide_rows += wide ? inners : 0;
        if (sweeper->rows > sweeper->next_poll) {
            sweeper->next_poll = sweeper->rows + POLL_ROWS;
            sweeper->torn = hc_run_stopped(sweeper->run);
        }
    }
    return events;
}

void hc_sweeper_run(hc_sweeper *sweeper, const hc_sweep *sweep) {
    const hc_layout *layout = sweeper->layout;
    int row_first = sweeper->inner.end, fixed = sweeper->fixed;
    uint64_t lane = 0, allowed = UINT64_MAX;
    for (int p = row_first; p < layout->space.n; p++)
        lane += hc_fields_get(layout, sweep->centre, p) * layout->space.stride[p];
    hc_part origin = {0, 0};
    if (fixed >= row_first) {
        allowed = sweeper->agree[lane][fixed - row_first];
    } else if (fixed != HC_NO_COORDINATE) {
        uint64_t symbol = hc_fields_get(layout, sweep->centre, fixed);
        origin = (hc_part){symbol * layout->space.stride[fixed], symbol << layout->shift[fixed]};
    }
    hc_stroke stroke = {.tallies = sweeper->tallies,
                        .lane_fields = sweeper->lane_fields,
                        .step = sweep->step,
                        .below = {sweep->below[0], sweep->below[1]}};
    hc_event *events = sweeper->events;
    for (int i = 0; i <= sweeper->outer.farthest; i++)
        for (int j = 0; j <= sweeper->inner.farthest && i + j <= sweeper->radius; j++) {
            uint64_t reached = allowed & lanes_within(sweeper, lane, sweeper->radius - i - j);
            stroke.watch = reached & ~lanes_within(sweeper, lane, sweep->watch_from - 1 - i - j);
            stroke.change = reached & ~lanes_within(sweeper, lane, sweep->change_from - 1 - i - j);
            if (stroke.watch)
                events = stroke_block(sweeper, sweep, &stroke, origin, i, j, events);
        }
    hand_over(sweeper, sweep, events);
}
