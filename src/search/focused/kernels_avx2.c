#include "search/focused/kernels.h"

#include <immintrin.h>

enum { HALF = HC_LANES / 2 };

/* `value` in the bytes that the low 32 bits of `lanes` name, and zero in the others. */
static __m256i spread(uint64_t lanes, uint8_t value) {
    __m256i byte =
        _mm256_setr_epi64x(0, 0x0101010101010101, 0x0202020202020202, 0x0303030303030303);
    __m256i bit = _mm256_set1_epi64x((long long)0x8040201008040201U);
    __m256i bytes = _mm256_shuffle_epi8(_mm256_set1_epi32((int)(uint32_t)lanes), byte);
    return _mm256_and_si256(_mm256_cmpeq_epi8(_mm256_and_si256(bytes, bit), bit),
                            _mm256_set1_epi8((char)value));
}

/* What a stroke does to half a row. `below` is 0 in unwatched lanes. */
typedef struct half_stroke {
    __m256i step[2], below;
} half_stroke;

static inline half_stroke spread_stroke(const hc_stroke *stroke, bool tagged, int first) {
    uint64_t change = stroke->change >> first, watch = stroke->watch >> first;
    half_stroke half = {.step = {spread(change, tagged ? UINT8_MAX : (uint8_t)stroke->step)},
                        .below = _mm256_or_si256(spread(watch & ~change, stroke->below[0]),
                                                 spread(change, stroke->below[1]))};
    if (tagged) {
        __m256i step = _mm256_set1_epi16((short)stroke->step), lanes = half.step[0];
        half.step[0] = _mm256_and_si256(_mm256_cvtepi8_epi16(_mm256_castsi256_si128(lanes)), step);
        half.step[1] =
            _mm256_and_si256(_mm256_cvtepi8_epi16(_mm256_extracti128_si256(lanes, 1)), step);
    }
    return half;
}

/* Returns the counts of 16 tagged tallies. */
static inline __m256i bump_tagged(__m256i *tallies, __m256i step) {
    __m256i after = _mm256_add_epi16(_mm256_loadu_si256(tallies), step);
    _mm256_storeu_si256(tallies, after);
    return _mm256_and_si256(after, _mm256_set1_epi16(UINT8_MAX));
}

/* Returns the lanes with events. */
static inline uint64_t stroke_half(const half_stroke *half, bool tagged, __m256i *tallies) {
    __m256i counts;
    if (tagged) {
        counts = _mm256_packus_epi16(bump_tagged(tallies, half->step[0]),
                                     bump_tagged(tallies + 1, half->step[1]));
        counts = _mm256_permute4x64_epi64(counts, _MM_SHUFFLE(3, 1, 2, 0));
    } else {
        counts = _mm256_add_epi8(_mm256_loadu_si256(tallies), half->step[0]);
        _mm256_storeu_si256(tallies, counts);
    }
    __m256i high = _mm256_cmpeq_epi8(_mm256_max_epu8(counts, half->below), counts);
    return ~(uint32_t)_mm256_movemask_epi8(high);
}

typedef struct row_stroke {
    half_stroke first, second;
    bool both;
} row_stroke;

static inline uint64_t stroke_row(const void *prepared, hc_tallies tallies, uint64_t rank) {
    const row_stroke *row = prepared;
    uint64_t low = stroke_half(&row->first, tallies.tagged, hc_tally_address(tallies, rank));
    if (row->both)
        low |= stroke_half(&row->second, tallies.tagged, hc_tally_address(tallies, rank + HALF))
               << HALF;
    return low;
}

static hc_event *stroke_rows(const hc_stroke *stroke, hc_part base, const hc_part *parts,
                             size_t count, hc_event *events) {
    bool tagged = stroke->tallies.tagged;
    row_stroke row = {spread_stroke(stroke, tagged, 0), spread_stroke(stroke, tagged, HALF),
                      stroke->watch >> HALF != 0};
    return hc_stroke_rows(*stroke, stroke_row, &row, base, parts, count, events);
}

