#include "search/focused/coverage.h"

#include "base/memory.h"

#include <string.h>

enum {
    WORDS_PER_LISTED_HOLE = 128,
    LEAST_HOLE_CAPACITY = 1 << 13,
    FIXED_BYTES = 160 << 10, /* events and parts */
    SCAN_STRETCH = 128,      /* codewords compared before looking whether that was enough */
    TAG_PERIOD = 256,
    SPARE = 8 /* items that a selection may overrun */
};

#define NOBODY SIZE_MAX

/* The codeword that a sweep is about. In a move, `other` is where it comes from or goes to. */
typedef struct change {
    hc_coverage *coverage;
    size_t place;
    hc_fields centre, other;
} change;

static size_t hole_capacity(const hc_space *space) {
    return HC_MIN(space->volume,
                  HC_MAX(LEAST_HOLE_CAPACITY, space->volume / WORDS_PER_LISTED_HOLE));
}

double hc_coverage_bytes(const hc_space *space, bool tagged) {
    hc_layout layout;
    hc_layout_init(&layout, space);
    return (double)((space->volume << tagged) + hc_weights_size(&layout) * sizeof(hc_weight) +
                    hole_capacity(space) * (sizeof(hc_fields) + 2 * sizeof(int32_t)) + FIXED_BYTES);
}

size_t hc_coverage_bytes_per_codeword(const hc_space *space) {
    return sizeof(hc_fields) + (HC_BOOK_DIFFERING + (size_t)space->n + 1) * sizeof(int32_t);
}

bool hc_coverage_init(hc_coverage *coverage, const hc_cell *cell, bool tagged, const hc_run *run) {
    size_t holes = hole_capacity(&cell->space);
    *coverage = (hc_coverage){.R = cell->R,
                              .book_size = HC_BOOK_DIFFERING + (size_t)cell->space.n,
                              .holes = hc_allocate_raw(holes, sizeof(hc_fields)),
                              .hole_weights = hc_allocate_raw(holes, sizeof(int32_t)),
                              .hole_places = hc_allocate_raw(holes, sizeof(uint32_t)),
                              .hole_capacity = holes};
    hc_layout_init(&coverage->layout, &cell->space);
    return coverage->holes && coverage->hole_weights && coverage->hole_places &&
           hc_weights_init(&coverage->weights, &coverage->layout) &&
           hc_sweeper_init(&coverage->sweeper, &coverage->layout, cell->R + 1, tagged, run);
}

void hc_coverage_clear(hc_coverage *coverage) {
    hc_sweeper_clear(&coverage->sweeper);
    free(coverage->words);
    free(coverage->books);
    free(coverage->places);
    free(coverage->holes);
    free(coverage->hole_weights);
    free(coverage->hole_places);
    free(coverage->weights.slots);
}

bool hc_coverage_reserve(hc_coverage *coverage, size_t capacity) {
    size_t words = 0, books = 0, places = 0;
    if (capacity <= coverage->capacity)
        return true;
    if (!hc_reserve(&coverage->words, &words, capacity + SPARE, sizeof(hc_fields)) ||
        !hc_reserve(&coverage->books, &books, capacity, coverage->book_size * sizeof(int32_t)) ||
        !hc_reserve(&coverage->places, &places, capacity + SPARE, sizeof(uint32_t)))
        return false;
    coverage->capacity = capacity;
    return true;
}

void hc_coverage_zero(hc_coverage *coverage, hc_word first, hc_word end) {
    memset(coverage->sweeper.counts + first, 0, end - first);
    if (coverage->sweeper.tags)
        memset(coverage->sweeper.tags + first, 0, end - first);
    coverage->size = 0;
    coverage->keeping = HC_KEEP_COUNTS;
    coverage->wrapped = coverage->sweeper.torn = false;
}

/* Counts the codewords other than `except` that cover the word, up to `enough`. */
static int scan_coverers(hc_coverage *coverage, hc_fields word, size_t except, int enough,
                         size_t *last) {
    uint32_t places[SCAN_STRETCH + SPARE];
    int count = 0;
    for (size_t first = 0; first < coverage->size; first += SCAN_STRETCH) {
        size_t found = hc_coverage_select(coverage, coverage->words + first,
                                          HC_MIN(coverage->size - first, SCAN_STRETCH), word, 0,
                                          coverage->R, places);
        for (size_t i = 0; i < found; i++) {
            if (first + places[i] == except)
                continue;
            *last = first + places[i];
            if (++count == enough)
                return count;
        }
    }
    return count;
}

int hc_coverage_recount(hc_coverage *coverage, hc_fields word) {
    size_t last;
    return scan_coverers(coverage, word, NOBODY, 3, &last);
}

/* The one codeword other than `except` that covers the word. */
static inline size_t find_owner(hc_coverage *coverage, hc_fields word, uint8_t tag, size_t except) {
    size_t owner = tag;
    if (!coverage->sweeper.tags) {
        scan_coverers(coverage, word, except, 1, &owner);
        return owner;
    }
    while (owner + TAG_PERIOD < coverage->size &&
           (owner == except ||
            hc_fields_distance(&coverage->layout, coverage->words[owner], word) > coverage->R)) {
        owner += TAG_PERIOD;
        coverage->scanned += 4;
    }
    return owner;
}

