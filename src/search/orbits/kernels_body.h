/* The kernels, written once. The including file defines `bits`, a vector of 64-bit lanes, with
 * parity and majority of three of them, and KERNELS, the name of the table. */
#include "search/orbits/kernels.h"

#define INLINE static inline __attribute__((always_inline))

enum { WIDTH = sizeof(bits) / sizeof(uint64_t), NARROW_RADIUS = 7 };

INLINE bits load(const uint64_t *lanes) {
    return *(const bits *)lanes;
}

INLINE void store(uint64_t *lanes, bits value) {
    *(bits *)lanes = value;
}

/* Adds two inputs to a plane of a counter, and returns the carry. */
INLINE bits add_pair(bits *plane, bits a, bits b) {
    bits carry = majority(*plane, a, b);
    *plane = parity(*plane, a, b);
    return carry;
}

/* Counts differences, from a start such that the (R+1)th overflows into `far`. */
typedef struct counter {
    bits ones, twos, fours, eights, far;
} counter;

INLINE void add_four(counter *count, bits four, bool wide) {
    bits carry = count->fours & four;
    count->fours ^= four;
    count->far |= carry & (wide ? count->eights : carry);
    count->eights ^= carry;
}

INLINE bits far_from(const uint64_t *planes, const hc_point *word, int n, counter count,
                     bool wide) {
    int i = 0;
    for (; i + 4 <= n; i += 4) {
        bits a = add_pair(&count.ones, load(planes + word[i]), load(planes + word[i + 1]));
        bits b = add_pair(&count.ones, load(planes + word[i + 2]), load(planes + word[i + 3]));
        add_four(&count, add_pair(&count.twos, a, b), wide);
    }
    if (i < n) {
        bits second = i + 1 < n ? load(planes + word[i + 1]) : (bits){0};
        bits a = add_pair(&count.ones, load(planes + word[i]), second);
        bits b = count.ones & (i + 2 < n ? load(planes + word[i + 2]) : (bits){0});
        add_four(&count, majority(count.twos, a, b), wide);
    }
    return count.far;
}

INLINE void mark_near(const hc_bit_block *planes, const hc_point *others, size_t count, int n,
                      int R, bool wide, hc_bit_block *marks) {
    bits none = {0}, all = ~none;
    counter start = {R & 1 ? none : all, R & 2 ? none : all, R & 4 ? none : all, R & 8 ? none : all,
                     none};
    for (int lane = 0; lane < HC_BLOCK_LANES; lane += WIDTH) {
        bits far = all;
        for (size_t other = 0; other < count; other++)
            far &= far_from(planes->lanes + lane, others + other * (size_t)n, n, start, wide);
        store(marks->lanes + lane, ~far);
    }
}

/* Known lengths unroll, which halves the time. */
#define LENGTH(n)                                                                                  \
    case n:                                                                                        \
        mark_near(planes, others, count, n, R, false, marks);                                      \
        break

static void near(const hc_bit_block *planes, const hc_point *others, size_t count, int n, int R,
                 hc_bit_block *marks) {
    switch (R > NARROW_RADIUS ? 0 : n) {
        LENGTH(6);
        LENGTH(7);
        LENGTH(8);
        LENGTH(9);
        LENGTH(10);
        LENGTH(11);
    default:
        mark_near(planes, others, count, n, R, true, marks);
    }
}

/* Each plane of the sum takes in the carries of the one below, then its own rows, two at a time. */
INLINE void sum_rows(const hc_row_sum *sum, size_t offset, bits *planes) {
    bits *carries = (bits *)sum->carries;
    size_t carried = 0, next = 0;
    for (int plane = 0; plane < sum->planes; plane++) {
        size_t end = sum->ends[plane], made = 0;
        if ((end - next) % 2)
            carries[carried++] = load(sum->rows[next++]->lanes + offset);
        bits total = carried % 2 ? carries[--carried] : (bits){0};
        for (size_t i = 0; i < carried; i += 2)
            carries[made++] = add_pair(&total, carries[i], carries[i + 1]);
        for (; next < end; next += 2)
            carries[made++] = add_pair(&total, load(sum->rows[next]->lanes + offset),
                                       load(sum->rows[next + 1]->lanes + offset));
        planes[plane] = total;
        carried = made;
    }
}

static void best_gains(const hc_row_sum *sum, size_t blocks, hc_bit_block *candidates,
                       hc_bit_block *gains) {
    bits planes[HC_GAIN_PLANES];
    for (size_t offset = 0; offset < blocks * HC_BLOCK_LANES; offset += WIDTH) {
        sum_rows(sum, offset, planes);
        bits best = load(candidates->lanes + offset), gain = {0};
        for (int plane = sum->planes - 1; plane >= 0; plane--) {
            bits none = (bits)((best & planes[plane]) == 0);
            best &= planes[plane] | none;
            gain = gain + gain + 1 + none;
        }
        store(candidates->lanes + offset, best);
        store(gains->lanes + offset, gain);
    }
}

/* Swaps the off-diagonal quarters of ever smaller squares. */
static void transpose(const hc_bit_block *rows, size_t stride, size_t count, hc_bit_block *out) {
    for (size_t row = 0; row < 64; row++)
        out[row] = row < count ? rows[row * stride] : (hc_bit_block){{0}};
    for (int lane = 0; lane < HC_BLOCK_LANES; lane += WIDTH) {
        uint64_t mask = UINT32_MAX;
        for (int half = 32; half > 0; half /= 2, mask ^= mask << half) {
            for (int row = 0; row < 64; row = (row + half + 1) & ~half) {
                uint64_t *upper = out[row].lanes + lane, *lower = out[row + half].lanes + lane;
                bits change = ((load(upper) >> half) ^ load(lower)) & mask;
                store(upper, load(upper) ^ (change << half));
                store(lower, load(lower) ^ change);
            }
        }
    }
}

const hc_orbit_kernels KERNELS = {near, best_gains, transpose};
