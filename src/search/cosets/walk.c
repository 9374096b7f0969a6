#include "search/cosets/walk.h"

#include <string.h>

enum {
    PROPOSALS = HC_TABU_COSETS + 4, /* from one correlation */
    SAMPLES = 64,                   /* random leaders in one step */
    GREEDY_SAMPLES = 8,
    PLACE_WORK = 12 /* for each place of each word in an orbit */
};

static uint64_t orbit_work(const hc_union *candidate, int cosets) {
    return (uint64_t)((cosets + 2) * candidate->type->module->places) * PLACE_WORK;
}

static uint32_t leave(hc_coset_walk *walk, int but, hc_syndrome_list *cosets) {
    walk->tables->work += orbit_work(&walk->candidate, 2 * walk->candidate.cosets);
    hc_union_cosets(&walk->candidate, &walk->tables->code, but, cosets);
    return hc_coset_tables_leave(walk->tables, cosets);
}

void hc_coset_walk_measure(hc_coset_walk *walk) {
    hc_syndrome_list cosets;
    walk->candidate.left = leave(walk, -1, &cosets);
}

void hc_coset_walk_load(hc_coset_walk *walk) {
    hc_qt_span(&walk->candidate.qt, walk->candidate.type, &walk->tables->code);
    walk->candidate.holes = hc_coset_tables_dilate(walk->tables);
    hc_coset_walk_measure(walk);
}

static void list_pool(hc_coset_walk *walk) {
    const hc_module *module = walk->candidate.type->module;
    hc_tuple rows[HC_MAX_PLACES];
    uint8_t parts[HC_MAX_PLACES];
    walk->pool[0] = (hc_tuple){{0}};
    walk->pooled = 1;
    for (int r = 0,
             count = hc_qt_rows(&walk->candidate.qt, walk->candidate.type, true, rows, parts);
         r < count; r++) {
        const hc_component *part = &module->part[parts[r]];
        for (int factor = 1, before = walk->pooled; factor < part->ring.q; factor++) {
            for (int j = 0; j < before; j++) {
                walk->pool[walk->pooled] = walk->pool[j];
                hc_component_add(part, &walk->pool[walk->pooled++], &rows[r], (uint8_t)factor);
            }
        }
    }
}

bool hc_coset_walk_supercode(hc_coset_walk *walk, int cosets) {
    hc_union *candidate = &walk->candidate;
    hc_syndrome_list taken = {0};
    list_pool(walk);
    hc_qt_plain(&candidate->qt, &walk->tables->code);
    /* In listed order the pool is filled subgroup by subgroup. */
    bool shuffled = hc_random_below(&walk->tables->random, 2);
    for (int j = 0; j < walk->pooled && taken.count < cosets; j++) {
        int drawn = j + (shuffled ? (int)hc_random_below(&walk->tables->random,
                                                         (uint64_t)(walk->pooled - j))
                                  : 0);
        hc_leader leader = {walk->pool[drawn], .cosets = 1};
        walk->pool[drawn] = walk->pool[j];
        walk->pool[j] = leader.word;
        if (hc_union_add_orbit(candidate, &walk->tables->code, &leader.word, 1, &taken))
            candidate->leader[taken.count - 1] = leader;
    }
    candidate->leaders = candidate->cosets = taken.count;
    return taken.count == cosets;
}

void hc_coset_walk_code(hc_coset_walk *walk, bool whole) {
    hc_coset_tables *tables = walk->tables;
    hc_union *candidate = &walk->candidate;
    hc_syndrome_list cosets;
    hc_qt_change undo = hc_screening_mutate(&candidate->qt, tables);
    hc_coset_tables_swap(tables);
    tables->work += orbit_work(candidate, 2 * candidate->cosets + candidate->qt.constituents *
                                                                      candidate->qt.constituents);
    if (hc_qt_span(&candidate->qt, candidate->type, &tables->code) &&
        hc_union_cosets(candidate, &tables->code, -1, &cosets)) {
        uint32_t holes = hc_coset_tables_dilate(tables);
        uint32_t left = whole ? hc_coset_tables_leave(tables, &cosets) : candidate->left;
        if (whole ? left <= candidate->left : holes <= candidate->holes) {
            candidate->holes = holes;
            candidate->left = left;
            return;
        }
    }
    hc_qt_apply(&candidate->qt, undo);
    hc_coset_tables_swap(tables);
}

/* Takes the word as the leader if its orbit is as long and leaves no more. */
static void try_leader(hc_coset_walk *walk, hc_leader *leader, const hc_tuple *word,
                       hc_syndrome_list *others) {
    if (memcmp(word, &leader->word, sizeof *word) == 0)
        return;
    int first = others->count;
    int added =
        hc_union_add_orbit(&walk->candidate, &walk->tables->code, word, leader->cosets, others);
    others->count = first;
    walk->tables->work += orbit_work(&walk->candidate, leader->cosets);
    if (added != leader->cosets)
        return;
    uint32_t left =
        hc_coset_tables_try(walk->tables, others->syndrome + first, added, walk->candidate.left);
    if (left <= walk->candidate.left) {
        leader->word = *word;
        walk->candidate.left = left;
    }
}

