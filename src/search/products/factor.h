/* Factors of a product A x B over q = ab symbols.
 *
 * The *family* of a word is the sets of t = n - R coordinates on which it agrees with some
 * codeword. The product covers exactly if every family of A meets every family of B, so a factor is
 * known by its minimal families. Given those of one factor, the best other one is a set cover. */
#pragma once

#include "base/random.h"
#include "base/run.h"
#include "code/code.h"

enum { HC_LONGEST_FACTOR = 10, HC_FAMILY_WORDS = 4, HC_MOST_FAMILIES = 512 };
enum { HC_MOST_SOLVED_WORDS = 2187 };

/* Bit i stands for the i-th set of t coordinates. */
typedef struct hc_set_family {
    uint64_t has[HC_FAMILY_WORDS];
} hc_set_family;

typedef struct hc_families {
    size_t count;
    hc_set_family minimal[HC_MOST_FAMILIES];
} hc_families;

/* What the factors of one cell share. */
typedef struct hc_factor_search {
    int n, t;
    size_t set_count;
    uint16_t sets[64 * HC_FAMILY_WORDS]; /* as masks of coordinates */
    const hc_run *run;
    hc_random random;
    uint64_t work;
} hc_factor_search;

void hc_factor_search_init(hc_factor_search *search, const hc_cell *cell, uint64_t seed,
                           const hc_run *run);

/* Only the first `words` words of the space are looked at, which for a linear code are one of each
 * coset. HC_LIMIT if there are too many families, or the code does not cover by itself. */
hc_status hc_factor_families(hc_factor_search *search, const hc_code *factor, uint64_t words,
                             hc_families *families, hc_error *error);

/* Fills an empty code, in a space of at most HC_MOST_SOLVED_WORDS, with the fewest words that it
 * finds to meet the other factor's families. HC_LIMIT if that takes more than `most`. */
hc_status hc_factor_solve(hc_factor_search *search, const hc_families *other, size_t most,
                          uint64_t patience, hc_code *factor, hc_error *error);
