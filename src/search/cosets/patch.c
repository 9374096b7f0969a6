#include "search/cosets/patch.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* The share of a word's freedom, ln(volume), that the search turns into coverage. */
static const double FREEDOM_USED = 0.6;
/* Patches seldom cover a word more often than this. */
static const double DENSEST_PATCH = 4;

enum { TABU_MOVES = 3, BISECTIONS = 24 };

static double ball_share(const hc_cell *cell, int radius) {
    return (double)hc_space_ball(&cell->space, radius) / (double)cell->space.volume;
}

double hc_patch_bytes(const hc_cell *cell, double words) {
    double neighbours = DENSEST_PATCH * ball_share(cell, cell->R + 1) / ball_share(cell, cell->R);
    return hc_leftover_bytes(cell, words) + words * (4 * sizeof(uint32_t) + sizeof(hc_centre) +
                                                     2 * neighbours * sizeof(hc_neighbour));
}

/* P random words cover all with probability (1 - e^(-P share))^words. A patch can be expected where
 * that is the inverse of the number of patches that the search effectively tries. */
double hc_patch_estimate(const hc_cell *cell, double words) {
    double share = ball_share(cell, cell->R), low = 0, high = log(words + 1);
    double freedom = FREEDOM_USED * log((double)cell->space.volume);
    for (int round = 0; round < BISECTIONS; round++) {
        double middle = (low + high) / 2, size = exp(middle);
        *(size * freedom < -words * log(-expm1(-size * share)) ? &low : &high) = middle;
    }
    return fmin(words, exp(high));
}

static void set_level(hc_patch *patch, int level) {
    patch->level = level;
    patch->step = patch->list.step[level];
    patch->uncovered = patch->classes = patch->list.words / patch->step;
    for (uint32_t class = 0; class < patch->classes; class ++) {
        patch->covers[class] = 0;
        patch->weight[class] = (uint32_t)16;
        patch->open[class] = patch->open_at[class] = class;
    }
    patch->work += 2 * (uint64_t)patch->classes;
}

hc_status hc_patch_init(hc_patch *patch, const hc_linear *code, const uint64_t *left, uint64_t step,
                        uint64_t seed, hc_error *error) {
    *patch = (hc_patch){.random = hc_random_from(seed)};
    HC_TRY(hc_leftover_init(&patch->list, code, left, &patch->random, error));
    size_t words = patch->list.words;
    patch->covers = hc_allocate_raw(4 * words, sizeof(uint32_t));
    patch->within = hc_allocate(2 * patch->list.plane_words, sizeof(uint64_t));
    if (!patch->covers || !patch->within)
        return HC_FAIL_MEMORY(error);
    patch->weight = patch->covers + words;
    patch->open = patch->weight + words;
    patch->open_at = patch->open + words;
    patch->beside = patch->within + patch->list.plane_words;
    patch->work = words * 10 * (size_t)patch->list.cell->space.n;
    int level = patch->list.levels - 1;
    while (level > 0 && patch->list.step[level] > step)
        level--;
    set_level(patch, level);
    return HC_OK;
}

void hc_patch_clear(hc_patch *patch) {
    for (size_t c = 0; c < patch->centres; c++)
        free(patch->centre[c].near);
    free(patch->centre);
    free(patch->covers);
    free(patch->within);
    hc_leftover_clear(&patch->list);
    *patch = (hc_patch){0};
}

/* Lists the neighbours of the centre, and counts it on the classes that it covers. */
static hc_status enter(hc_patch *patch, hc_centre *centre, hc_error *error) {
    const hc_leftover *list = &patch->list;
    hc_leftover_within(list, centre->symbol, list->cell->R, patch->within);
    hc_leftover_within(list, centre->symbol, list->cell->R + 1, patch->beside);
    size_t most = list->kernels->count(patch->beside, list->plane_words), count = 0, first = 0;
    if (!hc_reserve(&centre->near, &centre->capacity, most + 1, sizeof *centre->near))
        return HC_FAIL_MEMORY(error);
    hc_neighbour *near = centre->near;
    for (uint32_t at = 0; at < list->plane_words; at++) {
        for (uint64_t bits = patch->beside[at]; bits; bits &= bits - 1) {
            uint32_t bit = (uint32_t)__builtin_ctzll(bits), word = at * 64 + bit;
            near[count] =
                (hc_neighbour){word / patch->step * 2, word * 2 + (patch->within[at] >> bit & 1)};
            count += word < list->words;
        }
    }
    near[count] = (hc_neighbour){UINT32_MAX, UINT32_MAX};
    centre->count = count;
    for (size_t j = 0; j < count; j++) {
        uint32_t class = near[j].class / 2;
        if (!(near[j].word & ~near[j].class & 1))
            continue;
        for (first = j; first > 0 && near[first - 1].class / 2 == class;)
            first--;
        for (; near[first].class / 2 == class; first++)
            near[first].class |= 1;
        if (patch->covers[class]++ == 0) {
            uint32_t last = patch->open[--patch->uncovered];
            patch->open_at[patch->open[patch->open_at[class]] = last] = patch->open_at[class];
        }
    }
    patch->work += 100 + list->plane_words * (size_t)(4 + list->cell->space.n / 2) + 8 * count;
    return HC_OK;
}