static __m256i count_bits(__m256i x) {
    __m256i table =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
    __m256i nibble = _mm256_set1_epi8(15);
    __m256i low = _mm256_shuffle_epi8(table, _mm256_and_si256(x, nibble));
    __m256i high = _mm256_shuffle_epi8(table, _mm256_and_si256(_mm256_srli_epi64(x, 4), nibble));
    return _mm256_sad_epu8(_mm256_add_epi8(low, high), _mm256_setzero_si256());
}

static size_t select_words(const hc_layout *layout, const hc_fields *words, size_t count,
                           hc_fields centre, int least, int most, uint32_t *places) {
    __m256i low = _mm256_set1_epi64x((long long)layout->low);
    __m256i top = _mm256_set1_epi64x((long long)layout->top);
    __m256i middle = _mm256_set1_epi64x((long long)centre);
    __m256i under = _mm256_set1_epi64x(least - 1), upto = _mm256_set1_epi64x(most);
    size_t found = 0;
    for (size_t first = 0; first < count; first += 64) {
        size_t length = HC_MIN(count - first, 64);
        uint64_t hits = 0;
        for (size_t i = 0; i < length; i += 4) {
            __m256i x =
                _mm256_xor_si256(_mm256_loadu_si256((const __m256i *)(words + first + i)), middle);
            __m256i carried = _mm256_add_epi64(_mm256_and_si256(x, low), low);
            __m256i distance = count_bits(_mm256_and_si256(_mm256_or_si256(carried, x), top));
            __m256i within = _mm256_andnot_si256(_mm256_cmpgt_epi64(distance, upto),
                                                 _mm256_cmpgt_epi64(distance, under));
            hits |= (uint64_t)_mm256_movemask_pd(_mm256_castsi256_pd(within)) << i;
        }
        for (hits = _bzhi_u64(hits, (unsigned)length); hits; hits &= hits - 1)
            places[found++] = (uint32_t)(first + _tzcnt_u64(hits));
    }
    return found;
}

/* `value` in the numbers that the low eight bits of `where` name, and zero in the others. */
static __m256i spread_numbers(uint64_t where, int32_t value) {
    __m256i bit = _mm256_setr_epi32(1, 2, 4, 8, 16, 32, 64, 128);
    return _mm256_sign_epi32(_mm256_set1_epi32(value),
                             _mm256_and_si256(_mm256_set1_epi32((uint8_t)where), bit));
}

static void post(const hc_layout *layout, int R, const hc_entry *entries, size_t count) {
    size_t size = hc_loss_vector_size(&layout->space);
    uint64_t top = layout->top;
    for (const hc_entry *entry = entries; entry < entries + count; entry++) {
        uint64_t where = _pext_u64(entry->difference, top) << HC_LOSS_DIFFERING | 1 << HC_LOSS_RIM;
        where &= -(uint64_t)(__builtin_popcountll(where) == R + 1);
        __m256i owned = _mm256_zextsi128_si256(_mm_cvtsi32_si128(entry->owned));
        __m256i *loss_vector = (__m256i *)entry->loss_vector;
        for (size_t first = 0; first < size; first += 8, loss_vector++, where >>= 8) {
            __m256i change = _mm256_or_si256(owned, spread_numbers(where, entry->rim));
            _mm256_storeu_si256(loss_vector,
                                _mm256_add_epi32(_mm256_loadu_si256(loss_vector), change));
            owned = _mm256_setzero_si256();
        }
    }
}

static void agreements(const hc_layout *layout, const hc_fields *holes, hc_weights weights,
                       const uint32_t *places, size_t count, hc_fields focus, int32_t *sums) {
    for (int first = 0; first < layout->space.n; first += 8) {
        __m256i sum = _mm256_setzero_si256();
        for (size_t i = 0; i < count; i++) {
            uint64_t agree =
                _pext_u64(~hc_fields_difference(layout, holes[places[i]], focus), layout->top);
            sum = _mm256_add_epi32(
                sum, spread_numbers(agree >> first, hc_weight(weights, holes[places[i]])));
        }
        _mm256_storeu_si256((__m256i *)(sums + first), sum);
    }
}

const hc_focused_kernels hc_focused_avx2 = {stroke_rows, select_words, post, agreements};
