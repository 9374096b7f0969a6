/* Families of sets of coordinates, closed under taking subsets. A set is a bit mask.
 *
 * The sets on which a block fails form such a family, and those of two blocks on disjoint symbols
 * combine to the family of all unions of one set from each. */
#ifndef HC_SEARCH_BLOCKS_FAMILY_H
#define HC_SEARCH_BLOCKS_FAMILY_H

#include <stdbool.h>
#include <stdint.h>

enum {
    HC_FAMILY_LENGTH = 12,  /* the most coordinates */
    HC_FAMILY_BORDER = 924, /* the most sets of which none contains another (Sperner) */
};

typedef struct hc_family {
    uint64_t bits[(1 << HC_FAMILY_LENGTH) / 64];
} hc_family;

typedef struct hc_family_border {
    int count;
    uint16_t sets[HC_FAMILY_BORDER];
} hc_family_border;

static inline bool hc_family_has(const hc_family *family, unsigned set) {
    return family->bits[set / 64] >> set % 64 & 1;
}

static inline void hc_family_put(hc_family *family, unsigned set) {
    family->bits[set / 64] |= UINT64_C(1) << set % 64;
}

static inline void hc_family_toggle(hc_family *family, unsigned set) {
    family->bits[set / 64] ^= UINT64_C(1) << set % 64;
}

static inline int hc_set_size(unsigned set) {
    set -= set >> 1 & 0x5555;
    set = (set & 0x3333) + (set >> 2 & 0x3333);
    return (int)((set * 0x1111) >> 12 & 15);
}

static inline int hc_set_first(unsigned set) {
    return __builtin_ctz(set);
}

/* The set with each coordinate i moved to to[i]. */
unsigned hc_set_image(unsigned set, const uint8_t *to);

/* All sets of at most `size` coordinates. */
hc_family hc_family_up_to(int n, int size);

/* All unions of a member of each. It is quicker with the smaller family second. */
hc_family hc_family_unions(int n, const hc_family *a, const hc_family *b);

/* The sets whose complement is not a member: where a block may fail beside blocks that, together,
 * fail on `family`. */
hc_family hc_family_dual(int n, const hc_family *family);

bool hc_family_within(const hc_family *family, const hc_family *other);

/* Whether all proper subsets of the set are members. */
bool hc_family_has_below(const hc_family *family, unsigned set);

/* The largest members, and the smallest sets that are not members. */
void hc_family_largest(int n, const hc_family *family, hc_family_border *border);
void hc_family_missing(int n, const hc_family *family, hc_family_border *border);

/* The largest size of which all sets are members. */
int hc_family_rank(int n, const hc_family *family);

/* The number of members of each size from 0 to n. */
void hc_family_census(int n, const hc_family *family, uint16_t counts[HC_FAMILY_LENGTH + 1]);

#endif
