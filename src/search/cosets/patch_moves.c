/* The search for a patch. A step picks an uncovered class and finds the best change of one symbol
 * that covers it, which it makes by Metropolis's rule. If it does not, the class weighs more for a
 * while. Where there are heavy words, phases of such steps alternate with phases that
 * exchange a whole centre for one of those. */
#include "search/cosets/gains.h"

#include "base/real.h"

#include <math.h>
#include <string.h>

enum { TABU_MOVES = 6, PARTNER_TRIES = 16, STEP_WORK = 100, SEEK_WORK = 30 };

typedef struct move {
    hc_centre *centre;
    int coordinate;
    uint8_t symbol;
    int64_t gain;
} move;

typedef struct choice {
    move best;
    uint64_t ties; /* 0 while there is none */
} choice;

static void consider(hc_patch *patch, choice *chosen, move candidate) {
    if (chosen->ties == 0 || candidate.gain > chosen->best.gain)
        *chosen = (choice){candidate, 1};
    else if (candidate.gain == chosen->best.gain &&
             hc_random_below(&patch->random, ++chosen->ties) == 0)
        chosen->best = candidate;
}

static hc_status make(hc_patch *patch, const move *chosen, hc_error *error) {
    return hc_patch_change(patch, chosen->centre, chosen->coordinate, chosen->symbol, error);
}

static uint32_t random_open(hc_patch *patch) {
    return patch->open[hc_random_below(&patch->random, patch->uncovered)];
}

static move best_move_of(hc_patch *patch, hc_centre *centre) {
    const hc_space *space = &patch->list.cell->space;
    hc_change_gains table;
    hc_change_gains_init(&table, patch, centre);
    choice chosen = {0};
    for (int i = 0; i < space->n; i++)
        for (uint8_t a = 0; a < space->q[i]; a++)
            if (a != centre->symbol[i])
                consider(patch, &chosen, (move){centre, i, a, table.gain[i][a] - table.loss[i]});
    return chosen.best;
}

/* A word of the class, moved towards the nearest of some other uncovered words until it
 * covers both. Where leftover words are sparse, no climb by single symbols would find that. */
static void draw_midpoint(hc_patch *patch, uint32_t class, uint8_t *symbols) {
    const hc_hole_list *list = &patch->list;
    int n = list->cell->space.n, R = list->cell->R, nearest = n + 1;
    memcpy(symbols, hc_holes_word(list, (size_t) class * patch->step), (size_t)n);
    size_t partner = 0;
    for (int try = 0; try < PARTNER_TRIES; try++) {
        uint32_t other = random_open(patch);
        size_t word = (size_t)other * patch->step + hc_random_below(&patch->random, patch->step);
        int distance = __builtin_popcountll(hc_holes_differences(list, word, symbols));
        if (other != class && distance < nearest) {
            nearest = distance;
            partner = word;
        }
    }
    const uint8_t *word = hc_holes_word(list, partner);
    for (int moves = nearest <= n ? HC_MIN(R, (nearest + 1) / 2) : 0; moves > 0;) {
        size_t i = hc_random_below(&patch->random, (uint64_t)n);
        moves -= symbols[i] != word[i];
        symbols[i] = word[i];
    }
    patch->work += PARTNER_TRIES * SEEK_WORK;
}

static hc_status add_climber(hc_patch *patch, uint32_t class, hc_error *error) {
    uint8_t symbols[HC_MAX_PLACES] = {0};
    draw_midpoint(patch, class, symbols);
    HC_TRY(hc_patch_add(patch, symbols, error));
    for (;;) {
        move best = best_move_of(patch, &patch->centre[patch->centres - 1]);
        if (best.gain <= 0)
            return HC_OK;
        HC_TRY(make(patch, &best, error));
    }
}

/* Of the first `among` centres. */
static void drop_cheapest(hc_patch *patch, size_t among) {
    choice chosen = {0};
    for (hc_centre *centre = patch->centre; centre < patch->centre + among; centre++)
        consider(patch, &chosen, (move){.centre = centre, .gain = -hc_centre_loss(patch, centre)});
    if (chosen.best.centre->column < patch->heavy.columns)
        patch->heavy.free_at[chosen.best.centre->column] = patch->moves + TABU_MOVES;
    hc_patch_drop(patch, chosen.best.centre);
}

/* A raise lasts until as many have followed as there are classes. */
static void raise_weight(hc_patch *patch, uint32_t class) {
    uint32_t *slot = &patch->raised[patch->raises % patch->classes];
    if (patch->raises++ >= patch->classes)
        patch->weight[*slot]--;
    patch->weight[ *slot = class] += 1;
}