/* Whether a reading of `others` coverers besides `except` is an artefact of wrapping. */
static inline bool misread(hc_coverage *coverage, hc_fields word, int others, size_t except) {
    size_t last;
    return coverage->wrapped && scan_coverers(coverage, word, except, others + 1, &last) > others;
}

static inline void book_rim(const hc_layout *layout, int32_t *book, uint64_t difference,
                            int32_t weight) {
    book[HC_BOOK_RIM] += weight;
    for (; difference; difference &= difference - 1)
        book[HC_BOOK_DIFFERING + hc_difference_next(layout, difference)] += weight;
}

/* Enters an owned word in the books of the codeword at `centre`; a negative weight strikes it. */
static inline void book_word(hc_coverage *coverage, size_t place, hc_fields centre, hc_fields word,
                             int32_t weight) {
    int32_t *book = hc_coverage_book(coverage, place);
    uint64_t difference = hc_fields_difference(&coverage->layout, centre, word);
    book[HC_BOOK_OWNED] += weight;
    if (hc_difference_size(difference) == coverage->R)
        book_rim(&coverage->layout, book, difference, weight);
}

static inline void list_hole(hc_coverage *coverage, hc_fields word, int32_t weight) {
    coverage->uncovered++;
    if (coverage->hole_count == coverage->hole_capacity) {
        coverage->listed = false;
        coverage->hole_count = 0;
    }
    if (!coverage->listed)
        return;
    coverage->holes[coverage->hole_count] = word;
    coverage->hole_weights[coverage->hole_count++] = weight;
}

/* Takes the holes that the word is about to cover off the list, and stores their weights. */
static void unlist_holes(hc_coverage *coverage, hc_fields word) {
    if (coverage->keeping == HC_KEEP_COUNTS)
        return;
    size_t found = hc_coverage_select(coverage, coverage->holes, coverage->hole_count, word, 0,
                                      coverage->R, coverage->hole_places);
    while (found > 0) {
        size_t place = coverage->hole_places[--found], last = --coverage->hole_count;
        hc_weights_raise(&coverage->weights, coverage->holes[place], coverage->hole_weights[place]);
        coverage->holes[place] = coverage->holes[last];
        coverage->hole_weights[place] = coverage->hole_weights[last];
    }
}

/* A codeword leaves a word (sign -1) or reaches it (+1), and `others` more codewords cover it. If
 * the word is not `changed`, the codeword moves so that it goes to the rim, or comes from there. */
static inline void settle(const change *mover, const hc_event *event, int others, uint8_t tag,
                          int sign) {
    hc_coverage *coverage = mover->coverage;
    hc_fields word = event->word;
    if (others > event->changed || misread(coverage, word, others, mover->place))
        return;
    int32_t weight = hc_weights_get(&coverage->weights, word);
    if (event->changed && others == 0) {
        if (sign < 0)
            list_hole(coverage, word, weight);
        else
            coverage->uncovered--;
    }
    if (coverage->keeping != HC_KEEP_LOSSES)
        return;
    if (!event->changed) {
        book_rim(&coverage->layout, hc_coverage_book(coverage, mover->place),
                 hc_fields_difference(&coverage->layout, mover->other, word), -sign * weight);
    } else if (others == 0) {
        book_word(coverage, mover->place, mover->centre, word, sign * weight);
    } else {
        size_t owner = find_owner(coverage, word, tag, mover->place);
        book_word(coverage, owner, coverage->words[owner], word, -sign * weight);
    }
}

static void handle_leaving(void *context, const hc_event *events, size_t count) {
    for (const hc_event *event = events; event < events + count; event++)
        settle(context, event, (uint8_t)(event->count - !event->changed), event->tag, -1);
}

static void handle_entering(void *context, const hc_event *events, size_t count) {
    const change *mover = context;
    for (const hc_event *event = events; event < events + count; event++) {
        if (event->count == 0)
            mover->coverage->wrapped = true;
        else
            settle(mover, event, event->count - 1, (uint8_t)(event->tag ^ mover->place), 1);
    }
}

/* Adds `sign` to the counts at distance `from` to R. A move also watches the sphere inside. */
static void sweep(change mover, int sign, int from) {
    hc_coverage *coverage = mover.coverage;
    int coverers = (int)coverage->keeping; /* the counts that matter: none, 0, or 0 and 1 */
    hc_sweeper_run(&coverage->sweeper,
                   &(hc_sweep){.centre = mover.centre,
                               .watch_from = from - (coverage->keeping == HC_KEEP_LOSSES),
                               .change_from = from,
                               .step = (uint8_t)sign,
                               .tag = (uint8_t)mover.place,
                               .below = (uint8_t)(coverers + (sign > 0)),
                               .handle = sign > 0 ? handle_entering : handle_leaving,
                               .context = &mover});
}

