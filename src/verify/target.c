/* The words are visited in order, by fixing one coordinate after another. The table of level i
 * tells, for each ending from coordinate i on, how many codewords have that ending and differ from
 * the fixed beginning in d places. Fixing the symbol a gives the next one:
 *
 *     next[ending][d] = table[a, ending][d] + sum over b != a of table[b, ending][d - 1].
 *
 * The first coordinates have no table, which would be too large: the list of codewords stands in.
 */
#include "verify/target.h"

#include "base/memory.h"

#include <string.h>

enum { FEWEST_ENDINGS = 1 << 15, MOST_ENDINGS = 1 << 19, MOST_BITS = 40 };

typedef struct walk {
    const hc_target *target;
    const hc_target_question *question;
    const hc_run *run;
    hc_target_coverage *coverage;
    hc_error *error;
    int n, first_table;
    uint8_t fixed[HC_MAX_LENGTH], places[HC_MAX_LENGTH]; /* an alphabet, and one more if needed */
    size_t length[HC_MAX_LENGTH + 1];                    /* of the table of each level */
    uint32_t *tables[HC_MAX_LENGTH + 1], *sums[HC_MAX_LENGTH];
    uint32_t *entries; /* each codeword's place in the first table, if its beginning agrees */
} walk;

static hc_status judge_word(walk *self, hc_word word, const uint32_t *counts) {
    hc_target_coverage *coverage = self->coverage;
    uint64_t demand = (uint64_t)hc_target_demand(self->target, word), within = 0;
    if (demand == 0)
        return HC_OK;
    int radius = 0;
    for (int d = 0; d <= self->n; d++) {
        struct hc_at_distance *at = &coverage->at[d];
        at->least = coverage->words == 0 ? counts[d] : HC_MIN(at->least, counts[d]);
        at->most = HC_MAX(at->most, counts[d]);
        at->reached += counts[d] > 0;
        within += counts[d];
        radius += within < demand;
    }
    coverage->at[radius].met++;
    if (coverage->words++ == 0 || radius > coverage->radius) {
        coverage->radius = radius;
        coverage->worst = word;
    }
    if (radius <= HC_MIN(self->target->cell.R, self->n))
        coverage->weight_met += hc_target_weight(self->target, word);
    else if (coverage->unmet++ < self->question->most_holes)
        return hc_code_add(self->question->holes, word, self->error);
    return HC_OK;
}

/* No distance is n yet, so nothing moves from one ending's counts to the next one's. */
static void fix_symbol(uint32_t *next, const uint32_t *own, const uint32_t *all, size_t length) {
    next[0] = own[0];
#pragma omp simd
    for (size_t j = 1; j < length; j++)
        next[j] = own[j] + all[j - 1] - own[j - 1];
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as a word is long. */
static hc_status visit_table(walk *self, int level, const uint32_t *table, hc_word word) {
    const hc_space *space = &self->target->cell.space;
    while (level < self->n && space->q[level] == 1)
        level++;
    if (level == self->n)
        return judge_word(self, word, table);
    size_t length = self->length[level + 1];
    uint32_t *all = memcpy(self->sums[level], table, length * sizeof *all);
    for (size_t b = 1; b < self->places[level]; b++) {
#pragma omp simd
        for (size_t j = 0; j < length; j++)
            all[j] += table[b * length + j];
    }
    for (size_t a = 0; a < space->q[level]; a++) {
        fix_symbol(self->tables[level + 1], table + a * length, all, length);
        HC_TRY(
            visit_table(self, level + 1, self->tables[level + 1], word + a * space->stride[level]));
    }
    return HC_OK;
}

static hc_status visit_beginnings(walk *self) {
    const hc_space *space = &self->target->cell.space;
    int level = self->first_table;
    for (hc_word word = 0; word < space->volume;
         word += level ? space->stride[level - 1] : space->volume) {
        if (hc_run_stopped(self->run))
            return HC_FAIL(self->error, HC_STOPPED, "stopped while verifying");
        hc_run_progress(self->run, "verifying: %.1f%%", 100 * (double)word / (double)space->volume);
        hc_word_unpack(space, word, self->fixed);
        uint32_t *table = memset(self->tables[level], 0, self->length[level] * sizeof *table);
        const uint8_t *symbols = self->question->symbols;
        for (size_t k = 0; k < self->question->size; k++, symbols += self->n) {
            uint32_t entry = self->entries[k];
            for (int i = 0; i < level; i++)
                entry += symbols[i] != self->fixed[i];
            table[entry]++;
        }
        HC_TRY(visit_table(self, level, table, word));
    }
    return HC_OK;
}

/* Returns the number of counts in all the tables and sums. */
static size_t lay_out(walk *self) {
    const hc_target_question *question = self->question;
    const uint8_t *q = self->target->cell.space.q;
    size_t n = (size_t)self->n, total = self->length[n] = n + 1;
    memcpy(self->places, q, n);
    for (size_t k = 0; k < question->size; k++)
        for (size_t i = 0; i < n; i++)
            if (q[i] > 1 && question->symbols[k * n + i] >= q[i])
                self->places[i] = (uint8_t)(q[i] + 1);
    size_t most = HC_MAX(FEWEST_ENDINGS, HC_MIN(question->size, MOST_ENDINGS)) * (n + 1);
    int level = self->n;
    for (; level > 0 && self->length[level] * self->places[level - 1] <= most; level--)
        total += self->length[level] +
                 (self->length[level - 1] = self->length[level] * self->places[level - 1]);
    self->first_table = level;
    return total;
}

hc_status hc_verify_target(const hc_target *target, const hc_target_question *question,
                           const hc_run *run, hc_target_coverage *coverage, hc_error *error) {
    const hc_space *space = &target->cell.space;
    *coverage = (hc_target_coverage){0};
    if (space->volume > UINT64_C(1) << MOST_BITS)
        return HC_FAIL(error, HC_LIMIT,
                       "counting the codewords near every word is limited to 2^%d words",
                       MOST_BITS);
    walk self = {target, question, run, coverage, error, .n = space->n};
    size_t total = lay_out(&self) + question->size;
    HC_TRY(hc_run_require_memory(run, (double)(total * sizeof(uint32_t)), "verifying", error));
    HC_FREED uint32_t *room = hc_allocate(total, sizeof *room);
    if (!room)
        return HC_FAIL_MEMORY(error);
    self.entries = room;
    uint32_t *next = room + question->size;
    for (int i = self.first_table; i <= self.n; next += self.length[i++]) {
        if (i > self.first_table) {
            self.sums[i - 1] = next;
            next += self.length[i];
        }
        self.tables[i] = next;
    }
    for (size_t k = 0; k < question->size; k++)
        for (int i = self.first_table; i < self.n; i++) {
            size_t symbol = HC_MIN(question->symbols[k * (size_t)self.n + (size_t)i], space->q[i]);
            self.entries[k] += (uint32_t)(symbol * (space->q[i] > 1 ? self.length[i + 1] : 1));
        }
    return visit_beginnings(&self);
}
