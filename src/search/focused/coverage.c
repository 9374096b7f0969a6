#include "search/focused/coverage.h"

#include "base/memory.h"

#include <string.h>

enum {
    WORDS_PER_LISTED_HOLE = 128,
    LEAST_HOLE_CAPACITY = 1 << 13,
    MOST_WEIGHTED_BITS = 16,
    SWEEPER_BYTES = 200 << 10,
    ZERO_STRETCH = 1 << 22, /* words */
};

static size_t hole_capacity(const hc_space *space) {
    return HC_MIN(space->volume,
                  HC_MAX(LEAST_HOLE_CAPACITY, space->volume / WORDS_PER_LISTED_HOLE));
}

static size_t weight_count(const hc_layout *layout) {
    return layout->bits <= MOST_WEIGHTED_BITS ? (size_t)1 << layout->bits : 1;
}

double hc_counted_bytes(const hc_space *space, bool tagged) {
    hc_layout layout;
    hc_layout_init(&layout, space);
    return (double)((space->volume << tagged) + weight_count(&layout) * sizeof(int32_t) +
                    hole_capacity(space) * (sizeof(hc_fields) + sizeof(uint32_t)) + SWEEPER_BYTES);
}

size_t hc_counted_bytes_per_codeword(const hc_space *space) {
    return sizeof(hc_fields) + hc_loss_vector_size(space) * sizeof(int32_t) + sizeof(uint32_t);
}

bool hc_counted_init(hc_counted_code *coverage, const hc_cell *cell, bool tagged,
                     const hc_run *run) {
    size_t holes = hole_capacity(&cell->space);
    *coverage = (hc_counted_code){.R = cell->R,
                                  .ball = hc_space_ball(&cell->space, cell->R),
                                  .loss_vector_size = hc_loss_vector_size(&cell->space),
                                  .holes = hc_allocate_raw(holes, sizeof(hc_fields)),
                                  .hole_places = hc_allocate_raw(holes, sizeof(uint32_t)),
                                  .hole_capacity = holes};
    hc_layout_init(&coverage->layout, &cell->space);
    size_t weights = weight_count(&coverage->layout);
    coverage->weights = (hc_weights){hc_allocate(weights, sizeof(int32_t)), weights - 1};
    return coverage->holes && coverage->hole_places && coverage->weights.items &&
           hc_sweeper_init(&coverage->sweeper, &coverage->layout, cell->R + 1, tagged, run);
}

void hc_counted_clear(hc_counted_code *coverage) {
    hc_sweeper_clear(&coverage->sweeper);
    free(coverage->words);
    free(coverage->loss_vectors);
    free(coverage->places);
    free(coverage->holes);
    free(coverage->hole_places);
    free(coverage->weights.items);
}

/* Not realloc, since a loss vector that straddles cache lines is slow to update. */
static void *enlarge(void *items, size_t used, size_t capacity, size_t size) {
    void *larger = hc_allocate_raw(capacity, size);
    if (larger && used > 0)
        memcpy(larger, items, used * size);
    free(items);
    return larger;
}

bool hc_counted_reserve(hc_counted_code *coverage, size_t capacity) {
    size_t size = coverage->size, loss_vectors = coverage->keeping == HC_KEEP_LOSSES ? size : 0;
    coverage->words = enlarge(coverage->words, size, capacity, sizeof(hc_fields));
    coverage->loss_vectors = enlarge(coverage->loss_vectors, loss_vectors, capacity,
                                     coverage->loss_vector_size * sizeof(int32_t));
    coverage->places = enlarge(coverage->places, 0, capacity, sizeof(uint32_t));
    coverage->capacity = capacity;
    return coverage->words && coverage->loss_vectors && coverage->places;
}

bool hc_counted_zero(hc_counted_code *coverage, uint64_t *cursor) {
    hc_sweeper *sweeper = &coverage->sweeper;
    uint64_t end = coverage->layout.space.volume + HC_LANES;
    uint64_t length = HC_MIN(end - *cursor, ZERO_STRETCH);
    memset(hc_tally_address(sweeper->tallies, *cursor), 0, length << sweeper->tallies.tagged);
    sweeper->zeroed += length;
    coverage->keeping = HC_KEEP_COUNTS;
    coverage->wrapped = sweeper->torn = false;
    *cursor += length;
    return *cursor == end;
}
