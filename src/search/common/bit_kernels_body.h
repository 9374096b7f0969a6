/* The kernels, written once. The including file defines KERNELS, the name of the table; `bits` and
 * `shorts`, vectors of 64-bit and 16-bit lanes; and
 *
 *   bits add_pair(bits *plane, bits a, bits b);   adds to a plane of a counter, returns the carry
 *   uint64_t signs(shorts value);                 one bit for each lane */
#include "search/common/bit_kernels.h"

#define INLINE static inline __attribute__((always_inline))

enum { WIDTH = sizeof(bits) / sizeof(uint64_t), NARROW_RADIUS = 7, WORK_PER_CHUNK = 30 };

INLINE bits load(const uint64_t *lanes) {
    return *(const bits *)lanes;
}

INLINE void store(uint64_t *lanes, bits value) {
    *(bits *)lanes = value;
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

INLINE bits far_from(const uint64_t *planes, const hc_point *const *others, size_t other, int n,
                     counter count, bool wide) {
#define INPUT(i) load(planes + others[i][other])
    int i = 0;
    for (; i + 4 <= n; i += 4) {
        bits a = add_pair(&count.ones, INPUT(i), INPUT(i + 1));
        bits b = add_pair(&count.ones, INPUT(i + 2), INPUT(i + 3));
        add_four(&count, add_pair(&count.twos, a, b), wide);
    }
    if (i + 1 == n) {
        add_four(&count, count.twos & count.ones & INPUT(i), wide);
    } else if (i + 2 == n) {
        add_four(&count, count.twos & add_pair(&count.ones, INPUT(i), INPUT(i + 1)), wide);
    } else if (i + 3 == n) {
        bits a = add_pair(&count.ones, INPUT(i), INPUT(i + 1));
        add_four(&count, add_pair(&count.twos, a, count.ones & INPUT(i + 2)), wide);
    }
    return count.far;
#undef INPUT
}

INLINE void mark_near(const hc_bit_block *planes, const hc_point *const *others, size_t count,
                      int n, int R, bool wide, hc_bit_block *marks) {
    bits none = {0}, all = ~none;
    counter start = {R & 1 ? none : all, R & 2 ? none : all, R & 4 ? none : all, R & 8 ? none : all,
                     none};
    for (int lane = 0; lane < HC_BLOCK_LANES; lane += WIDTH) {
        bits far = all;
        for (size_t other = 0; other < count; other++)
            far &= far_from(planes->lanes + lane, others, other, n, start, wide);
        store(marks->lanes + lane, ~far);
    }
}

/* Known lengths unroll, which halves the time. */
#define LENGTH(n)                                                                                  \
    case n:                                                                                        \
        mark_near(planes, others, count, n, R, false, marks);                                      \
        break

static void near(const hc_bit_block *planes, const hc_point *const *others, size_t count, int n,
                 int R, hc_bit_block *marks) {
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

/* The ball that each of a chunk of codewords covers among the suffixes. Returns which have one. */
INLINE uint64_t choose_balls(const hc_suffix_balls *balls, const hc_point *chunk, size_t stride,
                             const hc_point *prefix, int16_t *chosen) {
    uint64_t far = 0;
    for (size_t at = 0; at < HC_LIST_CHUNK; at += sizeof(shorts) / sizeof(int16_t)) {
        shorts radius = (shorts){0} + (int16_t)balls->R;
        for (int i = 0; i < balls->prefix_length; i++)
            radius += *(const shorts *)(chunk + (size_t)i * stride + at) != (int16_t)prefix[i];
        shorts ball = *(const shorts *)(chunk + (size_t)balls->n * stride + at) + radius;
        shorts whole = radius >= (int16_t)balls->radii;
        *(shorts *)(chosen + at) = ball & ~whole; /* which leaves HC_WHOLE_BALL */
        far |= signs(radius) << at;
    }
    return ~far;
}

INLINE uint64_t mark_missed(const hc_suffix_balls *balls, const hc_word_lists *code,
                            const hc_point *prefix, size_t blocks, hc_bit_block *missed) {
    const uint64_t *masks = (const uint64_t *)balls->masks;
    size_t lanes = blocks * HC_BLOCK_LANES;
    uint64_t work = 0, open = 1;
    bits left[HC_MOST_SUFFIX_BLOCKS * HC_BLOCK_LANES / WIDTH];
    for (size_t lane = 0; lane < lanes; lane += WIDTH)
        left[lane / WIDTH] = load(masks + HC_WHOLE_BALL * lanes + lane);
    for (size_t first = 0; first < code->count && open; first += HC_LIST_CHUNK) {
        int16_t chosen[HC_LIST_CHUNK];
        uint64_t near = choose_balls(balls, code->points + first, code->stride, prefix, chosen);
        if (code->count - first < HC_LIST_CHUNK)
            near &= (UINT64_C(1) << (code->count - first)) - 1;
        for (work += WORK_PER_CHUNK; near; near &= near - 1, work += 1 + blocks) {
            const uint64_t *ball = masks + (size_t)chosen[__builtin_ctzll(near)] * lanes;
            for (size_t lane = 0; lane < lanes; lane += WIDTH)
                left[lane / WIDTH] &= ~load(ball + lane);
        }
        bits any = left[0];
        for (size_t lane = WIDTH; lane < lanes; lane += WIDTH)
            any |= left[lane / WIDTH];
        open = signs((shorts)any != 0);
    }
    for (size_t lane = 0; lane < lanes; lane += WIDTH)
        store((uint64_t *)missed + lane, left[lane / WIDTH]);
    return work;
}

static uint64_t missed_suffixes(const hc_suffix_balls *balls, const hc_word_lists *code,
                                const hc_point *prefix, hc_bit_block *missed) {
    if (balls->blocks == 1)
        return mark_missed(balls, code, prefix, 1, missed);
    if (balls->blocks == 2)
        return mark_missed(balls, code, prefix, 2, missed);
    return mark_missed(balls, code, prefix, HC_MOST_SUFFIX_BLOCKS, missed);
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

static void unite(const hc_bit_block *rows, size_t stride, const uint32_t *listed, size_t count,
                  size_t blocks, hc_bit_block *out) {
    for (size_t block = 0; block < blocks; block++) {
        bits sum[HC_BLOCK_LANES / WIDTH] = {{0}};
        for (size_t i = 0; i < count; i++)
            for (int lane = 0; lane < HC_BLOCK_LANES; lane += WIDTH)
                sum[lane / WIDTH] |= load(rows[listed[i] * stride + block].lanes + lane);
        for (int lane = 0; lane < HC_BLOCK_LANES; lane += WIDTH)
            store(out[block].lanes + lane, sum[lane / WIDTH]);
    }
}

const hc_bit_kernels KERNELS = {near, missed_suffixes, best_gains, transpose, unite};
