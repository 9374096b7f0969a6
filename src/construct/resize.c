/* Moves a code to other alphabets, as rule.c describes.
 *
 * The symbols to drop are chosen one coordinate at a time, so that the expected number of words
 * that survive random choices in the remaining coordinates never rises. A dropped symbol of a
 * survivor may become anything, so survivors that agree elsewhere merge into one. */
#include "construct/apply.h"

#include "base/memory.h"
#include "base/random.h"

#include <string.h>

enum { ANY_SYMBOL = 255, MOST_WORDS_TO_MERGE = 4096 };

typedef struct narrowing {
    const hc_code *from;
    int R;
    uint8_t kept[HC_MAX_LENGTH];                   /* how many symbols stay */
    uint8_t image[HC_MAX_LENGTH][HC_MAX_ALPHABET]; /* the new symbol, or ANY_SYMBOL */
    uint8_t *dropped;                              /* by word, in the coordinates done so far */
} narrowing;

static int symbol_at(const hc_space *space, hc_word word, int i) {
    return (int)(word / space->stride[i] % space->q[i]);
}

/* For each symbol of coordinate i, in proportion, the words expected to go if it is dropped. */
static void weigh_symbols(const narrowing *job, int i, hc_uint128 gain[HC_MAX_ALPHABET]) {
    const hc_space *space = &job->from->space;
    uint64_t later[HC_MAX_LENGTH + 1] = {1}; /* the ways to drop d symbols after coordinate i */
    for (int j = i + 1; j < space->n; j++)
        for (int d = j - i; d >= 0; d--)
            later[d] = later[d] * job->kept[j] +
                       (d ? later[d - 1] * (uint64_t)(space->q[j] - job->kept[j]) : 0);
    for (size_t w = 0; w < job->from->size; w++)
        if (job->dropped[w] <= job->R)
            gain[symbol_at(space, job->from->words[w], i)] += later[job->R - job->dropped[w]];
}

static void narrow_coordinate(narrowing *job, int i) {
    const hc_space *space = &job->from->space;
    hc_uint128 gain[HC_MAX_ALPHABET] = {0};
    if (job->kept[i] < space->q[i])
        weigh_symbols(job, i, gain);
    for (int symbol = 0; symbol < space->q[i]; symbol++) {
        int rank = 0;
        for (int rival = 0; rival < space->q[i]; rival++)
            rank += gain[rival] < gain[symbol] || (gain[rival] == gain[symbol] && rival < symbol);
        job->image[i][symbol] = rank < job->kept[i] ? (uint8_t)rank : ANY_SYMBOL;
    }
    for (size_t w = 0; w < job->from->size && job->kept[i] < space->q[i]; w++)
        if (job->image[i][symbol_at(space, job->from->words[w], i)] == ANY_SYMBOL)
            job->dropped[w]++;
}

/* Makes `held` stand for `word` too, if they agree wherever both have a symbol. */
static bool merge(uint8_t *held, const uint8_t *word, size_t n) {
    for (size_t i = 0; i < n; i++)
        if (held[i] != word[i] && held[i] != ANY_SYMBOL && word[i] != ANY_SYMBOL)
            return false;
    for (size_t i = 0; i < n; i++)
        held[i] = HC_MIN(held[i], word[i]);
    return true;
}

static hc_status add_survivor(const uint8_t *word, int n, hc_code *to, hc_error *error) {
    uint8_t symbols[HC_MAX_LENGTH] = {0};
    for (int i = 0; i < n; i++)
        symbols[i] = word[i] == ANY_SYMBOL ? 0 : word[i];
    return hc_code_add(to, hc_word_pack(&to->space, symbols), error);
}

/* `held` has room for MOST_WORDS_TO_MERGE words. */
static hc_status narrow(narrowing *job, uint8_t *held, const hc_run *run, hc_code *to,
                        hc_error *error) {
    const hc_code *from = job->from;
    size_t n = (size_t)from->space.n, count = 0;
    for (int i = 0; i < from->space.n; i++) {
        HC_TRY(hc_listing_continue(run, error));
        narrow_coordinate(job, i);
    }
    for (size_t w = 0; w < from->size; w++) {
        if (job->dropped[w] > job->R)
            continue;
        uint8_t *word = held + count * n;
        hc_word_unpack(&from->space, from->words[w], word);
        for (size_t i = 0; i < n; i++)
            word[i] = job->image[i][word[i]];
        size_t partner = 0;
        while (partner < count && !merge(held + partner * n, word, n))
            partner++;
        if (from->size > MOST_WORDS_TO_MERGE)
            HC_TRY(add_survivor(word, (int)n, to, error));
        else
            count += partner == count;
    }
    for (size_t w = 0; w < count; w++)
        HC_TRY(add_survivor(held + w * n, (int)n, to, error));
    return hc_listing_sort(to, run, error);
}

static hc_status widen_coordinate(hc_code *code, int i, int old, hc_error *error) {
    const hc_space *space = &code->space;
    size_t uses[HC_MAX_ALPHABET] = {0}, size = code->size;
    for (size_t w = 0; w < size; w++)
        uses[symbol_at(space, code->words[w], i)]++;
    int rarest = 0;
    for (int symbol = 1; symbol < old; symbol++)
        if (uses[symbol] < uses[rarest])
            rarest = symbol;
    for (size_t w = 0; w < size; w++) {
        if (symbol_at(space, code->words[w], i) != rarest)
            continue;
        for (int symbol = old; symbol < space->q[i]; symbol++)
            HC_TRY(hc_code_add(code, code->words[w] + (hc_word)(symbol - rarest) * space->stride[i],
                               error));
    }
    return HC_OK;
}

hc_status hc_code_resize(const hc_code *from, int R, const hc_run *run, hc_code *to,
                         hc_error *error) {
    narrowing job = {.from = from, .R = R, .dropped = hc_allocate(from->size, 1)};
    memset(job.kept, 1, sizeof job.kept);
    for (int i = 0; i < from->space.n && i < to->space.n; i++)
        job.kept[i] = HC_MIN(from->space.q[i], to->space.q[i]);
    uint8_t *held = hc_allocate_raw(MOST_WORDS_TO_MERGE, HC_MAX_LENGTH);
    hc_status status =
        job.dropped && held ? narrow(&job, held, run, to, error) : HC_FAIL_MEMORY(error);
    free(held);
    free(job.dropped);
    for (int i = 0; i < to->space.n && status == HC_OK; i++) {
        status = hc_listing_continue(run, error);
        if (status == HC_OK && job.kept[i] < to->space.q[i])
            status = widen_coordinate(to, i, job.kept[i], error);
    }
    return status;
}