static void leave(hc_patch *patch, const hc_centre *centre) {
    uint32_t previous = 0;
    for (const hc_neighbour *near = centre->near; near < centre->near + centre->count; near++) {
        uint32_t class = near->class / 2;
        if (near->class & 1 && near->class != previous && --patch->covers[class] == 0)
            patch->open[patch->open_at[class] = patch->uncovered++] = class;
        previous = near->class;
    }
    patch->work += 2 * centre->count;
}

/* Setting coordinate i of a centre to another symbol a gains gain[i][a] - loss[i] in weight. */
typedef struct prices {
    int64_t loss[HC_MAX_LENGTH], gain[HC_MAX_LENGTH][HC_MAX_ALPHABET];
} prices;

static uint64_t differences(const hc_patch *patch, const hc_centre *centre, uint32_t word) {
    return patch->list.kernels->differences(hc_leftover_word(&patch->list, word), centre->symbol,
                                            patch->list.cell->space.n);
}

/* Prices one class that no other centre covers, whose words are `near` up to `end`. */
static void price_class(const hc_patch *patch, const hc_centre *centre, const hc_neighbour *near,
                        const hc_neighbour *end, prices *table) {
    const hc_cell *cell = patch->list.cell;
    int64_t weight = patch->weight[near->class / 2];
    uint64_t at_stake = (UINT64_C(1) << cell->space.n) - 1; /* where a move leaves it uncovered */
    if (near->class & 1) {
        for (const hc_neighbour *each = near; each < end; each++) {
            if (!(each->word & 1))
                continue;
            uint64_t differ = differences(patch, centre, each->word / 2), rest = differ;
            for (int d = 1; d < cell->R; d++)
                rest &= rest - 1;
            at_stake &= rest || cell->R == 0 ? ~differ : 0;
        }
        for (uint64_t rest = at_stake; rest; rest &= rest - 1)
            table->loss[__builtin_ctzll(rest)] += weight;
    }
    for (const hc_neighbour *each = near; each < end && at_stake; each++) {
        if (each->word & 1)
            continue;
        const uint8_t *word = hc_leftover_word(&patch->list, each->word / 2);
        uint64_t rest = differences(patch, centre, each->word / 2) & at_stake;
        for (const hc_neighbour *earlier = near; earlier < each; earlier++)
            rest &= patch->list.kernels->differences(
                word, hc_leftover_word(&patch->list, earlier->word / 2), cell->space.n);
        for (; rest; rest &= rest - 1)
            table->gain[__builtin_ctzll(rest)][word[__builtin_ctzll(rest)]] += weight;
    }
}

static void price(hc_patch *patch, const hc_centre *centre, prices *table) {
    size_t n = (size_t)patch->list.cell->space.n, priced = 0;
    memset(table->loss, 0, n * sizeof table->loss[0]);
    memset(table->gain, 0, n * sizeof table->gain[0]);
    for (const hc_neighbour *near = centre->near; near < centre->near + centre->count; near++) {
        if (patch->covers[near->class / 2] != (near->class & 1))
            continue;
        const hc_neighbour *first = near;
        while (near[1].class == first->class)
            near++;
        price_class(patch, centre, first, near + 1, table);
        priced += (size_t)(near + 1 - first);
    }
    patch->work += 100 + centre->count + 30 * priced;
}

typedef struct move {
    hc_centre *centre;
    int coordinate;
    uint8_t symbol;
    int64_t gain;
    uint64_t ties;
} move;

static void consider(hc_patch *patch, move *best, move candidate) {
    if (!best->centre || candidate.gain > best->gain) {
        *best = candidate;
        best->ties = 1;
    } else if (candidate.gain == best->gain && hc_random_below(&patch->random, ++best->ties) == 0) {
        candidate.ties = best->ties;
        *best = candidate;
    }
}

static hc_status make(hc_patch *patch, const move *chosen, hc_error *error) {
    leave(patch, chosen->centre);
    chosen->centre->symbol[chosen->coordinate] = chosen->symbol;
    chosen->centre->moved_at = patch->moves;
    chosen->centre->moved_coordinate = chosen->coordinate;
    return enter(patch, chosen->centre, error);
}

