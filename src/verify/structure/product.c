/* Products of alphabets. Let the *family* of a word be the sets of n - R coordinates on which it
 * agrees with some codeword. A x B covers exactly if every family of A meets every family of B. If
 * B is a covering array, its one family is everything, and A need only cover. */
#include "verify/structure.h"

#include "base/memory.h"
#include "code/decompose.h"
#include "verify/covers.h"

#include <string.h>

enum { LONGEST = 12, FAMILY_WORDS = 15, MOST_SETS = 64 * FAMILY_WORDS, MOST_FAMILIES = 1 << 12 };
static const double CYCLES_PER_LOOKUP = 12;

typedef struct family {
    uint64_t has[FAMILY_WORDS];
} family;

/* One factor, with the patterns that it shows on each set. */
typedef struct factor {
    const hc_code *code;
    int t;
    size_t sets, patterns;
    uint8_t coordinates[MOST_SETS][LONGEST];
    bool *shown;     /* [set][pattern] */
    family *minimal; /* none contains an earlier one */
    size_t count;
} factor;

static void factor_clear(factor *self) {
    free(self->shown);
    free(self->minimal);
}

static bool *entry(const factor *self, size_t set, const uint8_t *symbols) {
    size_t pattern = 0;
    for (int j = 0; j < self->t; j++)
        pattern = pattern * self->code->space.q[0] + symbols[self->coordinates[set][j]];
    return &self->shown[set * self->patterns + pattern];
}

static hc_status tabulate(factor *self, const hc_code *code, int t, const hc_run *run,
                          hc_error *error) {
    self->code = code;
    self->t = t;
    self->patterns = hc_size_power(code->space.q[0], t);
    for (unsigned set = 0; set < 1U << code->space.n; set++) {
        if (__builtin_popcount(set) != t)
            continue;
        for (int i = 0, j = 0; i < code->space.n; i++)
            if (set >> i & 1)
                self->coordinates[self->sets][j++] = (uint8_t)i;
        self->sets++;
    }
    HC_TRY(hc_run_require_memory(run, 2.0 * (double)self->sets * (double)self->patterns, "a factor",
                                 error));
    if (!(self->shown = hc_allocate(self->sets, self->patterns)))
        return HC_FAIL_MEMORY(error);
    for (size_t w = 0; w < code->size; w++) {
        uint8_t symbols[HC_MAX_LENGTH];
        hc_word_unpack(&code->space, code->words[w], symbols);
        for (size_t set = 0; set < self->sets; set++)
            *entry(self, set, symbols) = true;
    }
    return HC_OK;
}

static family family_of(const factor *self, hc_word word) {
    uint8_t symbols[HC_MAX_LENGTH];
    family own = {{0}};
    hc_word_unpack(&self->code->space, word, symbols);
    for (size_t set = 0; set < self->sets; set++)
        own.has[set / 64] |= (uint64_t)*entry(self, set, symbols) << set % 64;
    return own;
}

static bool contains(const family *larger, const family *smaller) {
    uint64_t outside = 0;
    for (int i = 0; i < FAMILY_WORDS; i++)
        outside |= smaller->has[i] & ~larger->has[i];
    return outside == 0;
}

static bool meet(const family *a, const family *b) {
    uint64_t common = 0;
    for (int i = 0; i < FAMILY_WORDS; i++)
        common |= a->has[i] & b->has[i];
    return common != 0;
}

/* HC_LIMIT if there are too many, or they take more than the budget. */
static hc_status list_families(factor *self, double budget, const hc_run *run, hc_error *error) {
    uint64_t volume = self->code->space.volume;
    double cost = CYCLES_PER_LOOKUP * (double)volume * (double)self->sets;
    if (!(self->minimal = hc_allocate_raw(MOST_FAMILIES, sizeof(family))))
        return HC_FAIL_MEMORY(error);
    for (hc_word word = 0; word < volume; word++) {
        if (self->count == MOST_FAMILIES || cost > budget)
            return HC_FAIL(error, HC_LIMIT, "a factor has too many families");
        if (word % MOST_FAMILIES == 0 && hc_run_stopped(run))
            return HC_FAIL(error, HC_STOPPED, "stopped while verifying");
        family own = family_of(self, word);
        size_t smaller = 0;
        while (smaller < self->count && !contains(&own, &self->minimal[smaller]))
            smaller++;
        cost += CYCLES_PER_LOOKUP * (double)smaller;
        if (smaller == self->count)
            self->minimal[self->count++] = own;
    }
    return HC_OK;
}

static hc_status check(const hc_code codes[2], int R, double budget, const hc_run *run,
                       bool *covers, hc_error *error) {
    HC_SCOPED(factor) a = {0};
    HC_SCOPED(factor) b = {0};
    factor *const both[] = {&a, &b};
    for (int which = 1; which >= 0; which--) {
        factor *own = both[which];
        HC_TRY(tabulate(own, &codes[which], codes[which].space.n - R, run, error));
        if (memchr(own->shown, false, own->sets * own->patterns))
            continue;
        uint64_t uncovered;
        HC_TRY(hc_count_uncovered(&codes[!which], R, run, &uncovered, error));
        *covers = uncovered == 0;
        return HC_OK;
    }
    HC_TRY(list_families(&a, budget / 2, run, error));
    HC_TRY(list_families(&b, budget / 2, run, error));
    *covers = true;
    for (size_t x = 0; x < a.count; x++)
        for (size_t y = 0; y < b.count; y++)
            *covers &= meet(&a.minimal[x], &b.minimal[y]);
    return HC_OK;
}

hc_status hc_covers_as_product(const hc_code *code, int R, double budget, const hc_run *run,
                               bool *covers, hc_error *error) {
    hc_code factors[2] = {0};
    *covers = false;
    hc_status status = code->space.n <= LONGEST ? hc_product_find(code, factors, error) : HC_OK;
    if (status == HC_OK && factors[0].size > 0)
        status = check(factors, R, budget, run, covers, error);
    hc_code_clear(&factors[0]);
    hc_code_clear(&factors[1]);
    return status;
}