void hc_coverage_add(hc_coverage *coverage, hc_fields word) {
    size_t place = coverage->size++;
    coverage->words[place] = word;
    memset(hc_coverage_book(coverage, place), 0, coverage->book_size * sizeof(int32_t));
    unlist_holes(coverage, word);
    hc_sweeper_aim(&coverage->sweeper, word, coverage->R, HC_NO_COORDINATE);
    sweep((change){coverage, place, word, word}, 1, 0);
}

void hc_coverage_remove(hc_coverage *coverage, size_t place) {
    hc_fields word = coverage->words[place];
    hc_sweeper_aim(&coverage->sweeper, word, coverage->R, HC_NO_COORDINATE);
    sweep((change){coverage, place, word, word}, -1, 0);
    size_t last = --coverage->size;
    word = coverage->words[place] = coverage->words[last];
    memmove(hc_coverage_book(coverage, place), hc_coverage_book(coverage, last),
            coverage->book_size * sizeof(int32_t));
    hc_sweep retag = {.centre = word, .tag = (uint8_t)(place ^ last), .handle = handle_leaving};
    if (coverage->sweeper.tags && retag.tag) {
        hc_sweeper_aim(&coverage->sweeper, word, coverage->R, HC_NO_COORDINATE);
        hc_sweeper_run(&coverage->sweeper, &retag);
    }
}

void hc_coverage_move(hc_coverage *coverage, size_t place, int p, unsigned symbol) {
    hc_fields from = coverage->words[place], to = hc_fields_set(&coverage->layout, from, p, symbol);
    coverage->words[place] = to;
    unlist_holes(coverage, to);
    hc_sweeper_aim(&coverage->sweeper, from, coverage->R, p);
    sweep((change){coverage, place, to, from}, 1, coverage->R);
    sweep((change){coverage, place, from, to}, -1, coverage->R);
}

static void count_in(hc_coverage *coverage, const hc_event *event) {
    if (misread(coverage, event->word, event->count, NOBODY))
        return;
    if (event->count == 0) {
        list_hole(coverage, event->word, 1);
        return;
    }
    size_t owner = find_owner(coverage, event->word, event->tag, NOBODY);
    book_word(coverage, owner, coverage->words[owner], event->word, 1);
}

void hc_coverage_census(hc_coverage *coverage, hc_keeping keeping, hc_word first, hc_word end) {
    hc_sweeper *sweeper = &coverage->sweeper;
    const hc_layout *layout = &coverage->layout;
    if (first == 0) {
        memset(coverage->books, 0, coverage->size * coverage->book_size * sizeof(int32_t));
        hc_weights_reset(&coverage->weights);
        coverage->uncovered = coverage->raised = coverage->hole_count = 0;
        coverage->listed = true;
    }
    hc_stroke look = {.counts = sweeper->counts,
                      .tags = sweeper->tags,
                      .lane_fields = sweeper->lane_fields,
                      .watch = UINT64_MAX >> (HC_LANES - sweeper->width),
                      .below = (uint8_t)keeping};
    for (hc_part row = {first, hc_fields_from_word(layout, first)}; row.rank < end;) {
        const hc_event *last =
            sweeper->kernels->stroke(&look, row, &(hc_part){0}, 1, sweeper->events);
        for (const hc_event *event = sweeper->events; event < last; event++)
            count_in(coverage, event);
        sweeper->reported += (size_t)(last - sweeper->events);
        sweeper->strokes++;
        row.rank += (uint64_t)sweeper->width;
        for (int p = sweeper->inner.end - 1; p >= 0; p--) {
            unsigned next = hc_fields_get(layout, row.fields, p) + 1;
            row.fields = hc_fields_set(layout, row.fields, p, next < layout->space.q[p] ? next : 0);
            if (next < layout->space.q[p])
                break;
        }
    }
    coverage->keeping = end == layout->space.volume ? keeping : HC_KEEP_COUNTS;
}

void hc_coverage_forget_weights(hc_coverage *coverage) {
    hc_weights *weights = &coverage->weights;
    for (size_t slot = 0; slot < weights->size && coverage->keeping == HC_KEEP_LOSSES; slot++) {
        hc_weight entry = weights->slots[slot];
        if (!entry.extra)
            continue;
        hc_word rank = hc_fields_to_word(&coverage->layout, entry.word);
        if (coverage->sweeper.counts[rank] != 1 || misread(coverage, entry.word, 1, NOBODY))
            continue;
        uint8_t tag = coverage->sweeper.tags ? coverage->sweeper.tags[rank] : 0;
        size_t owner = find_owner(coverage, entry.word, tag, NOBODY);
        book_word(coverage, owner, coverage->words[owner], entry.word, -entry.extra);
    }
    hc_weights_reset(weights);
    for (size_t i = 0; i < coverage->hole_count; i++)
        coverage->hole_weights[i] = 1;
    coverage->raised = 0;
}

void hc_coverage_raise_weights(hc_coverage *coverage) {
    if (coverage->weights.used == coverage->weights.room ||
        coverage->raised + coverage->hole_count >= HC_COVERAGE_MAX_WEIGHT)
        hc_coverage_forget_weights(coverage);
    size_t count = coverage->hole_count;
    for (size_t i = 0; i < count; i++)
        coverage->hole_weights[i]++;
    coverage->raised += count;
}
