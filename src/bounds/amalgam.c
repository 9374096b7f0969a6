/* Amalgamated direct sums (Graham and Sloane): the words (u, a, v) with (u, a) in one code and
 * (a, v) in the other. That saves a coordinate and a factor of about q on the direct sum, and has
 * radius R1+R2 if both codes are normal at that coordinate. Normality is not assumed: a sum is
 * kept only once a verifier has found that it covers. */
#include "base/memory.h"
#include "base/random.h"
#include "bounds/builder.h"
#include "verify/covers.h"

#include <string.h>

enum {
    PROBES = 200,                /* random words that are tried before the verifier is */
    MOST_BINARY_WORDS = 1 << 20, /* in a sum */
    MOST_OTHER_WORDS =
        1 << 12,             /* over larger alphabets sums seldom cover, and cost more to probe */
    WORK_BUDGET = 1 << 22,   /* in words built or compared, for attempts that fail */
    WORDS_PER_WORK = 1 << 7, /* what the verifier gets through for one unit */
    WORK_PER_CODE = 1 << 10
};
static const uint64_t MOST_VOLUME = UINT64_C(1) << 36;

typedef struct amalgam_search {
    const hc_constructor *builder;
    int q;
    uint64_t work;
    hc_random random;
    uint64_t hope[HC_MAX_LENGTH + 1][HC_MAX_LENGTH + 1]; /* [n][R]: the size to expect */
} amalgam_search;

/* A sum of (n, R) and whatever makes up the rest of the cell. */
typedef struct split {
    int n, R;
    uint64_t size;
} split;

static const hc_bound *bound_at(const amalgam_search *search, int n, int R, hc_side side) {
    const hc_closure *closure = search->builder->closure;
    hc_shape shape = hc_shape_uniform(search->q, n, R);
    return hc_closure_bound(closure, hc_graph_find(&closure->graph, &shape), side, false);
}

/* The split that promises the fewest words above `tried`; its size is HC_NO_SIZE if none does. */
static split next_split(const amalgam_search *search, int n, int R, uint64_t tried) {
    split best = {.size = HC_NO_SIZE};
    uint64_t most = search->q == 2 ? MOST_BINARY_WORDS : MOST_OTHER_WORDS;
    uint64_t least = HC_MAX(tried + 1, bound_at(search, n, R, HC_LOWER)->value);
    for (int tail = 2; tail < n; tail++)
        for (int r = HC_MAX(1, R + tail - n); r < R && r < tail; r++) {
            uint64_t size = hc_size_product(search->hope[n + 1 - tail][R - r],
                                            bound_at(search, tail, r, HC_UPPER)->value) /
                            (uint64_t)search->q;
            if (size >= least && size < best.size && size <= most)
                best = (split){n + 1 - tail, R - r, size};
        }
    return best;
}

/* Nearly all good binary codes are normal, and few others are, so only binary sums are nested. */
static void set_hopes(amalgam_search *search, int length, int radius) {
    for (int n = 1; n < length; n++)
        for (int R = 0; R <= n && R < radius; R++) {
            search->hope[n][R] = bound_at(search, n, R, HC_UPPER)->value;
            if (search->q == 2)
                search->hope[n][R] = HC_MIN(search->hope[n][R], next_split(search, n, R, 0).size);
        }
}

static hc_word without_coordinate(const hc_space *space, hc_word word, int i, hc_word *symbol) {
    hc_word head = word / space->stride[i];
    *symbol = head % space->q[i];
    return head / space->q[i] * space->stride[i] + word % space->stride[i];
}

/* Joins coordinate i of a to coordinate j of b, and gives up at `most` words. */
static hc_status join(const hc_code *a, int i, const hc_code *b, int j, size_t most, hc_code *sum,
                      hc_error *error) {
    sum->size = 0;
    for (size_t u = 0; u < a->size && sum->size < most; u++) {
        hc_word shared, symbol, head = without_coordinate(&a->space, a->words[u], i, &shared);
        for (size_t v = 0; v < b->size; v++) {
            hc_word tail = without_coordinate(&b->space, b->words[v], j, &symbol);
            if (symbol == shared)
                HC_TRY(hc_code_add(sum, head * b->space.volume + shared * b->space.stride[0] + tail,
                                   error));
        }
    }
    return HC_OK;
}

