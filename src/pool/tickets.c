#include "pool/tickets.h"

#include "bounds/build.h"
#include "bounds/known.h"
#include "search/portfolio/search.h"

#include <math.h>

/* The coordinates of the cell are the triples, then the doubles. */
static hc_status find_cell(const hc_pool *pool, int misses, hc_cell *cell, hc_error *error) {
    uint8_t q[HC_POOL_MOST_MATCHES];
    int n = pool->with_count[3] + pool->with_count[2];
    for (int i = 0; i < n; i++)
        q[i] = i < pool->with_count[3] ? 3 : 2;
    cell->R = misses;
    return hc_space_init(&cell->space, n, q, error);
}

static hc_word ticket_of(const hc_pool *pool, const uint8_t *symbols) {
    uint8_t signs[HC_POOL_MOST_MATCHES];
    int next[HC_POOL_SIGNS + 1] = {[2] = pool->with_count[3]};
    for (int i = 0; i < pool->signs.n; i++) {
        const hc_pick *pick = &pool->picks[i];
        signs[i] = pick->signs[pick->count > 1 ? symbols[next[pick->count]++] : 0];
    }
    return hc_word_pack(&pool->signs, signs);
}

static hc_status add_tickets(const hc_pool *pool, const hc_code *code, hc_code *tickets,
                             hc_error *error) {
    for (size_t k = 0; k < code->size; k++) {
        uint8_t symbols[HC_MAX_LENGTH];
        hc_word_unpack(&code->space, code->words[k], symbols);
        HC_TRY(hc_code_add(tickets, ticket_of(pool, symbols), error));
    }
    hc_code_sort(tickets);
    return HC_OK;
}

/* Replaces the code by a smaller one, if a search can run and finds one. */
static hc_status shrink(hc_code *code, const hc_cell *cell, const hc_pool_order *order,
                        size_t least, const hc_run *run, hc_error *error) {
    hc_search_plan plan = {.task = {.cell = *cell,
                                    .start = code,
                                    .target = order->enough < least ? 0 : order->enough,
                                    .seed = order->seed,
                                    .run = *run},
                           .floor = least};
    plan.task.run.deadline = fmin(run->deadline, hc_clock() + order->seconds);
    if (code->size <= HC_MAX(least, order->enough) || hc_search_assess(&plan, error) != HC_OK)
        return HC_OK;
    hc_search_report report;
    hc_status status = hc_search_run(&plan, &report, error);
    const hc_code *found = &report.cover.code;
    if (status == HC_OK && found->size > 0 && found->size < code->size)
        status = hc_code_copy(code, found, error);
    hc_search_report_clear(&report);
    return status;
}

static hc_status find_tickets(const hc_pool *pool, const hc_pool_order *order, const hc_run *run,
                              hc_pool_system *system, hc_error *error) {
    if (order->misses >= pool->with_count[3] + pool->with_count[2]) {
        system->least = system->best_known = 1;
        return hc_code_add(&system->tickets, ticket_of(pool, (uint8_t[HC_MAX_LENGTH]){0}), error);
    }
    hc_cell cell;
    hc_known known;
    HC_TRY(find_cell(pool, order->misses, &cell, error));
    HC_TRY(hc_known_bounds(&known, &cell, error));
    system->least = known.best.value[HC_LOWER];
    hc_construction built = {0};
    hc_status status = hc_construct(&cell, order->store, run, &built, error);
    if (status == HC_OK)
        status = shrink(&built.code, &cell, order, known.best.value[HC_LOWER], run, error);
    if (status == HC_OK)
        status = add_tickets(pool, &built.code, &system->tickets, error);
    system->best_known = known.best.value[HC_UPPER];
    hc_construction_clear(&built);
    return status;
}

hc_status hc_pool_make(const hc_pool *pool, const hc_pool_order *order, const hc_run *run,
                       hc_pool_system *system, hc_error *error) {
    HC_TRY(hc_run_require_memory(run, (double)pool->outcomes, "checking the tickets", error));
    hc_code_init(&system->tickets, &pool->signs);
    HC_TRY(find_tickets(pool, order, run, system, error));
    hc_run to_the_end = *run;
    to_the_end.deadline = INFINITY;
    if (hc_run_stopped(run))
        to_the_end.stop = NULL;
    HC_TRY(hc_pool_guarantee(pool, &system->tickets, &to_the_end, &system->guarantee, error));
    if (system->guarantee.misses > order->misses)
        return HC_FAIL(error, HC_INTERNAL, "a fault in hamcover: its tickets can miss %d matches",
                       system->guarantee.misses);
    return HC_OK;
}
