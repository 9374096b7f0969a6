#include "search/focused/kernels.h"

#include <immintrin.h>

static hc_event *stroke_rows(const hc_stroke *given, hc_part base, const hc_part *parts,
                             size_t count, hc_event *events) {
    if (!(given->watch & (given->watch - 1)))
        return hc_focused_portable.stroke(given, base, parts, count, events);
    const hc_stroke stroke = *given;
    __m512i step = _mm512_maskz_set1_epi8(stroke.change, (char)stroke.step);
    __m512i tag = _mm512_maskz_set1_epi8(stroke.change, (char)stroke.tag);
    __m512i below = _mm512_set1_epi8((char)stroke.below);
    for (size_t i = 0; i < count; i++) {
        uint64_t rank = base.rank + parts[i].rank;
        hc_stroke_fetch(&stroke, rank);
        __m512i after = _mm512_add_epi8(_mm512_loadu_si512(stroke.counts + rank), step);
        _mm512_storeu_si512(stroke.counts + rank, after);
        if (stroke.tags)
            _mm512_storeu_si512(stroke.tags + rank,
                                _mm512_xor_si512(_mm512_loadu_si512(stroke.tags + rank), tag));
        uint64_t low = _mm512_mask_cmplt_epu8_mask(stroke.watch, after, below);
        if (low)
            events = hc_stroke_report(given, rank, base.fields | parts[i].fields, low, events);
    }
    return events;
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

const hc_focused_kernels hc_focused_avx512 = {stroke_rows, select_words};