/* Binary words are compared as they are, and others a symbol at a time. */
static bool within(const hc_space *space, hc_word word, hc_word other, const uint8_t *symbols,
                   int R) {
    if (space->q[0] == 2)
        return __builtin_popcountll(word ^ other) <= R;
    for (int i = space->n - 1; i >= 0 && R >= 0; word /= space->q[i--])
        R -= word % space->q[i] != symbols[i];
    return R >= 0;
}

static hc_status test_cover(amalgam_search *search, hc_code *sum, int R, bool *covers,
                            hc_error *error) {
    uint64_t work = sum->size, uncovered = 0;
    for (int probe = 0; probe < PROBES && uncovered == 0; probe++) {
        uint8_t symbols[HC_MAX_LENGTH];
        hc_word word = hc_random_below(&search->random, sum->space.volume);
        hc_word_unpack(&sum->space, word, symbols);
        size_t w = 0;
        while (w < sum->size && !within(&sum->space, sum->words[w], word, symbols, R))
            w++;
        work += w;
        uncovered = w == sum->size;
    }
    if (uncovered == 0) {
        hc_code_sort(sum);
        HC_TRY(hc_count_uncovered(sum, R, search->builder->run, &uncovered, error));
        work += sum->space.volume / WORDS_PER_WORK;
    }
    *covers = uncovered == 0;
    search->work += *covers ? 0 : work;
    return HC_OK;
}

static bool may_go_on(const amalgam_search *search) {
    return search->work < WORK_BUDGET && !hc_run_stopped(search->builder->run);
}

static hc_status try_coordinates(amalgam_search *search, const hc_construction parts[2], int R,
                                 hc_construction *best, hc_error *error) {
    const hc_code *a = &parts[0].code, *b = &parts[1].code;
    hc_construction sum = {.code.space = best->code.space};
    hc_status status = HC_OK;
    bool covers = false;
    for (int t = 0; t < HC_MAX(a->space.n, b->space.n) && !covers && may_go_on(search); t++) {
        status = join(a, t % a->space.n, b, t % b->space.n, best->code.size, &sum.code, error);
        search->work += sum.code.size >= best->code.size ? sum.code.size : 0;
        if (status == HC_OK && sum.code.size < best->code.size)
            status = test_cover(search, &sum.code, R, &covers, error);
        if (status != HC_OK)
            break;
    }
    if (covers) {
        hc_recipe_write(&sum, R, "amalgamated sum", parts, parts + 1);
        hc_construction_clear(best);
        *best = sum;
    } else {
        hc_construction_clear(&sum);
    }
    return status;
}

static hc_status improve(amalgam_search *search, int R, hc_construction *best, hc_error *error) {
    int n = best->code.space.n;
    hc_status status = HC_OK;
    for (split cut = next_split(search, n, R, 0);
         status == HC_OK && cut.size < best->code.size && may_go_on(search);
         cut = next_split(search, n, R, cut.size)) {
        hc_construction parts[2] = {0};
        search->work += WORK_PER_CODE;
        status =
            hc_build_bound(search->builder, bound_at(search, cut.n, cut.R, HC_UPPER), parts, error);
        if (status == HC_OK && search->hope[cut.n][cut.R] < parts[0].code.size)
            status = improve(search, cut.R, parts, error);
        if (status == HC_OK)
            status = hc_build_bound(search->builder,
                                    bound_at(search, n + 1 - cut.n, R - cut.R, HC_UPPER), parts + 1,
                                    error);
        if (status == HC_OK)
            status = try_coordinates(search, parts, R, best, error);
        hc_construction_clear(parts);
        hc_construction_clear(parts + 1);
    }
    return status;
}

hc_status hc_amalgamate(const hc_constructor *builder, int R, hc_construction *best,
                        hc_error *error) {
    const hc_space *space = &best->code.space;
    if (space->volume > MOST_VOLUME)
        return HC_OK;
    amalgam_search search = {.builder = builder, .q = space->q[0], .random = hc_random_from(0)};
    set_hopes(&search, space->n, R);
    hc_status status = improve(&search, R, best, error);
    /* Without the time or memory to try a sum, the code in hand stands. */
    return status == HC_STOPPED || status == HC_LIMIT ? HC_OK : status;
}
