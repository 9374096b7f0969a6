#include "search/cosets/gains.h"

#include <string.h>

enum { TABLE_WORK = 100, WEIGHED_WORK = 40 /* for each word of a class that matters */ };

/* The coordinates in which a change leaves the class uncovered, but for words that it brings in. */
static uint64_t at_stake(const hc_patch *patch, const hc_centre *centre, const hc_neighbour *near,
                         const hc_neighbour *end) {
    const hc_cell *cell = patch->list.cell;
    uint64_t coordinates = (UINT64_C(1) << cell->space.n) - 1;
    for (; near < end; near++) {
        if (near->word % 2 == 0)
            continue;
        uint64_t differ = hc_holes_differences(&patch->list, near->word / 2, centre->symbol);
        uint64_t last = differ;
        for (int d = 1; d < cell->R; d++)
            last &= last - 1;
        coordinates &= last || cell->R == 0 ? ~differ : 0;
    }
    return coordinates;
}

static void weigh_class(hc_change_gains *table, const hc_patch *patch, const hc_centre *centre,
                        const hc_neighbour *near, const hc_neighbour *end) {
    const hc_hole_list *list = &patch->list;
    int64_t weight = patch->weight[near->class / 2];
    uint64_t stake = at_stake(patch, centre, near, end);
    for (uint64_t rest = near->class % 2 ? stake : 0; rest; rest &= rest - 1)
        table->loss[__builtin_ctzll(rest)] += weight;
    for (const hc_neighbour *each = near; each < end && stake; each++) {
        if (each->word % 2)
            continue;
        const uint8_t *word = hc_holes_word(list, each->word / 2);
        uint64_t rest = hc_holes_differences(list, each->word / 2, centre->symbol) & stake;
        for (const hc_neighbour *earlier = near; earlier < each && rest; earlier++)
            rest &= hc_holes_differences(list, earlier->word / 2, word);
        for (; rest; rest &= rest - 1)
            table->gain[__builtin_ctzll(rest)][word[__builtin_ctzll(rest)]] += weight;
    }
}

void hc_change_gains_init(hc_change_gains *table, hc_patch *patch, const hc_centre *centre) {
    const hc_space *space = &patch->list.cell->space;
    size_t weighed = 0;
    for (int i = 0; i < space->n; i++) {
        table->loss[i] = 0;
        memset(table->gain[i], 0, space->q[i] * sizeof table->gain[0][0]);
    }
    for (const hc_neighbour *near = centre->near; near < centre->near + centre->count; near++) {
        if (patch->covers[near->class / 2] != near->class % 2)
            continue;
        const hc_neighbour *first = near;
        while (near[1].class == first->class)
            near++;
        weigh_class(table, patch, centre, first, near + 1);
        weighed += (size_t)(near + 1 - first);
    }
    patch->work += TABLE_WORK + centre->count * 3 / 2 + WEIGHED_WORK * weighed;
}

int64_t hc_centre_loss(hc_patch *patch, const hc_centre *centre) {
    int64_t worth = 0;
    for (const uint32_t *class = centre->covered; class < centre->covered + centre->classes;
         class ++)
        worth += patch->covers[*class] == 1 ? patch->weight[*class] : 0;
    patch->work += 2 * centre->classes;
    return worth;
}
