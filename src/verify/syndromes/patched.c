/* A list of words as whole cosets and a rest. A word is uncovered exactly if its syndrome is
 * uncovered by the cosets and it is far from every word of the rest. */
#include "verify/syndromes.h"

#include "base/memory.h"
#include "verify/syndromes/reach.h"
#include "verify/syndromes/translations.h"

#include <string.h>

enum { BATCH = 64, WORDS_BETWEEN_POLLS = 1 << 10 };
/* In cycles: to make a word, and to compare one symbol of it with that of one codeword. */
static const double WORD_COST = 150, SYMBOL_COST = 0.1;
/* A smaller group that leaves no rest goes first if it takes at most this share of the budget. */
static const double EXACT_SHARE = 0.2;

typedef struct patched {
    const hc_question *question;
    const hc_run *run;
    hc_coset_code core;
    hc_code rest;
    hc_span group;
    hc_reach reach;
    uint8_t *batches; /* the rest's symbols: by batch, by coordinate, by word */
    double budget;
} patched;

static hc_status over_budget(hc_error *error) {
    return HC_FAIL(error, HC_UNAVAILABLE,
                   "too few translations fix the code to verify it on at most 2^33 syndromes, in "
                   "the memory allowed");
}

/* The last batch is filled up with repeats. */
static hc_status make_batches(patched *self, hc_error *error) {
    size_t n = (size_t)self->rest.space.n, size = self->rest.size;
    size_t padded = (size + BATCH - 1) / BATCH * BATCH;
    self->batches = hc_allocate_raw(padded, n);
    if (!self->batches)
        return HC_FAIL_MEMORY(error);
    for (size_t c = 0; c < padded; c++) {
        uint8_t symbols[HC_MAX_LENGTH];
        hc_word_unpack(&self->rest.space, self->rest.words[c % size], symbols);
        for (size_t i = 0; i < n; i++)
            self->batches[(c / BATCH * n + i) * BATCH + c % BATCH] = symbols[i];
    }
    return HC_OK;
}

static bool near_rest(const patched *self, const uint8_t *symbols, int radius) {
    const uint8_t *column = self->batches;
    for (size_t first = 0; first < self->rest.size; first += BATCH) {
        uint8_t agreements[BATCH] = {0}, most = 0;
        for (int i = 0; i < self->rest.space.n; i++, column += BATCH)
            for (size_t c = 0; c < BATCH; c++)
                agreements[c] = (uint8_t)(agreements[c] + (column[c] == symbols[i]));
        for (size_t c = 0; c < BATCH; c++)
            most = HC_MAX(most, agreements[c]);
        if (self->rest.space.n - most <= radius)
            return true;
    }
    return false;
}

/* Counts the holes at the reach's radius, but no more than `enough`, and lists `listed`. */
static hc_status find_holes(patched *self, uint64_t enough, size_t listed, uint64_t *count,
                            hc_code *holes, hc_error *error) {
    double cost = WORD_COST + SYMBOL_COST * (double)self->rest.size * self->rest.space.n;
    double words = (double)(self->reach.total - self->reach.covered) * hc_span_size(&self->group);
    if (enough == UINT64_MAX && words * cost > self->budget)
        return over_budget(error);
    uint8_t digits[HC_MAX_LENGTH], symbols[HC_MAX_LENGTH], counter[HC_MAX_RANK] = {0};
    uint64_t cursor = 0, visited = 0;
    while (*count < enough && hc_reach_next_hole(&self->reach, &cursor, digits)) {
        do {
            if (++visited % WORDS_BETWEEN_POLLS == 0) {
                if (hc_run_stopped(self->run))
                    return HC_FAIL(error, HC_STOPPED, "stopped while verifying");
                hc_run_progress(self->run, "verifying the words that the cosets leave: %.0f%%",
                                100 * (double)visited / words);
            }
            hc_addition_join(&self->core.addition, digits, symbols);
            if (!near_rest(self, symbols, self->reach.radius) && ++*count <= listed)
                HC_TRY(hc_code_add(holes, hc_word_pack(&holes->space, symbols), error));
        } while (*count < enough && hc_span_step(&self->group, counter, digits));
    }
    return HC_OK;
}

