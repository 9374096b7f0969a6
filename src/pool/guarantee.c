#include "pool/guarantee.h"

#include "base/memory.h"

#include <string.h>

enum { FAR = 100, STRETCH = 1 << 22 /* outcomes between looks at the clock */ };

/* A match has a place for each pick, and then one for the sign outside a double if a ticket has
 * it. A miss on a single is counted when the ticket is entered. */
typedef struct grid {
    const hc_pool *pool;
    int places[HC_POOL_MOST_MATCHES];
    size_t stride[HC_POOL_MOST_MATCHES], volume;
    uint8_t *misses;
} grid;

/* The sign's place among the picks, or their count. */
static int place_of(const hc_pick *pick, int sign) {
    int place = 0;
    while (place < pick->count && pick->signs[place] != sign)
        place++;
    return place;
}

/* Returns the number of tickets with a sign outside the picks. */
static size_t lay_out(grid *table, const hc_code *tickets) {
    const hc_pool *pool = table->pool;
    size_t strays = 0;
    for (int i = 0; i < pool->signs.n; i++)
        table->places[i] = pool->picks[i].count;
    for (size_t k = 0; k < tickets->size; k++) {
        uint8_t signs[HC_MAX_LENGTH];
        hc_word_unpack(&pool->signs, tickets->words[k], signs);
        bool stray = false;
        for (int i = 0; i < pool->signs.n; i++) {
            bool outside = place_of(&pool->picks[i], signs[i]) == pool->picks[i].count;
            stray |= outside;
            if (outside && pool->picks[i].count > 1)
                table->places[i] = HC_POOL_SIGNS;
        }
        strays += stray;
    }
    table->volume = 1;
    for (int i = pool->signs.n - 1; i >= 0; i--) {
        table->stride[i] = table->volume;
        table->volume *= (size_t)table->places[i];
    }
    return strays;
}

static void enter_ticket(grid *table, hc_word ticket) {
    const hc_pool *pool = table->pool;
    uint8_t signs[HC_MAX_LENGTH], misses = 0;
    hc_word_unpack(&pool->signs, ticket, signs);
    size_t at = 0;
    for (int i = 0; i < pool->signs.n; i++) {
        int place = place_of(&pool->picks[i], signs[i]);
        if (place < table->places[i])
            at += (size_t)place * table->stride[i];
        else
            misses++;
    }
    table->misses[at] = HC_MIN(table->misses[at], misses);
}

/* With two places, `last` is `second` again. */
static void relax(uint8_t *first, uint8_t *second, uint8_t *last, size_t count) {
#pragma omp simd
    for (size_t k = 0; k < count; k++) {
        uint8_t a = first[k], b = second[k], c = last[k], least = HC_MIN(a, b);
        least = (uint8_t)(HC_MIN(least, c) + 1);
        first[k] = HC_MIN(a, least);
        second[k] = HC_MIN(b, least);
        last[k] = HC_MIN(c, least);
    }
}

static hc_status spread(grid *table, int match, const hc_run *run, hc_error *error) {
    size_t stride = table->stride[match], span = stride * (size_t)table->places[match], done = 0;
    for (size_t start = 0; span > stride && start < table->volume; start += span)
        for (size_t offset = 0; offset < stride; offset += STRETCH) {
            uint8_t *first = table->misses + start + offset;
            size_t count = HC_MIN(stride - offset, STRETCH);
            relax(first, first + stride, first + span - stride, count);
            done += count;
            if (done < STRETCH)
                continue;
            done = 0;
            hc_run_progress(run, "checking the tickets: match %d", match + 1);
            if (hc_run_stopped(run))
                return HC_FAIL(error, HC_STOPPED, "stopped while checking the tickets");
        }
    return HC_OK;
}

static void count_outcomes(const grid *table, int match, size_t at, hc_word outcome,
                           hc_guarantee *guarantee) {
    const hc_pool *pool = table->pool;
    const hc_pick *pick = &pool->picks[match];
    for (int place = 0; place < pick->count; place++, at += table->stride[match]) {
        hc_word longer = outcome + pick->signs[place] * pool->signs.stride[match];
        if (match + 1 < pool->signs.n) {
            count_outcomes(table, match + 1, at, longer, guarantee);
            continue;
        }
        int misses = table->misses[at];
        guarantee->outcomes[misses]++;
        if (misses > guarantee->misses) {
            guarantee->misses = misses;
            guarantee->worst_outcome = longer;
        }
    }
}

hc_status hc_pool_guarantee(const hc_pool *pool, const hc_code *tickets, const hc_run *run,
                            hc_guarantee *guarantee, hc_error *error) {
    if (tickets->size == 0)
        return HC_FAIL(error, HC_BAD_INPUT, "there are no tickets");
    grid table = {.pool = pool};
    *guarantee = (hc_guarantee){.misses = -1, .strays = lay_out(&table, tickets)};
    HC_TRY(hc_run_require_memory(run, (double)table.volume, "checking the tickets", error));
    table.misses = hc_allocate_raw(table.volume, 1);
    if (!table.misses)
        return HC_FAIL_MEMORY(error);
    memset(table.misses, FAR, table.volume);
    for (size_t k = 0; k < tickets->size; k++)
        enter_ticket(&table, tickets->words[k]);
    hc_status status = HC_OK;
    for (int match = 0; match < pool->signs.n && status == HC_OK; match++)
        status = spread(&table, match, run, error);
    if (status == HC_OK)
        count_outcomes(&table, 0, 0, 0, guarantee);
    free(table.misses);
    return status;
}