static hc_status append(hc_patch *patch, const uint8_t *symbols, hc_error *error) {
    if (!hc_reserve(&patch->centre, &patch->capacity, patch->centres + 1, sizeof *patch->centre))
        return HC_FAIL_MEMORY(error);
    hc_centre *centre = &patch->centre[patch->centres++];
    *centre = (hc_centre){.moved_coordinate = -1};
    memcpy(centre->symbol, symbols, (size_t)patch->list.cell->space.n);
    return enter(patch, centre, error);
}

static uint32_t random_open(hc_patch *patch) {
    return patch->open[hc_random_below(&patch->random, patch->uncovered)];
}

static move best_move_of(hc_patch *patch, hc_centre *centre) {
    const hc_space *space = &patch->list.cell->space;
    prices table;
    price(patch, centre, &table);
    move best = {0};
    for (int i = 0; i < space->n; i++)
        for (uint8_t a = 0; a < space->q[i]; a++)
            if (a != centre->symbol[i])
                consider(patch, &best, (move){centre, i, a, table.gain[i][a] - table.loss[i], 0});
    return best;
}

/* A new centre starts on an uncovered word, and climbs. */
static hc_status add_centre(hc_patch *patch, hc_error *error) {
    HC_TRY(append(patch, hc_leftover_word(&patch->list, random_open(patch) * patch->step), error));
    for (;;) {
        move best = best_move_of(patch, &patch->centre[patch->centres - 1]);
        if (best.gain <= 0)
            return HC_OK;
        HC_TRY(make(patch, &best, error));
    }
}

static void drop_centre(hc_patch *patch) {
    move best = {0};
    for (hc_centre *centre = patch->centre; centre < patch->centre + patch->centres; centre++) {
        int64_t loss = 0;
        for (const hc_neighbour *near = centre->near; near < centre->near + centre->count; near++)
            if (near->class & 1 && near[1].class != near->class &&
                patch->covers[near->class / 2] == 1)
                loss += patch->weight[near->class / 2];
        consider(patch, &best, (move){.centre = centre, .gain = -loss});
        patch->work += 2 * centre->count;
    }
    leave(patch, best.centre);
    free(best.centre->near);
    *best.centre = patch->centre[--patch->centres];
}

/* The first neighbour of the centre in the class or beyond. */
static const hc_neighbour *seek(const hc_centre *centre, uint32_t class) {
    const hc_neighbour *near = centre->near;
    for (size_t span = centre->count; span > 0; span /= 2)
        near += near[span / 2].class / 2 < class ? span - span / 2 : 0;
    return near;
}

static hc_status repair(hc_patch *patch, hc_error *error) {
    uint32_t class = random_open(patch);
    move best = {0};
    for (hc_centre *centre = patch->centre; centre < patch->centre + patch->centres; centre++) {
        const hc_neighbour *near = seek(centre, class);
        if (near->class / 2 != class)
            continue;
        prices table;
        price(patch, centre, &table);
        bool recent = centre->moved_at + (uint64_t)TABU_MOVES >= patch->moves;
        for (; near->class / 2 == class; near++) {
            const uint8_t *word = hc_leftover_word(&patch->list, near->word / 2);
            for (uint64_t rest = differences(patch, centre, near->word / 2); rest;
                 rest &= rest - 1) {
                int i = __builtin_ctzll(rest);
                if (!recent || i != centre->moved_coordinate)
                    consider(patch, &best,
                             (move){centre, i, word[i], table.gain[i][word[i]] - table.loss[i], 0});
            }
        }
    }
    patch->work += 100 + 30 * patch->centres;
    if (best.centre && best.gain >= -0)
        return make(patch, &best, error);
    patch->weight[class] += (uint32_t)4;
    return HC_OK;
}

hc_status hc_patch_move(hc_patch *patch, uint64_t size, hc_error *error) {
    patch->moves++;
    if (patch->centres > size / patch->step) {
        drop_centre(patch);
        return HC_OK;
    }
    if (patch->uncovered == 0)
        return HC_OK;
    return patch->centres < size / patch->step ? add_centre(patch, error) : repair(patch, error);
}

hc_status hc_patch_descend(hc_patch *patch, const hc_frame *frame, hc_error *error) {
    uint32_t coarse = patch->step;
    set_level(patch, patch->level - 1);
    for (size_t c = 0, before = patch->centres; c < before; c++) {
        HC_TRY(enter(patch, &patch->centre[c], error));
        hc_tuple centre = hc_frame_tuple(frame, patch->centre[c].symbol);
        for (uint32_t j = patch->step; j < coarse; j += patch->step) {
            hc_tuple word = centre;
            uint8_t symbols[HC_MAX_LENGTH];
            hc_frame_add(frame, &word, &patch->list.chain[j]);
            hc_frame_symbols(frame, &word, symbols);
            HC_TRY(append(patch, symbols, error));
        }
    }
    return HC_OK;
}
