#include "search/cosets/screening.h"

#include <math.h>

enum {
    DRAW_WORK = 1000, /* for each place */
    MUTATION_WORK = 300,
    HOPELESS_HASTE = 5, /* what a failure counts, far above the best overlap of the screening */
    POOL_TRIES = 8
};

bool hc_screening_is_guided(const hc_coset_tables *tables) {
    return tables->type->size <= tables->overlap.room;
}

static void draw_pool(hc_screening *screening, hc_coset_tables *tables) {
    const hc_module *module = tables->type->module;
    uint64_t most = HC_MIN(HC_MAX_SUPERCODE, tables->overlap.room / tables->type->size);
    for (int failures = 0; failures < POOL_TRIES;) {
        if (screening->pool > (uint64_t)screening->cosets &&
            hc_random_unit(&tables->random) >= tables->run->tuning->cosets_wider_supercode)
            return;
        int p = (int)hc_random_below(&tables->random, (uint64_t)module->parts);
        const hc_component *part = &module->part[p];
        if (screening->pool * (uint64_t)part->ring.q > most ||
            tables->type->k[p] + screening->outer[p] == part->end - part->first) {
            failures++;
            continue;
        }
        screening->outer[p]++;
        screening->pool *= (uint64_t)part->ring.q;
    }
}

void hc_screening_init(hc_screening *screening, hc_coset_tables *tables, int cosets, bool pooled,
                       bool scaled) {
    hc_screening plain = {.cosets = cosets, .pool = 1, .scaled = scaled, .overlap = INFINITY};
    *screening = plain;
    if (pooled && cosets > 1)
        draw_pool(screening, tables);
    if (screening->pool < (uint64_t)cosets)
        *screening = plain;
}

/* About the number of changes that hc_qt_mutate can make. */
static double neighbours(const hc_qt_code *qt, const hc_module *module) {
    double count = 0;
    for (int s = 0; s < qt->constituents; s++) {
        const hc_component *part = &module->part[qt->constituent[s].part];
        count +=
            (double)((part->end - part->first) * (part->ring.q - 1) * qt->constituent[s].degree) /
            qt->period;
    }
    return count;
}

static double descend(hc_qt_code *qt, hc_coset_tables *tables, int cosets, double record) {
    double overlap = hc_overlap_of(&tables->overlap, qt, cosets, &tables->work);
    double patience =
        tables->run->tuning->cosets_overlap_patience * neighbours(qt, tables->type->module);
    for (int failures = 0; failures < patience && overlap > 0 && !hc_run_stopped(tables->run);) {
        hc_qt_change undo = hc_qt_mutate(qt, tables->type, &tables->random);
        double after = hc_overlap_of(&tables->overlap, qt, cosets, &tables->work);
        tables->work += MUTATION_WORK;
        bool hopeless =
            overlap == INFINITY || overlap > tables->run->tuning->cosets_hopeless_overlap * record;
        failures = after < overlap ? 0 : failures + (hopeless ? HOPELESS_HASTE : 1);
        if (after <= overlap)
            overlap = after;
        else
            hc_qt_apply(qt, undo);
    }
    return overlap;
}

/* The length of a cycle of coordinates, at times multiplied by that of a rotation of factors. */
static int draw_period(hc_coset_tables *tables) {
    const hc_module *module = tables->type->module;
    hc_random *random = &tables->random;
    int n = module->cell.space.n, alike = 1;
    if (n == 1 || hc_random_unit(random) < tables->run->tuning->cosets_plain_share)
        return 1;
    for (int f = 1; f < module->factors[0]; f++)
        alike += module->part_of[module->place[0][f]] == module->part_of[module->place[0][f - 1]];
    int period = 2 + (int)hc_random_below(random, (uint64_t)n - 1);
    return hc_random_below(random, 2)
               ? period
               : period * (1 + (int)hc_random_below(random, (uint64_t)alike));
}

void hc_screening_try(hc_screening *screening, hc_coset_tables *tables) {
    const hc_module *module = tables->type->module;
    int period = draw_period(tables);
    tables->work += DRAW_WORK * (uint64_t)module->places;
    hc_qt_code qt;
    if (!hc_qt_draw(&qt, tables->type, screening->outer, period, screening->scaled,
                    &tables->random))
        return;
    double overlap = hc_screening_is_guided(tables)
                         ? descend(&qt, tables, screening->cosets, screening->overlap)
                         : 0;
    if (overlap < screening->overlap && hc_qt_span(&qt, tables->type, &tables->code)) {
        screening->overlap = overlap;
        screening->qt = qt;
    }
}

hc_qt_change hc_screening_mutate(hc_qt_code *qt, hc_coset_tables *tables) {
    if (!hc_screening_is_guided(tables))
        return hc_qt_mutate(qt, tables->type, &tables->random);
    double enough = hc_overlap_of(&tables->overlap, qt, 1, &tables->work) *
                    (1 + tables->run->tuning->cosets_change_excess);
    double least = INFINITY;
    hc_qt_change best = {0};
    for (int try = 0;
         try == 0 || (try < tables->run->tuning->cosets_change_tries && least > enough); try++) {
        hc_qt_change undo = hc_qt_mutate(qt, tables->type, &tables->random);
        double overlap = hc_overlap_of(&tables->overlap, qt, 1, &tables->work);
        hc_qt_change made = hc_qt_apply(qt, undo);
        if (try == 0 || overlap < least) {
            least = overlap;
            best = made;
        }
    }
    return hc_qt_apply(qt, best);
}
