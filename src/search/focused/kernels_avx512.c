#include "search/focused/kernels.h"

#include <immintrin.h>

enum { HALF = HC_LANES / 2 };

/* What a stroke does to one vector of tallies. `below` is 0 in unwatched lanes. */
typedef struct vector_stroke {
    __m512i step, below;
} vector_stroke;

static inline vector_stroke spread(const hc_stroke *stroke, bool tagged, int first) {
    uint64_t change = stroke->change >> first, watch = stroke->watch >> first;
    if (tagged)
        return (vector_stroke){
            _mm512_maskz_set1_epi16((__mmask32)change, (short)stroke->step),
            _mm512_mask_set1_epi16(_mm512_maskz_set1_epi16((__mmask32)watch, stroke->below[0]),
                                   (__mmask32)change, stroke->below[1])};
    return (vector_stroke){
        _mm512_maskz_set1_epi8(change, (char)stroke->step),
        _mm512_mask_set1_epi8(_mm512_maskz_set1_epi8(watch, (char)stroke->below[0]), change,
                              (char)stroke->below[1])};
}

/* Returns the lanes with events. */
static inline uint64_t stroke_vector(vector_stroke stroke, bool tagged, __m512i before,
                                     void *tallies) {
    __m512i after =
        tagged ? _mm512_add_epi16(before, stroke.step) : _mm512_add_epi8(before, stroke.step);
    _mm512_storeu_si512(tallies, after);
    return tagged ? _mm512_cmplt_epu16_mask(_mm512_and_si512(after, _mm512_set1_epi16(UINT8_MAX)),
                                            stroke.below)
                  : _mm512_cmplt_epu8_mask(after, stroke.below);
}

/* A second vector ends at the last watched lane. Where the two overlap, they store the same. */
typedef struct row_stroke {
    vector_stroke first, second;
    int offset; /* of the second, or 0 if one is enough */
} row_stroke;

static inline uint64_t stroke_row(const void *prepared, hc_tallies tallies, uint64_t rank) {
    const row_stroke *row = prepared;
    void *start = hc_tally_address(tallies, rank);
    __m512i before = _mm512_loadu_si512(start);
    uint64_t low = 0;
    if (row->offset > 0) {
        void *rest = hc_tally_address(tallies, rank + (uint64_t)row->offset);
        low = stroke_vector(row->second, true, _mm512_loadu_si512(rest), rest) << row->offset;
    }
    return low | stroke_vector(row->first, tallies.tagged, before, start);
}

static hc_event *stroke_rows(const hc_stroke *stroke, hc_part base, const hc_part *parts,
                             size_t count, hc_event *events) {
    bool tagged = stroke->tallies.tagged;
    int offset = tagged ? HC_MAX(HALF - __builtin_clzll(stroke->watch), 0) : 0;
    row_stroke row = {spread(stroke, tagged, 0), spread(stroke, tagged, offset), offset};
    return hc_stroke_rows(*stroke, stroke_row, &row, base, parts, count, events);
}

static __m512i count_bits(__m512i x) {
    __m512i table =
        _mm512_broadcast_i32x4(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
    __m512i nibble = _mm512_set1_epi8(15);
    __m512i low = _mm512_shuffle_epi8(table, _mm512_and_si512(x, nibble));
    __m512i high = _mm512_shuffle_epi8(table, _mm512_and_si512(_mm512_srli_epi64(x, 4), nibble));
    return _mm512_sad_epu8(_mm512_add_epi8(low, high), _mm512_setzero_si512());
}

static size_t select_words(const hc_layout *layout, const hc_fields *words, size_t count,
                           hc_fields centre, int least, int most, uint32_t *places) {
    __m512i low = _mm512_set1_epi64((long long)layout->low);
    __m512i top = _mm512_set1_epi64((long long)layout->top);
    __m512i middle = _mm512_set1_epi64((long long)centre);
    __m512i from = _mm512_set1_epi64(least), span = _mm512_set1_epi64(most - least);
    __m256i place = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    size_t found = 0;
    for (size_t i = 0; i < count; i += 8) {
        __m512i x = _mm512_xor_si512(_mm512_loadu_si512(words + i), middle);
        __m512i carried = _mm512_add_epi64(_mm512_and_si512(x, low), low);
        __m512i distance = count_bits(_mm512_and_si512(_mm512_or_si512(carried, x), top));
        unsigned hits = _mm512_cmple_epu64_mask(_mm512_sub_epi64(distance, from), span);
        if (count - i < 8)
            hits = _bzhi_u32(hits, (unsigned)(count - i));
        _mm256_storeu_si256((__m256i *)(places + found),
                            _mm256_maskz_compress_epi32((__mmask8)hits, place));
        found += (size_t)__builtin_popcount(hits);
        place = _mm256_add_epi32(place, _mm256_set1_epi32(8));
    }
    return found;
}

static void post(const hc_layout *layout, int R, const hc_entry *entries, size_t count) {
    size_t size = hc_loss_vector_size(&layout->space);
    uint64_t top = layout->top;
    for (const hc_entry *entry = entries; entry < entries + count; entry++) {
        uint64_t where = _pext_u64(entry->difference, top) << HC_LOSS_DIFFERING | 1 << HC_LOSS_RIM;
        where &= -(uint64_t)(__builtin_popcountll(where) == R + 1);
        __m256i rim = _mm256_set1_epi32(entry->rim);
        __m256i owned = _mm256_zextsi128_si256(_mm_cvtsi32_si128(entry->owned));
        __m256i *loss_vector = (__m256i *)entry->loss_vector;
        for (size_t first = 0; first < size; first += 8, loss_vector++, where >>= 8) {
            __m256i change = _mm256_mask_mov_epi32(owned, (__mmask8)where, rim);
            _mm256_storeu_si256(loss_vector,
                                _mm256_add_epi32(_mm256_loadu_si256(loss_vector), change));
            owned = _mm256_setzero_si256();
        }
    }
}

static void agreements(const hc_layout *layout, const hc_fields *holes, hc_weights weights,
                       const uint32_t *places, size_t count, hc_fields focus, int32_t *sums) {
    for (int first = 0; first < layout->space.n; first += 16) {
        __m512i sum = _mm512_setzero_si512();
        for (size_t i = 0; i < count; i++) {
            uint64_t agree =
                _pext_u64(~hc_fields_difference(layout, holes[places[i]], focus), layout->top);
            sum = _mm512_mask_add_epi32(sum, (__mmask16)(agree >> first), sum,
                                        _mm512_set1_epi32(hc_weight(weights, holes[places[i]])));
        }
        _mm512_storeu_si512(sums + first, sum);
    }
}

const hc_focused_kernels hc_focused_avx512 = {stroke_rows, select_words, post, agreements};
