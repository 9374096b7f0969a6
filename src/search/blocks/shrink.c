#include "search/blocks/shrink.h"

#include <string.h>

enum {
    TABU_MOVES = 3,        /* for how long a changed symbol stays */
    MOST_CANDIDATES = 32,  /* after which the rest of an orbit is not looked at */
    REMOVAL_SAMPLE = 48,   /* rows among which the least useful is sought */
    MOST_WEIGHT = 1 << 24, /* keeps sums of two within 32 bits */
    MOVES_PER_CHECK = 16,  /* for a stop */
    WORK_PER_MOVE = 120,
    WORK_PER_ROW = 6,
};

typedef struct move {
    size_t row;
    int coordinate, symbol;
} move;

typedef struct walk {
    hc_tally *tally;
    move recent[TABU_MOVES];
    move best;
    int64_t best_cost;
    int candidates, ties;
} walk;

/* Symbols are below 128, so adding 127 to a byte of the difference carries exactly if it is not 0.
 */
static inline int agreements(const hc_row *a, const hc_row *b) {
    const uint64_t ones = 0x0101010101010101U;
    uint64_t x[2], y[2];
    memcpy(x, a, sizeof x);
    memcpy(y, b, sizeof y);
    uint64_t differing =
        (((x[0] ^ y[0]) + 127 * ones) >> 7 & ones) + (((x[1] ^ y[1]) + 127 * ones) >> 7 & ones);
    return HC_ROW_BYTES - (int)(differing * ones >> 56);
}

static void consider(walk *state, move candidate) {
    for (int k = 0; k < TABU_MOVES; k++)
        if (state->recent[k].row == candidate.row &&
            state->recent[k].coordinate == candidate.coordinate)
            return;
    int64_t cost =
        hc_tally_change_cost(state->tally, candidate.row, candidate.coordinate, candidate.symbol);
    if (state->candidates++ == 0 || cost < state->best_cost) {
        state->best = candidate;
        state->best_cost = cost;
        state->ties = 1;
    } else if (cost == state->best_cost &&
               hc_workshop_draw(state->tally->shop, ++state->ties) == 0) {
        state->best = candidate;
    }
}

/* Considers each change of one symbol that brings a row to `wanted` agreements with the point. */
static void consider_point(walk *state, uint32_t point, int wanted) {
    const hc_block *block = &state->tally->block;
    hc_row symbols;
    unsigned face = hc_tally_symbols(state->tally, point, &symbols)->set;
    for (size_t r = 0; r < block->size; r++) {
        if (agreements(&block->rows[r], &symbols) != wanted - 1)
            continue;
        for (unsigned set = face; set; set &= set - 1) {
            int i = hc_set_first(set);
            if (block->rows[r].at[i] != symbols.at[i])
                consider(state, (move){r, i, symbols.at[i]});
        }
    }
    state->tally->shop->work += WORK_PER_ROW * block->size;
}

static uint32_t draw_open(const hc_tally *tally) {
    return tally->open[hc_random_below(&tally->shop->random, tally->open_count)];
}

static void step(walk *state, uint64_t number) {
    hc_tally *tally = state->tally;
    uint32_t orbit = draw_open(tally), point = orbit;
    state->candidates = 0;
    for (int wanted = tally->shop->t; wanted > 0 && state->candidates == 0; wanted--)
        do {
            consider_point(state, point, wanted);
            point = tally->next[point];
        } while (point != orbit && state->candidates < MOST_CANDIDATES);
    tally->shop->work += WORK_PER_MOVE;
    state->recent[number % TABU_MOVES] = (move){.coordinate = -1};
    if (state->candidates == 0)
        return;
    if (state->best_cost >= 0 && tally->counts[orbit].weight < MOST_WEIGHT)
        tally->counts[orbit].weight++;
    hc_tally_change(tally, state->best.row, state->best.coordinate, state->best.symbol);
    state->recent[number % TABU_MOVES] = state->best;
}

static bool cover_all(hc_tally *tally, const hc_shrink_limits *limits) {
    walk state = {.tally = tally};
    for (int k = 0; k < TABU_MOVES; k++)
        state.recent[k].coordinate = -1;
    uint64_t deadline = HC_MIN(limits->deadline, tally->shop->work + limits->patience);
    for (uint64_t number = 0; tally->open_count; number++) {
        if (tally->shop->work > deadline ||
            (number % MOVES_PER_CHECK == 0 && hc_workshop_halted(tally->shop)))
            break;
        step(&state, number);
    }
    return tally->open_count == 0;
}

/* Adds a row through an uncovered point, with the best symbol at each other coordinate in turn. */
static bool add_row(hc_tally *tally) {
    hc_workshop *shop = tally->shop;
    hc_row symbols, row = hc_workshop_row(shop, &tally->block.shape);
    unsigned face = hc_tally_symbols(tally, draw_open(tally), &symbols)->set;
    for (unsigned set = face; set; set &= set - 1)
        row.at[hc_set_first(set)] = symbols.at[hc_set_first(set)];
    if (hc_workshop_halted(shop) || !hc_tally_add(tally, &row))
        return false;
    size_t r = tally->block.size - 1;
    for (int i = 0; i < shop->n; i++) {
        if (face >> i & 1)
            continue;
        int best = row.at[i];
        int64_t best_cost = 0;
        for (int symbol = 0; symbol < tally->block.shape.at[i]; symbol++) {
            int64_t cost = symbol == row.at[i] ? 0 : hc_tally_change_cost(tally, r, i, symbol);
            if (cost < best_cost) {
                best = symbol;
                best_cost = cost;
            }
        }
        if (best != row.at[i])
            hc_tally_change(tally, r, i, best);
    }
    return true;
}

static void remove_row(hc_tally *tally) {
    size_t size = tally->block.size, first = hc_random_below(&tally->shop->random, size);
    size_t best = first;
    int64_t best_cost = INT64_MAX;
    for (size_t k = 0; k < HC_MIN(size, REMOVAL_SAMPLE) && best_cost > 0; k++) {
        int64_t cost = hc_tally_removal_cost(tally, (first + k) % size);
        if (cost < best_cost) {
            best = (first + k) % size;
            best_cost = cost;
        }
    }
    hc_tally_remove(tally, best);
}

bool hc_tally_shrink(hc_tally *tally, const hc_shrink_limits *limits, hc_block *found) {
    hc_workshop *shop = tally->shop;
    while (tally->open_count && tally->block.size < limits->most)
        if (shop->work > limits->deadline || !add_row(tally))
            return false;
    while (tally->block.size > limits->most) {
        if (shop->work > limits->deadline || hc_workshop_halted(shop))
            return false;
        remove_row(tally);
    }
    bool covered = false;
    while (cover_all(tally, limits)) {
        hc_block_copy(found, shop, &tally->block);
        covered = true;
        if (found->size <= limits->least || shop->work > limits->deadline ||
            hc_workshop_halted(shop))
            break;
        remove_row(tally);
    }
    return covered;
}
