#include "search/cosets/types.h"

#include "base/memory.h"
#include "base/real.h"
#include "code/code.h"
#include "search/cosets/ball.h"
#include "search/cosets/patch.h"
#include "search/cosets/tables.h"

#include <math.h>
#include <string.h>

enum {
    FIRST_SYNDROMES = 1 << 19, /* at most, unless the linear code has */
    FIRST_WORDS = 1 << 20,     /* this many words already */
    LISTED_WORD_BYTES = 24,    /* the list as it grows, and its sorting */
    FIXED_BYTES = 1 << 21,     /* of the searcher and its first types */
    SYNDROME_WORK = 2,         /* for each coset */
    EPISODE_DILATIONS = 20     /* about what an episode costs */
};

/* Adds a row to the part with the lowest rate. False if the code is the whole space. */
static bool grow(const hc_module *module, uint8_t *k) {
    int chosen = -1;
    double lowest = 1;
    for (int p = 0; p < module->parts; p++) {
        double rate = (k[p] + 0.5) / (module->part[p].end - module->part[p].first);
        if (rate < lowest) {
            lowest = rate;
            chosen = p;
        }
    }
    if (chosen >= 0)
        k[chosen]++;
    return chosen >= 0;
}

hc_status hc_first_type(hc_linear_type *type, const hc_module *module, const hc_run *run,
                        hc_error *error) {
    uint8_t k[HC_MAX_PARTS] = {0};
    uint64_t sphere = hc_cell_sphere_bound(&module->cell);
    while (!hc_linear_type_init(type, module, k, run->vector) ||
           (type->group.order > FIRST_SYNDROMES && type->size < FIRST_WORDS) || type->size < sphere)
        grow(module, k);
    uint64_t words = type->size * HC_MIN(type->group.order, HC_FIRST_COSETS);
    if (words > HC_MAX_CODE_SIZE)
        return HC_FAIL(error, HC_LIMIT,
                       "a first union of cosets would pass the limit of 2^28 words");
    return hc_run_require_memory(
        run, FIXED_BYTES + hc_coset_tables_bytes(type) + (double)words * LISTED_WORD_BYTES,
        "a union of cosets", error);
}

static hc_type_history *find_type(const hc_types *types, const hc_module *module,
                                  const uint8_t *k) {
    for (size_t j = 0; j < types->count; j++)
        if (types->history[j].type.module == module &&
            memcmp(types->history[j].type.k, k, HC_MAX_PARTS) == 0)
            return &types->history[j];
    return NULL;
}

hc_type_history *hc_types_above(const hc_types *types, const hc_type_history *history, int part) {
    uint8_t k[HC_MAX_PARTS];
    memcpy(k, history->type.k, sizeof k);
    k[part]++;
    return find_type(types, history->type.module, k);
}

static hc_status add_type(hc_types *types, const hc_linear_type *type, double prior,
                          hc_error *error) {
    hc_type_history *known = find_type(types, type->module, type->k);
    if (known) {
        known->prior = fmax(known->prior, prior);
        return HC_OK;
    }
    if (!hc_reserve(&types->history, &types->capacity, types->count + 1, sizeof *types->history))
        return HC_FAIL_MEMORY(error);
    types->history[types->count++] =
        (hc_type_history){.type = *type, .prior = prior, .elites.capacity = HC_ELITES};
    return HC_OK;
}

static hc_status consider(hc_types *types, const hc_module *module, const uint8_t *k, double prior,
                          const hc_run *run, hc_error *error) {
    hc_linear_type type;
    if (2 * types->count * sizeof *types->history > run->memory / 4 ||
        !hc_linear_type_init(&type, module, k, run->vector) ||
        type.size / HC_MAX_COSETS > types->history[0].type.size ||
        type.size < hc_cell_sphere_bound(&module->cell) / HC_MAX_COSETS ||
        hc_coset_tables_bytes(&type) > (double)run->memory / 2)
        return HC_OK;
    return add_type(types, &type, prior, error);
}