/* The number of holes at the reach's radius. With a rest, it is exact only at the radius asked
 * about, and elsewhere only tells whether there are any. */
static hc_status count_holes(patched *self, hc_coverage *coverage, uint64_t *count,
                             hc_error *error) {
    bool asked = self->reach.radius == self->question->R;
    size_t listed = asked ? self->question->most_holes : 0;
    uint64_t enough = self->rest.size == 0 ? listed : asked ? UINT64_MAX : 1;
    *count = 0;
    HC_TRY(find_holes(self, enough, listed, count, &coverage->holes, error));
    if (self->rest.size == 0)
        *count = (self->reach.total - self->reach.covered) *
                 (coverage->holes.space.volume / self->reach.total);
    if (asked)
        coverage->uncovered = *count;
    return HC_OK;
}

static hc_status reach_out(patched *self, hc_detail detail, hc_coverage *coverage,
                           hc_error *error) {
    self->budget -= hc_reach_cost(&self->core, self->run);
    if (!(self->budget >= 0))
        return over_budget(error);
    HC_TRY(hc_span_dual(&self->core.checks, &self->group, self->run, error));
    HC_TRY(make_batches(self, error));
    HC_TRY(hc_reach_init(&self->reach, &self->core, self->run, error));
    coverage->counted = self->rest.size == 0 && detail != HC_DETAIL_UNCOVERED;
    for (uint64_t left = self->rest.space.volume;;) {
        uint64_t before = left;
        coverage->radius = self->reach.radius;
        HC_TRY(count_holes(self, coverage, &left, error));
        coverage->counts[coverage->radius] = coverage->counted ? before - left : 0;
        if (left == 0 || (detail == HC_DETAIL_UNCOVERED && coverage->radius == self->question->R))
            return HC_OK;
        HC_TRY(hc_reach_grow(&self->reach, self->run, error));
    }
}

static hc_status verify_level(const hc_translations *found, int level, hc_detail detail,
                              patched *self, hc_coverage *coverage, hc_error *error) {
    hc_code_init(&self->rest, &found->code->space);
    hc_status status =
        hc_translations_split(found, level, self->run, &self->core, &self->rest, error);
    if (status == HC_OK)
        status = reach_out(self, detail, coverage, error);
    hc_code_sort(&coverage->holes);
    hc_reach_clear(&self->reach);
    hc_span_clear(&self->group);
    hc_coset_code_clear(&self->core);
    hc_code_clear(&self->rest);
    free(self->batches);
    self->batches = NULL;
    return status;
}

/* Whether the level keeps more words in whole cosets than the one above it. */
static bool gains_words(const hc_translations *found, int level) {
    return level == found->length || memchr(found->depth, level, found->code->size);
}

hc_status hc_verify_by_syndromes(const hc_code *code, const hc_question *question, hc_detail detail,
                                 double budget, const hc_run *run, hc_coverage *coverage,
                                 hc_error *error) {
    hc_translations found;
    hc_status status = hc_translations_find(&found, code, detail == HC_DETAIL_COUNTS, run, error);
    if (status == HC_OK)
        status = over_budget(error);
    patched self = {.question = question, .run = run, .budget = EXACT_SHARE * budget};
    int exact = found.length;
    for (size_t i = 0; i < code->size && status == HC_UNAVAILABLE; i++)
        exact = HC_MIN(exact, found.depth[i]);
    if (status == HC_UNAVAILABLE && exact > 0 && exact < found.length)
        status = verify_level(&found, exact, detail, &self, coverage, error);
    self.budget = budget;
    for (int level = found.length; level >= 0 && status == HC_UNAVAILABLE; level--)
        if (gains_words(&found, level))
            status = verify_level(&found, level, detail, &self, coverage, error);
    if (status == HC_UNAVAILABLE)
        *coverage = (hc_coverage){.holes = coverage->holes};
    free(found.depth);
    return status;
}
