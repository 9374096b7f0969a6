#include "search/products/factor.h"

#include "base/memory.h"

enum { WORK_PER_PATTERN = 8, MOST_TABLE_BYTES = 1 << 25 };

void hc_factor_search_init(hc_factor_search *search, const hc_cell *cell, uint64_t seed,
                           const hc_run *run) {
    *search = (hc_factor_search){.n = cell->space.n,
                                 .t = cell->space.n - cell->R,
                                 .run = run,
                                 .random = hc_random_from(seed)};
    for (unsigned set = 0; set < 1U << search->n; set++)
        if (__builtin_popcount(set) == search->t)
            search->sets[search->set_count++] = (uint16_t)set;
}

static size_t pattern_of(const uint8_t *symbols, size_t q, unsigned set) {
    size_t pattern = 0;
    for (; set; set &= set - 1)
        pattern = pattern * q + symbols[__builtin_ctz(set)];
    return pattern;
}

static bool contains(const hc_set_family *larger, const hc_set_family *smaller) {
    uint64_t outside = 0;
    for (int i = 0; i < HC_FAMILY_WORDS; i++)
        outside |= smaller->has[i] & ~larger->has[i];
    return outside == 0;
}

/* False if there is no room. */
static bool keep_if_minimal(hc_families *families, const hc_set_family *family) {
    size_t kept = 0;
    for (size_t i = 0; i < families->count; i++)
        if (contains(family, &families->minimal[i]))
            return true;
    for (size_t i = 0; i < families->count; i++)
        if (!contains(&families->minimal[i], family))
            families->minimal[kept++] = families->minimal[i];
    if (kept == HC_MOST_FAMILIES)
        return false;
    families->minimal[kept] = *family;
    families->count = kept + 1;
    return true;
}

hc_status hc_factor_families(hc_factor_search *search, const hc_code *factor, uint64_t words,
                             hc_families *families, hc_error *error) {
    size_t q = factor->space.q[0], patterns = hc_size_power((int)q, search->t);
    if (hc_size_product(patterns, search->set_count) >
        HC_MIN(MOST_TABLE_BYTES, search->run->memory / 4))
        return HC_FAIL(error, HC_LIMIT, "the factor has too many patterns");
    HC_FREED bool *shown = hc_allocate(search->set_count, patterns);
    if (!shown)
        return HC_FAIL_MEMORY(error);
    uint8_t symbols[HC_MAX_LENGTH];
    for (size_t w = 0; w < factor->size; w++) {
        hc_word_unpack(&factor->space, factor->words[w], symbols);
        for (size_t s = 0; s < search->set_count; s++)
            shown[s * patterns + pattern_of(symbols, q, search->sets[s])] = true;
    }
    search->work += (WORK_PER_PATTERN * factor->size + patterns / 16) * search->set_count;
    families->count = 0;
    for (hc_word word = 0; word < words; word++) {
        hc_set_family family = {{0}};
        hc_word_unpack(&factor->space, word, symbols);
        for (size_t s = 0; s < search->set_count; s++)
            family.has[s / 64] |=
                (uint64_t)shown[s * patterns + pattern_of(symbols, q, search->sets[s])] << s % 64;
        search->work += WORK_PER_PATTERN * search->set_count + 2 * families->count;
        if (contains(&(hc_set_family){{0}}, &family) || !keep_if_minimal(families, &family))
            return HC_FAIL(error, HC_LIMIT, "the factor is of no use");
    }
    return HC_OK;
}
