/* A list of codewords with what they cover: counts, holes, and kept losses.
 *
 * A word that only one codeword covers is *owned* by it. For each codeword the books hold the
 * weight of the words it owns, the weight T of those among them at distance exactly R, and for each
 * coordinate p the weight H_p of those of T that differ from it at p. Changing coordinate p then
 * uncovers T - H_p (Marosi, section 4.2). Every count that enters or leaves 1 corrects its owner's
 * books, so they are always exact and a loss is a look-up.
 *
 * Counts are bytes, modulo 256. A true 0 or 1 always reads as such; once any count has wrapped
 * around, each low reading is checked against the codewords. The owner of a word is found from its
 * tag, the XOR of the low bytes of its coverers' places, or without tags by a scan. */
#ifndef HC_SEARCH_FOCUSED_COVERAGE_H
#define HC_SEARCH_FOCUSED_COVERAGE_H

#include "search/focused/sweep.h"
#include "search/focused/weights.h"

/* A ball, and all weights beyond 1 together, stay below this: any sum of weights fits 32 bits. */
#define HC_COVERAGE_MAX_WEIGHT (INT32_C(1) << 30)

enum { HC_BOOK_OWNED, HC_BOOK_RIM, HC_BOOK_DIFFERING /* + p */ };

/* How much is kept up to date besides the counts. */
typedef enum hc_keeping { HC_KEEP_COUNTS, HC_KEEP_HOLES, HC_KEEP_LOSSES } hc_keeping;

typedef struct hc_coverage {
    hc_layout layout;
    int R;
    hc_sweeper sweeper;
    hc_keeping keeping;
    bool wrapped;

    hc_fields *words;
    int32_t *books;   /* `book_size` numbers for each codeword */
    uint32_t *places; /* scratch for a selection of the codewords */
    size_t size, capacity, book_size;

    uint64_t uncovered;
    bool listed; /* whether the list has all the holes; if not, it is empty */
    hc_fields *holes;
    int32_t *hole_weights; /* for holes, the table of weights lags behind these */
    uint32_t *hole_places;
    size_t hole_count, hole_capacity;

    hc_weights weights;
    uint64_t raised;  /* at least the sum of the weights beyond 1 */
    uint64_t scanned; /* words compared, for the count of work */
} hc_coverage;

/* What the tables take, and what each codeword adds. */
double hc_coverage_bytes(const hc_space *space, bool tagged);
size_t hc_coverage_bytes_per_codeword(const hc_space *space);

/* R < n. The struct must not move. The counts are undefined until hc_coverage_zero has run over
 * the space. False if out of memory; clear it either way. */
bool hc_coverage_init(hc_coverage *coverage, const hc_cell *cell, bool tagged, const hc_run *run);
void hc_coverage_clear(hc_coverage *coverage);
bool hc_coverage_reserve(hc_coverage *coverage, size_t capacity);

/* Drops all codewords, and zeroes the counts of the words first..end-1. */
void hc_coverage_zero(hc_coverage *coverage, hc_word first, hc_word end);

/* Rebuilds the holes and books from the counts, with all weights 1, in consecutive stretches of
 * whole rows from word 0 on. `keeping` holds once the last is done. */
void hc_coverage_census(hc_coverage *coverage, hc_keeping keeping, hc_word first, hc_word end);

/* There must be room for the word. Removal puts the last codeword in the freed place. */
void hc_coverage_add(hc_coverage *coverage, hc_fields word);
void hc_coverage_remove(hc_coverage *coverage, size_t place);
void hc_coverage_move(hc_coverage *coverage, size_t place, int p, unsigned symbol);

/* Adds 1 to the weight of every listed hole. All go back to 1 when there is no more room. */
void hc_coverage_raise_weights(hc_coverage *coverage);
void hc_coverage_forget_weights(hc_coverage *coverage);

/* The number of codewords that cover a word, if that is below 3, and otherwise 3. */
int hc_coverage_recount(hc_coverage *coverage, hc_fields word);

static inline int32_t *hc_coverage_book(const hc_coverage *coverage, size_t place) {
    return coverage->books + place * coverage->book_size;
}

static inline size_t hc_coverage_select(hc_coverage *coverage, const hc_fields *words, size_t count,
                                        hc_fields centre, int least, int most, uint32_t *places) {
    coverage->scanned += count;
    return coverage->sweeper.kernels->select(&coverage->layout, words, count, centre, least, most,
                                             places);
}

#endif
