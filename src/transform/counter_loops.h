/* The kernels on 32-bit counters, for any vector width. The including file defines LANES, the
 * type `counters`, and
 *
 *   counters widen(const uint8_t *bytes);
 *   void store_some(uint32_t *to, counters value, size_t count);   count < LANES */
#include <string.h>

enum { SUM_VECTORS = 4, TALLY_CHUNK = 512 };

static inline counters load(const uint32_t *from) {
    counters value;
    memcpy(&value, from, sizeof value);
    return value;
}

static inline void store(uint32_t *to, counters value) {
    memcpy(to, &value, sizeof value);
}

static inline void store_within(uint32_t *to, counters value, size_t room) {
    if (room >= LANES)
        store(to, value);
    else
        store_some(to, value, room);
}

static inline __attribute__((always_inline)) void
add_terms(counters *total, size_t vectors, const uint32_t *const *terms, int count, size_t at) {
    for (int k = 0; k < count; k++)
        for (size_t v = 0; v < vectors; v++)
            total[v] += load(terms[k] + at + v * LANES);
}

/* `vectors` of the sum at offset `at`, the last of them `rest` counters long. */
static inline __attribute__((always_inline)) void
sum_vectors(uint32_t *out, const uint32_t *const *near, int near_count, const uint32_t *const *far,
            int far_count, size_t far_at, size_t at, size_t vectors, size_t rest) {
    counters total[SUM_VECTORS] = {{0}};
    add_terms(total, vectors, near, near_count, at);
    add_terms(total, vectors, far, far_count, far_at + at);
    for (size_t v = 0; v + 1 < vectors; v++)
        store(out + at + v * LANES, total[v]);
    store_within(out + at + (vectors - 1) * LANES, total[vectors - 1], rest);
}

/* Of two lists of terms, of which the far ones start `far_at` counters in. */
static inline __attribute__((always_inline)) void sum_of(uint32_t *out, const uint32_t *const *near,
                                                         int near_count, const uint32_t *const *far,
                                                         int far_count, size_t far_at,
                                                         size_t length) {
    size_t at = 0, rest = (length - 1) % LANES + 1;
    for (; length - at > SUM_VECTORS * LANES; at += SUM_VECTORS * LANES)
        sum_vectors(out, near, near_count, far, far_count, far_at, at, SUM_VECTORS, LANES);
    if (length - at > (SUM_VECTORS - 1) * LANES) {
        sum_vectors(out, near, near_count, far, far_count, far_at, at, SUM_VECTORS, rest);
        return;
    }
    for (; at < length; at += LANES)
        sum_vectors(out, near, near_count, far, far_count, far_at, at, 1,
                    HC_MIN(length - at, LANES));
}

static void sum(uint32_t *out, const uint32_t *const *terms, int count, size_t length) {
    sum_of(out, NULL, 0, terms, count, 0, length);
}

static void sum_pairs(uint32_t *out, const uint32_t *const *terms, int count, size_t pair_gap,
                      size_t length) {
    for (size_t i = 0; i < length; i += LANES) {
        counters low = {0}, high = {0};
        for (int k = 0; k < count; k++) {
            low += load(terms[k] + i);
            high += load(terms[k] + pair_gap + i);
        }
        store_within(out + i, low + (high << HC_HALF_BITS), length - i);
    }
}

static void unpack(uint32_t *out, const uint32_t *packed, int half, uint32_t bias,
                   const hc_addends *addends, size_t length) {
    const uint32_t mask = (1U << HC_HALF_BITS) - 1, biases = bias + (bias << HC_HALF_BITS);
    const size_t chunk = SUM_VECTORS * LANES;
    int shift = half * HC_HALF_BITS, count = addends->count;
    for (size_t i = 0; i < length;) {
        counters total[SUM_VECTORS];
        if (length - i < chunk) {
            total[0] = ((load(packed + i) + biases) >> shift & mask) - bias;
            for (int k = 0; k < count; k++)
                total[0] += load(addends->terms[k] + i);
            store_within(out + i, total[0], length - i);
            i += LANES;
            continue;
        }
        for (size_t v = 0; v < SUM_VECTORS; v++)
            total[v] = ((load(packed + i + v * LANES) + biases) >> shift & mask) - bias;
        add_terms(total, SUM_VECTORS, addends->terms, count, i);
        for (size_t v = 0; v < SUM_VECTORS; v++)
            store(out + i + v * LANES, total[v]);
        i += chunk;
    }
}

static inline void tally_from(uint8_t *out, const uint8_t *const *terms, int count, size_t first,
                              int value, size_t length) {
    for (size_t i = 0; i < length; i += sizeof(symbols)) {
        symbols total = {0}, term;
        for (int k = 0; k < count; k++) {
            memcpy(&term, terms[k] + first + i, sizeof term);
            total += value == HC_ANY_BYTE ? term : -(symbols)(term == (uint8_t)value);
        }
        memcpy(out + i, &total, sizeof total);
    }
}

static void tally_bytes(uint8_t *out, const uint8_t *const *terms, int count, int value,
                        size_t length) {
    tally_from(out, terms, count, 0, value, length);
}

static void tally(uint32_t *out, bool add, const uint8_t *const *terms, int count, size_t pair_gap,
                  int value, size_t length) {
    uint8_t low[TALLY_CHUNK], high[TALLY_CHUNK];
    for (size_t first = 0; first < length; first += TALLY_CHUNK) {
        size_t chunk = HC_MIN(length - first, (size_t)TALLY_CHUNK);
        tally_from(low, terms, count, first, value, chunk);
        if (pair_gap)
            tally_from(high, terms, count, first + pair_gap, value, chunk);
        for (size_t i = 0; i < chunk; i += LANES) {
            counters total = widen(low + i);
            if (pair_gap)
                total += widen(high + i) << HC_HALF_BITS;
            store_within(out + first + i, add ? total + load(out + first + i) : total, chunk - i);
        }
    }
}

static uint32_t largest(const uint32_t *values, size_t length) {
    uint32_t most = 0;
    for (size_t i = 0; i < length; i++)
        most = HC_MAX(most, values[i]);
    return most;
}

static void narrow(uint8_t *restrict bytes, const uint32_t *restrict values, size_t length) {
    for (size_t i = 0; i < length; i++)
        bytes[i] = (uint8_t)HC_MIN(values[i], (uint32_t)UINT8_MAX);
}

static void expand(uint8_t *bytes, const uint8_t *packed, size_t length) {
    _Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "a counter serves as four bytes");
    for (size_t i = 0; i < length; i += LANES) {
        counters four = widen(packed + i);
        four |= four << 12;
        four = (four | four << 6) & 0x03030303;
        memcpy(bytes + i * HC_PACKED, &four, sizeof four);
    }
}