/* The types of even rate, and those that move a row between neighbouring parts. */
static hc_status add_module(hc_types *types, const hc_module *module, double prior,
                            const hc_run *run, hc_error *error) {
    uint8_t k[HC_MAX_PARTS] = {0};
    do {
        HC_TRY(consider(types, module, k, prior, run, error));
        for (int move = 0; move < 2 * (module->parts - 1); move++) {
            int from = move / 2 + move % 2, to = move / 2 + 1 - move % 2;
            uint8_t uneven[HC_MAX_PARTS];
            memcpy(uneven, k, sizeof k);
            if (uneven[from]-- > 0 && uneven[to]++ < module->part[to].end - module->part[to].first)
                HC_TRY(consider(types, module, uneven, prior * types->tuning->cosets_uneven_prior,
                                run, error));
        }
    } while (grow(module, k));
    return HC_OK;
}

hc_status hc_types_init(hc_types *types, const hc_cell *cell, const hc_run *run, hc_error *error) {
    types->tuning = run->tuning;
    for (hc_module_style style = 0; style < HC_MODULE_STYLES; style++) {
        hc_module *module = &types->module[style];
        if (!hc_module_init(module, cell, style))
            continue;
        if (style == HC_MODULE_FIELDS) {
            hc_linear_type first;
            HC_TRY(hc_first_type(&first, module, run, error));
            HC_TRY(add_type(types, &first, 1, error));
        }
        HC_TRY(add_module(types, module,
                          style == HC_MODULE_FIELDS ? 1 : types->tuning->cosets_ring_prior, run,
                          error));
    }
    types->shares = hc_allocate(types->count, sizeof *types->shares);
    return types->shares ? HC_OK : HC_FAIL_MEMORY(error);
}

void hc_types_clear(hc_types *types) {
    free(types->shares);
    free(types->history);
}

static double weight(const hc_types *types, const hc_type_history *history, double best) {
    if (history->elites.count == 0)
        return types->tuning->cosets_untried_weight * history->prior;
    double gap = hc_archive_best(&history->elites) / best - 1;
    return types->tuning->cosets_least_weight +
           hc_exp(-gap / (types->tuning->cosets_settled_gap +
                          types->tuning->cosets_early_gap / sqrt((double)history->episodes)));
}

/* A weight says what a type deserves in all, so its whole past counts at the present weight. */
hc_type_history *hc_types_next(hc_types *types, uint64_t goal) {
    double best = (double)goal;
    for (size_t j = 0; j < types->count; j++)
        best = fmin(best, hc_archive_best(&types->history[j].elites));
    for (size_t j = 0; j < types->count; j++) {
        const hc_linear_type *type = &types->history[j].type;
        double cosets = (double)goal / (double)type->size;
        hc_share *share = &types->shares[j];
        *share = (hc_share){0};
        if (type->size >= goal || hc_cell_sphere_bound(&type->module->cell) >= goal ||
            (j > 0 && cosets > 2 * HC_MAX_COSETS))
            continue;
        share->weight = weight(types, &types->history[j], best);
        share->cost =
            EPISODE_DILATIONS * hc_ball_passes(type) * (double)hc_coset_tables_pass(type) +
            SYNDROME_WORK * (cosets - 1) * type->group.order;
        hc_schedule_charge(share, types->history[j].spent);
    }
    int next = hc_schedule_next(types->shares, (int)types->count);
    return next < 0 ? NULL : &types->history[next];
}

double hc_union_estimate(const hc_union *candidate) {
    double size = (double)candidate->type->size;
    return size * candidate->cosets +
           hc_patch_estimate(&candidate->type->module->cell, size * candidate->left);
}

void hc_type_offer(hc_type_history *history, const hc_union *candidate) {
    uint64_t key =
        hc_mix((uint64_t)candidate->holes << 32 | candidate->left) + (uint64_t)candidate->cosets;
    int slot = hc_archive_offer(&history->elites,
                                (hc_elite){.score = hc_union_estimate(candidate), .key = key});
    if (slot >= 0)
        history->slot[slot] = *candidate;
}

void hc_types_prune(hc_types *types, uint64_t goal) {
    for (hc_type_history *history = types->history; history < types->history + types->count;
         history++)
        for (int rank = history->elites.count - 1; rank >= 0; rank--)
            if (hc_union_size(hc_type_elite(history, rank)) >= goal)
                hc_archive_remove(&history->elites, rank);
}
