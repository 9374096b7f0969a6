#include "transform/packed.h"

#include <string.h>

enum { CHUNK = 1024, ROWS_AHEAD = 16 };

static unsigned shift_of(hc_word word) {
    return (unsigned)(word % HC_PACKED) * 2;
}

/* Another thread may be storing the other counts of the byte. */
static void set_count(uint8_t *bytes, hc_word word, size_t count) {
    uint8_t *byte = bytes + word / HC_PACKED;
    __atomic_fetch_and(byte, (uint8_t) ~(HC_PACKED_MAX << shift_of(word)), __ATOMIC_RELAXED);
    __atomic_fetch_or(byte, (uint8_t)(HC_MIN(count, (size_t)HC_PACKED_MAX) << shift_of(word)),
                      __ATOMIC_RELAXED);
}

size_t hc_packed_store(hc_counts *counts, hc_word first, const uint32_t *values, size_t length) {
    uint32_t zeros = 0, fours[CHUNK];
    for (size_t at = 0; at < length;) {
        size_t whole = HC_MIN((length - at) / HC_PACKED, (size_t)CHUNK);
        if ((first + at) % HC_PACKED > 0 || whole == 0) {
            set_count(counts->bytes, first + at, values[at]);
            zeros += values[at++] == 0;
            continue;
        }
        uint8_t *bytes = (uint8_t *)fours, *packed = counts->bytes + (first + at) / HC_PACKED;
        counts->kernels->narrow(bytes, values + at, whole * HC_PACKED);
        for (size_t i = 0; i < whole * HC_PACKED; i++) {
            zeros += bytes[i] == 0;
            bytes[i] = HC_MIN(bytes[i], (uint8_t)HC_PACKED_MAX);
        }
        for (size_t i = 0; i < whole; i++)
            packed[i] = (uint8_t)(fours[i] | fours[i] >> 6 | fours[i] >> 12 | fours[i] >> 18);
        at += whole * HC_PACKED;
    }
    return zeros;
}

bool hc_packed_prepare(hc_counts *counts, hc_word centre, int change) {
    hc_word_list *all = &counts->codewords, *near = &counts->near;
    counts->recount_work = 0;
    if (change > 0) {
        bool room = hc_word_list_reserve(all, all->size + 1);
        hc_word_list_append(all, &centre, room);
        return room;
    }
    uint8_t symbols[HC_MAX_LENGTH];
    hc_word_unpack(all->space, centre, symbols);
    if (change < 0)
        hc_word_list_remove_word(all, symbols);
    counts->recount_work = 2 * HC_LIST_MEASURE_WORK * all->space->n * (double)all->size +
                           HC_LIST_STORE_WORK * (double)near->size;
    return hc_word_list_select(near, all, symbols, 2 * counts->ball.cell.R);
}

/* Of the words that had a count of 1, keeps those for which that was the truth. */
static size_t recount(hc_counts *counts, int change, hc_word *found, size_t count) {
    const hc_word_list *near = &counts->near;
    double work =
        2 * HC_LIST_STORE_WORK + HC_LIST_MEASURE_WORK * near->space->n * (double)near->size;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        uint8_t symbols[HC_MAX_LENGTH];
        hc_word_unpack(near->space, found[i], symbols);
        size_t truth = hc_word_list_count(near, symbols, counts->ball.cell.R);
        if (truth == (change == 0))
            found[kept++] = found[i];
        else
            set_count(counts->bytes, found[i], truth);
    }
    counts->recount_work += work * (double)count;
    counts->wasted_work += work * (double)(count - kept);
    return kept;
}

size_t hc_packed_update(hc_counts *counts, const hc_row_update *update, const uint64_t *rows,
                        size_t count, hc_word *found) {
    const hc_row_update own = *update;
    const unsigned limit = own.change > 0 ? HC_PACKED_MAX : 0;
    size_t reported = 0;
    for (size_t r = 0; r < count; r++) {
        __builtin_prefetch(own.counts +
                           (rows[HC_MIN(r + ROWS_AHEAD, count - 1)] + own.offsets[0]) / HC_PACKED);
        for (size_t i = 0; i < own.offset_count; i++) {
            hc_word word = rows[r] + own.offsets[i];
            uint8_t *byte = own.counts + word / HC_PACKED;
            unsigned old = *byte >> shift_of(word) & HC_PACKED_MAX;
            if (own.change != 0)
                *byte = (uint8_t)(*byte +
                                  ((old != limit ? (unsigned)own.change : 0) << shift_of(word)));
            found[reported] = word;
            reported += old == own.value;
        }
    }
    return own.change > 0 ? reported : recount(counts, own.change, found, reported);
}