/* The first neighbour of the centre in the class or beyond. */
static const hc_neighbour *seek(const hc_centre *centre, uint32_t class) {
    const hc_neighbour *near = centre->near;
    for (size_t span = centre->count; span > 0; span /= 2)
        near += near[span / 2].class / 2 < class ? span - span / 2 : 0;
    return near;
}

static void consider_centre(hc_patch *patch, choice *chosen, hc_centre *centre, uint32_t class) {
    const hc_neighbour *near = seek(centre, class);
    if (near->class / 2 != class)
        return;
    hc_change_gains table;
    hc_change_gains_init(&table, patch, centre);
    bool recent = centre->moved_at + TABU_MOVES >= patch->moves;
    for (; near->class / 2 == class; near++) {
        const uint8_t *word = hc_holes_word(&patch->list, near->word / 2);
        uint64_t rest = hc_holes_differences(&patch->list, near->word / 2, centre->symbol);
        for (; rest; rest &= rest - 1) {
            int i = __builtin_ctzll(rest);
            if (!recent || i != centre->moved_coordinate)
                consider(patch, chosen,
                         (move){centre, i, word[i], table.gain[i][word[i]] - table.loss[i]});
        }
    }
}

static hc_status change_symbol(hc_patch *patch, uint32_t class, hc_error *error) {
    choice chosen = {0};
    for (hc_centre *centre = patch->centre; centre < patch->centre + patch->centres; centre++)
        consider_centre(patch, &chosen, centre, class);
    patch->work += SEEK_WORK * patch->centres;
    double least = patch->tuning->patch_temperature * HC_CLASS_WEIGHT *
                   hc_log(1 - hc_random_unit(&patch->random));
    if (chosen.ties > 0 && (double)chosen.best.gain >= least)
        return make(patch, &chosen.best, error);
    raise_weight(patch, class);
    if (hc_random_unit(&patch->random) < (chosen.ties > 0 ? patch->tuning->patch_refused_jump
                                                          : patch->tuning->patch_stranded_jump)) {
        HC_TRY(add_climber(patch, class, error));
        drop_cheapest(patch, patch->centres);
    }
    return HC_OK;
}

/* Adds `sign` times the weight of every uncovered class to the gains of its columns. */
static void tally_gains(hc_patch *patch, int64_t sign) {
    const hc_heavy_words *heavy = &patch->heavy;
    for (const uint32_t *open = patch->open; open < patch->open + patch->uncovered; open++) {
        int64_t weight = sign * patch->weight[*open];
        for (uint32_t j = heavy->first[*open], end = heavy->first[*open + 1]; j < end; j++)
            heavy->gain[heavy->column[j]] += weight;
        patch->work += heavy->first[*open + 1] - heavy->first[*open];
    }
}

/* Adds the column that covers the class and the most weight. */
static hc_status add_heavy_word(hc_patch *patch, uint32_t class, hc_error *error) {
    const hc_heavy_words *heavy = &patch->heavy;
    size_t n = (size_t)patch->list.cell->space.n;
    choice chosen = {0};
    tally_gains(patch, 1);
    for (uint32_t j = heavy->first[class]; j < heavy->first[class + 1]; j++)
        if (heavy->free_at[heavy->column[j]] <= patch->moves)
            consider(
                patch, &chosen,
                (move){.coordinate = (int)heavy->column[j], .gain = heavy->gain[heavy->column[j]]});
    tally_gains(patch, -1);
    if (chosen.ties == 0)
        return add_climber(patch, class, error);
    HC_TRY(hc_patch_add(patch, heavy->symbols + (size_t)chosen.best.coordinate * n, error));
    patch->centre[patch->centres - 1].column = (uint32_t)chosen.best.coordinate;
    return HC_OK;
}

static hc_status exchange_centre(hc_patch *patch, uint32_t class, hc_error *error) {
    HC_TRY(add_heavy_word(patch, class, error));
    drop_cheapest(patch, patch->centres - 1);
    for (uint32_t j = 0; j < patch->uncovered; j++)
        raise_weight(patch, patch->open[j]);
    return HC_OK;
}

hc_status hc_patch_move(hc_patch *patch, uint64_t size, hc_error *error) {
    uint64_t wanted = size / patch->step;
    patch->moves++;
    patch->work += STEP_WORK;
    if (patch->centres > wanted)
        drop_cheapest(patch, patch->centres);
    else if (patch->uncovered == 0 || wanted == 0)
        return HC_OK;
    else if (patch->centres < wanted)
        return (patch->heavy.columns > 0 ? add_heavy_word : add_climber)(patch, random_open(patch),
                                                                         error);
    else
        return (patch->heavy.columns > 0 ? exchange_centre
                                         : change_symbol)(patch, random_open(patch), error);
    return HC_OK;
}
