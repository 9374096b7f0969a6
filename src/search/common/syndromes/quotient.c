#include "search/common/syndromes/quotient.h"

#include "base/error.h"

#include <string.h>

/* A block grows to this many words if it can: enough to pay for finding its source. */
enum { WORD_BITS = 64, SHORTEST_RUN = 160 };

bool hc_syndrome_is_among(const hc_syndrome *syndrome, const hc_syndrome *list, int count) {
    for (int j = 0; j < count; j++)
        if (memcmp(syndrome, &list[j], sizeof *syndrome) == 0)
            return true;
    return false;
}

/* The free digits whose product is largest without passing `limit`, as a mask. */
static uint32_t fullest_digits(int digits, const uint8_t *moduli, uint32_t taken, int limit) {
    uint32_t making[WORD_BITS + 1] = {0}, best = 0;
    for (int d = 0; d < digits; d++)
        for (int product = limit / moduli[d]; product >= 1 && !(taken >> d & 1); product--)
            if ((product == 1 || making[product]) && !making[product * moduli[d]])
                making[product * moduli[d]] = making[product] | 1U << d;
    for (int product = 2; product <= limit; product++)
        best = making[product] ? making[product] : best;
    return best;
}

/* Appends the chosen digits, and returns their product. */
static uint32_t append(hc_quotient *group, const uint8_t *moduli, uint32_t chosen) {
    uint32_t product = 1;
    for (; chosen; chosen &= chosen - 1) {
        int d = __builtin_ctz(chosen);
        group->position[d] = (uint8_t)group->digits;
        group->modulus[group->digits++] = moduli[d];
        product *= moduli[d];
    }
    return product;
}

void hc_quotient_init(hc_quotient *group, int digits, const uint8_t *moduli, hc_vector_path path) {
    *group = (hc_quotient){.kernels = hc_coset_kernels_for(path), .run = 1};
    uint32_t taken = fullest_digits(digits, moduli, 0, WORD_BITS);
    group->bits = append(group, moduli, taken);
    group->inner_end = group->digits;
    uint32_t line = fullest_digits(digits, moduli, taken, HC_WIDEST_LINE);
    line = line ? line : fullest_digits(digits, moduli, taken, HC_MAX_RADIX);
    group->run = append(group, moduli, line);
    group->line_end = group->digits;
    taken |= line;
    for (int d = 0; d < digits && group->run < SHORTEST_RUN; d++) {
        if (!(taken >> d & 1) && group->run * moduli[d] <= HC_MAX_RUN) {
            group->run *= append(group, moduli, 1U << d);
            taken |= 1U << d;
        }
    }
    group->middle_end = group->digits;
    group->blocks = append(group, moduli, ((1U << digits) - 1) & ~taken);
    group->words = group->run * group->blocks;
    group->order = group->words * group->bits;
    group->full = UINT64_MAX >> (WORD_BITS - group->bits);
    for (uint32_t bit = 0; bit < group->bits; bit++) {
        hc_syndrome syndrome = hc_quotient_unrank(group, bit);
        for (int d = 0; d < group->inner_end; d++)
            group->zero_at[d] |= (uint64_t)(syndrome.digit[d] == 0) << bit;
    }
}

hc_syndrome hc_quotient_add(const hc_quotient *group, const hc_syndrome *a, const hc_syndrome *b) {
    hc_syndrome sum;
    for (int d = 0; d < HC_SYNDROME_DIGITS; d++) {
        uint8_t plain = (uint8_t)(a->digit[d] + b->digit[d]);
        uint8_t wrapped = (uint8_t)(plain - group->modulus[d]);
        sum.digit[d] = HC_MIN(plain, wrapped);
    }
    return sum;
}

hc_syndrome hc_quotient_negate(const hc_quotient *group, const hc_syndrome *a) {
    hc_syndrome negative;
    for (int d = 0; d < HC_SYNDROME_DIGITS; d++)
        negative.digit[d] = (uint8_t)(a->digit[d] ? group->modulus[d] - a->digit[d] : 0);
    return negative;
}

