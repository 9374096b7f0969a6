/* Changing coordinate i of a word from s to a loses the holes at distance R that have s there, and
 * wins those at distance R + 1 that have a. So one pass over the holes evaluates every neighbour. A
 * coordinate that has just changed is tabu for a few steps, which carries the climb past a local
 * maximum. */
#include "search/rebuild/ascent.h"

#include <string.h>

enum { LONGEST_TENURE = 3, TYPICAL_STEPS = 10 };

#define SYMBOL_WORK 1.3 /* per coordinate of a hole at distance R or R + 1 */
#define CHOICE_WORK 5.0 /* per neighbour */
#define STEP_WORK 200.0

typedef struct symbol_counts {
    int32_t at_edge[HC_MAX_LENGTH][HC_MAX_ALPHABET], outside[HC_MAX_LENGTH][HC_MAX_ALPHABET];
} symbol_counts;

static size_t count_symbols(const uint8_t *block, uint64_t lanes, size_t n,
                            int32_t (*counts)[HC_MAX_ALPHABET]) {
    size_t words = 0;
    for (; lanes; lanes &= lanes - 1, words++) {
        const uint8_t *word = block + __builtin_ctzll(lanes);
        for (size_t i = 0; i < n; i++)
            counts[i][word[i * HC_LIST_BLOCK]]++;
    }
    return words;
}

static double step_work(const hc_space *space, double holes, double bordering) {
    return STEP_WORK + space->n * (HC_LIST_MEASURE_WORK * holes + SYMBOL_WORK * bordering +
                                   CHOICE_WORK * space->q[0]);
}

static uint32_t evaluate(hc_word_list *holes, int R, const uint8_t *symbols, symbol_counts *table,
                         double *work) {
    size_t n = (size_t)holes->space->n, bordering = 0;
    size_t gain = hc_word_list_measure(holes, symbols, R);
    memset(table->at_edge, 0, n * sizeof table->at_edge[0]);
    memset(table->outside, 0, n * sizeof table->outside[0]);
    for (size_t block = 0; block < hc_word_list_blocks(holes); block++) {
        const uint8_t *words = hc_word_list_at(holes, block * HC_LIST_BLOCK);
        bordering += count_symbols(words, holes->shells[block].edge, n, table->at_edge);
        bordering += count_symbols(words, holes->shells[block].outside, n, table->outside);
    }
    *work += step_work(holes->space, (double)holes->size, (double)bordering);
    return (uint32_t)gain;
}

typedef struct move {
    int axis, symbol;
    int64_t change;
} move;

/* A tabu coordinate may change only to win more than `shortfall`. The axis is -1 for none. */
static move choose_move(const hc_space *space, const symbol_counts *table, const uint8_t *symbols,
                        const int *tabu, int64_t shortfall, hc_random *random) {
    move best = {-1, 0, INT64_MIN};
    uint64_t ties = 0;
    for (int i = 0; i < space->n; i++)
        for (int a = 0; a < space->q[i]; a++) {
            int64_t change = table->outside[i][a] - table->at_edge[i][symbols[i]];
            if (change < best.change || a == symbols[i] || (tabu[i] > 0 && change <= shortfall))
                continue;
            ties = change > best.change ? 1 : ties + 1;
            if (hc_random_below(random, ties) == 0)
                best = (move){i, a, change};
        }
    return best;
}

hc_scored_word hc_ascend(hc_word_list *holes, int R, uint8_t *symbols, int patience,
                         hc_random *random, double *work) {
    const hc_space *space = holes->space;
    symbol_counts table;
    int tabu[HC_MAX_LENGTH] = {0};
    hc_scored_word best = {0, 0};
    for (int idle = 0;;) {
        uint32_t gain = evaluate(holes, R, symbols, &table, work);
        if (gain >= best.gain)
            best = (hc_scored_word){hc_word_pack(space, symbols), gain};
        int64_t shortfall = best.gain - gain;
        move next = choose_move(space, &table, symbols, tabu, shortfall, random);
        idle = next.change > shortfall ? 0 : idle + 1;
        if (next.axis < 0 || idle > patience)
            return best;
        for (int i = 0; i < space->n; i++)
            tabu[i] -= tabu[i] > 0;
        symbols[next.axis] = (uint8_t)next.symbol;
        tabu[next.axis] = 1 + (int)hc_random_below(random, LONGEST_TENURE);
    }
}

double hc_ascent_work(const hc_cell *cell, uint64_t holes) {
    int reach = HC_MIN(cell->R, cell->space.n) + 1;
    double share = (double)hc_space_ball(&cell->space, reach) / (double)cell->space.volume;
    return TYPICAL_STEPS * step_work(&cell->space, (double)holes, share * (double)holes);
}
