/* The group of syndromes, a product of cyclic groups, and its subsets as bitmaps.
 *
 * A syndrome has one digit for each cyclic factor. The *inner* digits pick a bit of a 64-bit word,
 * the *middle* ones a line of a block and a word of that, and the rest a block. Translating a set
 * thus takes its blocks in another order, permutes the words of each by two tables, and rotates
 * groups of bits. */
#pragma once

#include "base/run.h"
#include "search/common/syndromes/kernels.h"

#include <stdbool.h>

enum { HC_SYNDROME_DIGITS = 32 };

#define HC_MAX_SEARCHED_SYNDROMES (UINT64_C(1) << 30)

/* Unused digits are zero. */
typedef struct hc_syndrome {
    uint8_t digit[HC_SYNDROME_DIGITS];
} hc_syndrome;

bool hc_syndrome_is_among(const hc_syndrome *syndrome, const hc_syndrome *list, int count);

typedef struct hc_quotient {
    int digits, inner_end, line_end, middle_end;
    uint8_t modulus[HC_SYNDROME_DIGITS];
    uint8_t position[HC_SYNDROME_DIGITS]; /* where each of the moduli given to init went */
    uint32_t bits, run, blocks;           /* bits used in a word, words in a block, blocks */
    uint32_t order, words;
    uint64_t full;                      /* the bits used */
    uint64_t zero_at[HC_MAX_ROTATIONS]; /* the bits at which an inner digit is 0 */
    const hc_coset_kernels *kernels;
} hc_quotient;

/* The product of the moduli is at most HC_MAX_SEARCHED_SYNDROMES. */
void hc_quotient_init(hc_quotient *group, int digits, const uint8_t *moduli, hc_vector_path path);

hc_syndrome hc_quotient_add(const hc_quotient *group, const hc_syndrome *a, const hc_syndrome *b);
hc_syndrome hc_quotient_negate(const hc_quotient *group, const hc_syndrome *a);

/* The rank counts with digit 0 fastest: it is word * bits + bit. */
hc_syndrome hc_quotient_unrank(const hc_quotient *group, uint32_t rank);

/* For loops over the blocks: asks the run now and then. */
static inline bool hc_quotient_stopped(const hc_run *run, uint32_t block) {
    enum { BLOCKS_BETWEEN_STOPS = 1024 };
    return block % BLOCKS_BETWEEN_STOPS == BLOCKS_BETWEEN_STOPS - 1 && hc_run_stopped(run);
}

/* The translation by one syndrome, made ready for use on many blocks. */
typedef struct hc_translation {
    hc_syndrome by;
    hc_shuffle shuffle;
} hc_translation;

void hc_translation_init(hc_translation *translation, const hc_quotient *group,
                         const hc_syndrome *by);

/* The outer digits of a block, and the block that the translation brings to that one. */
hc_syndrome hc_quotient_block(const hc_quotient *group, uint32_t block);
uint32_t hc_translation_source(const hc_translation *translation, const hc_quotient *group,
                               const hc_syndrome *block);

/* Removes ball + by from the set. */
void hc_quotient_strike(const hc_quotient *group, uint64_t *set, const uint64_t *ball,
                        const hc_syndrome *by);

/* Adds other + by to the set, which is another bitmap. */
void hc_quotient_join(const hc_quotient *group, uint64_t *set, const uint64_t *other,
                      const hc_translation *by);

void hc_quotient_fill(const hc_quotient *group, uint64_t *set);
uint32_t hc_quotient_count(const hc_quotient *group, const uint64_t *set);

/* The least rank in the set from `rank` on, or the group's order. */
uint32_t hc_quotient_next(const hc_quotient *group, const uint64_t *set, uint32_t rank);