hc_syndrome hc_quotient_unrank(const hc_quotient *group, uint32_t rank) {
    hc_syndrome syndrome = {{0}};
    for (int d = 0; rank > 0; rank /= group->modulus[d++])
        syndrome.digit[d] = (uint8_t)(rank % group->modulus[d]);
    return syndrome;
}

/* Where each value of some digits comes from, in steps of `unit`. Returns how many there are. */
static int list_sources(const hc_quotient *group, const hc_syndrome *by, int first, int end,
                        int unit, uint16_t *from) {
    int count = 1;
    from[0] = 0;
    for (int d = first; d < end; count *= group->modulus[d++]) {
        for (int value = group->modulus[d] - 1; value >= 0; value--) {
            int source = value - by->digit[d] + (value < by->digit[d] ? group->modulus[d] : 0);
            for (int j = 0; j < count; j++)
                from[value * count + j] = (uint16_t)(from[j] + source * count * unit);
        }
    }
    return count;
}

void hc_translation_init(hc_translation *translation, const hc_quotient *group,
                         const hc_syndrome *by) {
    hc_shuffle *shuffle = &translation->shuffle;
    translation->by = *by;
    shuffle->rotations = 0;
    for (int d = 0, stride = 1; d < group->inner_end; stride *= group->modulus[d++]) {
        int up = by->digit[d] * stride;
        if (up == 0)
            continue;
        uint64_t wrapped = 0;
        for (int below = 0; below < up; below += stride)
            wrapped |= group->zero_at[d] << below;
        shuffle->rotation[shuffle->rotations++] =
            (hc_rotation){group->full & ~wrapped, wrapped, up, group->modulus[d] * stride - up};
    }
    shuffle->width =
        list_sources(group, by, group->inner_end, group->line_end, 1, shuffle->word_from);
    shuffle->lines = list_sources(group, by, group->line_end, group->middle_end, shuffle->width,
                                  shuffle->line_from);
}

hc_syndrome hc_quotient_block(const hc_quotient *group, uint32_t block) {
    hc_syndrome syndrome = {{0}};
    for (int d = group->middle_end; block > 0; block /= group->modulus[d++])
        syndrome.digit[d] = (uint8_t)(block % group->modulus[d]);
    return syndrome;
}

uint32_t hc_translation_source(const hc_translation *translation, const hc_quotient *group,
                               const hc_syndrome *block) {
    uint32_t source = 0;
    for (int d = group->digits - 1; d >= group->middle_end; d--) {
        uint32_t modulus = group->modulus[d], value = block->digit[d],
                 by = translation->by.digit[d];
        source = source * modulus + value - by + (value < by ? modulus : 0);
    }
    return source;
}

static void combine(const hc_quotient *group, hc_block_kernel *kernel, uint64_t *set,
                    const uint64_t *other, const hc_translation *by) {
    for (uint32_t block = 0; block < group->blocks; block++, set += group->run) {
        hc_syndrome digits = hc_quotient_block(group, block);
        size_t source = hc_translation_source(by, group, &digits);
        kernel(set, set, other + source * group->run, &by->shuffle);
    }
}

void hc_quotient_strike(const hc_quotient *group, uint64_t *set, const uint64_t *ball,
                        const hc_syndrome *by) {
    hc_translation translation;
    hc_translation_init(&translation, group, by);
    combine(group, group->kernels->strike, set, ball, &translation);
}

void hc_quotient_join(const hc_quotient *group, uint64_t *set, const uint64_t *other,
                      const hc_translation *by) {
    combine(group, group->kernels->join, set, other, by);
}

void hc_quotient_fill(const hc_quotient *group, uint64_t *set) {
    for (size_t word = 0, words = group->words; word < words; word++)
        set[word] = group->full;
}

uint32_t hc_quotient_count(const hc_quotient *group, const uint64_t *set) {
    return group->kernels->count(set, group->words);
}

uint32_t hc_quotient_next(const hc_quotient *group, const uint64_t *set, uint32_t rank) {
    uint64_t wanted = UINT64_MAX << rank % group->bits;
    for (uint32_t word = rank / group->bits; word < group->words; word++, wanted = UINT64_MAX)
        if (set[word] & wanted)
            return word * group->bits + (uint32_t)__builtin_ctzll(set[word] & wanted);
    return group->order;
}