static void sample_leaders(hc_coset_walk *walk, hc_leader *leader, hc_syndrome_list *others) {
    const hc_linear_type *type = walk->candidate.type;
    hc_random *random = &walk->tables->random;
    hc_symmetry fixer = hc_qt_element(&walk->candidate.qt, type, leader->shifts, leader->scales);
    for (int s = 0; s < SAMPLES && walk->candidate.left > 0 && !hc_run_stopped(walk->tables->run);
         s++) {
        hc_tuple word = leader->word;
        if (hc_random_chance(random, 0.5))
            hc_symmetry_draw_fixed(&type->places, fixer.image, random, word.at);
        else
            hc_symmetry_draw_cycle(&type->places, fixer.image,
                                   hc_random_int(random, type->module->places), random, word.at);
        try_leader(walk, leader, &word, others);
    }
}

static bool was_removed(const hc_coset_walk *walk, const hc_syndrome *syndrome) {
    for (uint64_t j = 0; j < HC_MIN(walk->removals, HC_TABU_COSETS); j++)
        if (memcmp(syndrome, &walk->removed[j], sizeof *syndrome) == 0)
            return true;
    return false;
}

/* Without a group, the leader gives way to the best other coset, even to a worse one. */
static void exchange_leader(hc_coset_walk *walk, hc_leader *leader, uint32_t left) {
    hc_coset_tables *tables = walk->tables;
    walk->removed[walk->removals++ % HC_TABU_COSETS] =
        hc_linear_syndrome(&tables->code, &leader->word);
    hc_gain best[PROPOSALS];
    int count = hc_coset_tables_propose(tables, left, best, PROPOSALS);
    uint32_t least = UINT32_MAX;
    for (int j = 0; j < count; j++) {
        hc_syndrome syndrome = hc_quotient_unrank(&tables->type->group, best[j].rank);
        if (was_removed(walk, &syndrome))
            continue;
        uint32_t after = left < tables->correlation.prime
                             ? left - best[j].covered
                             : hc_coset_tables_try(tables, &syndrome, 1, HC_MIN(least, left));
        if (after < least) {
            walk->candidate.left = least = after;
            leader->word = hc_linear_lift(&tables->code, &syndrome);
        }
    }
}

void hc_coset_walk_leader(hc_coset_walk *walk) {
    hc_union *candidate = &walk->candidate;
    walk->next_leader = (walk->next_leader + 1) % candidate->leaders;
    hc_leader *leader = &candidate->leader[walk->next_leader];
    hc_syndrome_list others;
    uint32_t left = leave(walk, walk->next_leader, &others);
    if (walk->pooled > 0)
        for (int j = 0; j < walk->pooled && !hc_run_stopped(walk->tables->run); j++)
            try_leader(walk, leader, &walk->pool[j], &others);
    else if (walk->tables->correlates && !hc_union_is_symmetric(candidate))
        exchange_leader(walk, leader, left);
    else
        sample_leaders(walk, leader, &others);
}

void hc_coset_walk_drop(hc_coset_walk *walk) {
    int cheapest = 0;
    uint32_t least = UINT32_MAX;
    for (int j = 0; j < walk->candidate.leaders && least > 0; j++) {
        hc_syndrome_list others;
        uint32_t left = leave(walk, j, &others);
        if (left < least) {
            least = left;
            cheapest = j;
        }
    }
    hc_union_drop(&walk->candidate, cheapest);
    walk->candidate.left = least;
}

/* A random syndrome that is left. Its coset covers at least itself, and is far from the others. */
static hc_syndrome random_left(hc_coset_tables *tables) {
    const hc_quotient *group = &tables->type->group;
    uint32_t rank = hc_quotient_next(group, tables->left,
                                     (uint32_t)hc_random_below(&tables->random, group->order));
    return hc_quotient_unrank(
        group, rank < group->order ? rank : hc_quotient_next(group, tables->left, 0));
}

/* The best of those that a correlation proposes, or else of a few that are left. */
static hc_syndrome next_coset(hc_coset_tables *tables, uint32_t left) {
    hc_gain best[GREEDY_SAMPLES];
    int proposed =
        tables->correlates ? hc_coset_tables_propose(tables, left, best, GREEDY_SAMPLES) : 0;
    if (proposed > 0 && left < tables->correlation.prime)
        return hc_quotient_unrank(&tables->type->group, best[0].rank);
    hc_syndrome chosen = random_left(tables);
    for (int s = 0; s < GREEDY_SAMPLES && !hc_run_stopped(tables->run); s++) {
        hc_syndrome syndrome = s < proposed ? hc_quotient_unrank(&tables->type->group, best[s].rank)
                                            : random_left(tables);
        uint32_t after = hc_coset_tables_try(tables, &syndrome, 1, left);
        if (after < left) {
            left = after;
            chosen = syndrome;
        }
    }
    return chosen;
}

void hc_coset_walk_add(hc_coset_walk *walk) {
    hc_coset_tables *tables = walk->tables;
    hc_union *candidate = &walk->candidate;
    hc_syndrome syndrome =
        candidate->cosets ? next_coset(tables, candidate->left) : (hc_syndrome){{0}};
    candidate->leader[candidate->leaders++] =
        (hc_leader){hc_linear_lift(&tables->code, &syndrome), .cosets = 1};
    candidate->cosets++;
    hc_quotient_strike(&tables->type->group, tables->left, tables->ball, &syndrome);
    candidate->left = hc_quotient_count(&tables->type->group, tables->left);
    tables->work += 2 * hc_coset_tables_pass(tables->type);
}
