/* A list of codewords with what they cover: counts, holes, and kept losses.
 *
 * A word that only one codeword covers is *owned* by it. For each codeword a loss vector holds the
 * weight of the words it owns, the weight T of those on its rim, at distance exactly R, and for
 * each coordinate p the weight H_p of those on the rim that differ from it at p. Changing
 * coordinate p then uncovers T - H_p (Marosi, section 4.2). Every count that enters or leaves 1
 * corrects its owner's loss vector, so the loss vectors are always exact and a loss is a look-up.
 *
 * Each codeword adds 1 + 256 times its place to the tallies of its ball. Where the count is 1, a
 * second byte, the tag, thus gives the owner's place modulo 256. Without tags it takes a scan.
 * A true count of 0 or 1 always reads as such. Once any count has wrapped around, every low
 * reading is checked against the codewords. */
#pragma once

#include "search/focused/sweep.h"

/* A ball, and all weights beyond 1 together, stay below this: any sum of weights fits 32 bits. */
#define HC_COVERAGE_MAX_WEIGHT (UINT32_C(1) << 30)

#define HC_NOBODY SIZE_MAX

/* What is kept up to date besides the counts. The value is how many of the lowest counts matter. */
typedef enum hc_keeping { HC_KEEP_COUNTS, HC_KEEP_HOLES, HC_KEEP_LOSSES } hc_keeping;

typedef struct hc_counted_code {
    hc_layout layout;
    int R;
    uint64_t ball; /* its number of words */
    hc_sweeper sweeper;
    hc_keeping keeping;
    bool wrapped;

    hc_fields *words;
    int32_t *loss_vectors; /* `loss_vector_size` numbers for each codeword */
    uint32_t *places;      /* scratch for a selection of the codewords */
    size_t size, capacity, loss_vector_size;

    uint64_t uncovered;
    bool listed; /* whether the list has all the holes; if not, it is empty */
    hc_fields *holes;
    uint32_t *hole_places; /* scratch for a selection of the holes */
    size_t hole_count, hole_capacity;

    hc_weights weights; /* only small spaces have more than one */
    uint64_t raised;    /* the sum of the weights beyond 1 */
    uint64_t scanned;   /* words compared, for the count of work */
} hc_counted_code;

/* What the tables take, and what each codeword adds. */
double hc_counted_bytes(const hc_space *space, bool tagged);
size_t hc_counted_bytes_per_codeword(const hc_space *space);

/* R < n. The struct must not move. Both return false if out of memory, and then only clear. */
bool hc_counted_init(hc_counted_code *coverage, const hc_cell *cell, bool tagged,
                     const hc_run *run);
bool hc_counted_reserve(hc_counted_code *coverage, size_t capacity);
void hc_counted_clear(hc_counted_code *coverage);

/* The tallies are zeroed, then loaded, and then a rescan lists the holes, sets all weights to 1 and
 * writes the loss vectors; it can be repeated. Each call does a short stretch of its pass, from a
 * cursor that starts at 0, and returns whether the pass is finished. */
bool hc_counted_zero(hc_counted_code *coverage, uint64_t *cursor);
bool hc_counted_rescan(hc_counted_code *coverage, hc_keeping keeping, uint64_t *cursor);

/* Adds the ball of a codeword that is in the list but not yet in the tallies. */
void hc_counted_mark(hc_counted_code *coverage, size_t place);

/* There must be room for the word. Removal puts the last codeword in the freed place. */
void hc_counted_add(hc_counted_code *coverage, hc_fields word);
void hc_counted_remove(hc_counted_code *coverage, size_t place);
void hc_counted_move(hc_counted_code *coverage, size_t place, int p, unsigned symbol);

/* Adds 1 to the weight of every listed hole, where words have weights of their own. */
void hc_counted_raise_weights(hc_counted_code *coverage);

/* Whether more than `count` codewords besides `except` cover the word. */
bool hc_counted_exceeds(hc_counted_code *coverage, hc_fields word, int count, size_t except);

/* The one codeword besides `except` that covers the word. The tag counts only in a tagged table. */
size_t hc_counted_owner(hc_counted_code *coverage, hc_fields word, uint8_t tag, size_t except);

/* Whether a low count, read from the table and less that of `except`, has only wrapped around. */
static inline bool hc_counted_misread(hc_counted_code *coverage, hc_fields word, int count,
                                      size_t except) {
    return coverage->wrapped && hc_counted_exceeds(coverage, word, count, except);
}

static inline void hc_counted_note_hole(hc_counted_code *coverage, hc_fields word) {
    coverage->uncovered++;
    if (coverage->hole_count == coverage->hole_capacity) {
        coverage->listed = false;
        coverage->hole_count = 0;
    }
    if (coverage->listed)
        coverage->holes[coverage->hole_count++] = word;
}

static inline uint16_t hc_counted_step(size_t place) {
    return (uint16_t)(1 + (place << 8));
}

static inline int32_t *hc_counted_loss_vector(const hc_counted_code *coverage, size_t place) {
    return coverage->loss_vectors + place * coverage->loss_vector_size;
}

/* Lists in `places` the codewords at a distance of `least` to `most` from a word. */
static inline size_t hc_counted_select_words(hc_counted_code *coverage, hc_fields centre, int least,
                                             int most) {
    coverage->scanned += coverage->size;
    return coverage->sweeper.kernels->select(&coverage->layout, coverage->words, coverage->size,
                                             centre, least, most, coverage->places);
}

/* The same for the listed holes, in `hole_places`. */
static inline size_t hc_counted_select_holes(hc_counted_code *coverage, hc_fields centre, int least,
                                             int most) {
    coverage->scanned += coverage->hole_count;
    return coverage->sweeper.kernels->select(&coverage->layout, coverage->holes,
                                             coverage->hole_count, centre, least, most,
                                             coverage->hole_places);
}
