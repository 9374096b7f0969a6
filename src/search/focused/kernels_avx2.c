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

/* Returns the lanes whose counts are not below the limit. */
static inline uint32_t stroke_half(const hc_stroke *stroke, uint64_t rank, __m256i step,
                                   __m256i tag, __m256i below) {
    __m256i *counts = (__m256i *)(stroke->counts + rank);
    __m256i after = _mm256_add_epi8(_mm256_loadu_si256(counts), step);
    _mm256_storeu_si256(counts, after);
    if (stroke->tags) {
        __m256i *tags = (__m256i *)(stroke->tags + rank);
        _mm256_storeu_si256(tags, _mm256_xor_si256(_mm256_loadu_si256(tags), tag));
    }
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_max_epu8(after, below), after));
}

static hc_event *stroke_rows(const hc_stroke *given, hc_part base, const hc_part *parts,
                             size_t count, hc_event *events) {
    if (!(given->watch & (given->watch - 1)))
        return hc_focused_portable.stroke(given, base, parts, count, events);
    const hc_stroke stroke = *given;
    __m256i step[] = {spread(stroke.change, stroke.step),
                      spread(stroke.change >> HALF, stroke.step)};
    __m256i tag[] = {spread(stroke.change, stroke.tag), spread(stroke.change >> HALF, stroke.tag)};
    __m256i below = _mm256_set1_epi8((char)stroke.below);
    for (size_t i = 0; i < count; i++) {
        uint64_t rank = base.rank + parts[i].rank;
        hc_stroke_fetch(&stroke, rank);
        uint64_t high = stroke_half(&stroke, rank, step[0], tag[0], below);
        if (stroke.watch >> HALF)
            high |= (uint64_t)stroke_half(&stroke, rank + HALF, step[1], tag[1], below) << HALF;
        if (stroke.watch & ~high)
            events = hc_stroke_report(given, rank, base.fields | parts[i].fields,
                                      stroke.watch & ~high, events);
    }
    return events;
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

const hc_focused_kernels hc_focused_avx2 = {stroke_rows, select_words};
