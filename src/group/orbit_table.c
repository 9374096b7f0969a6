/* Each orbit is flooded from its first word. The words still to be visited are a list threaded
 * through the table itself, so that a long orbit needs no memory of its own. */
#include "group/orbit_table.h"

#include "base/memory.h"

#include <string.h>

#define UNSEEN UINT32_MAX

enum { WORDS_BETWEEN_CHECKS = 1 << 14 };

static hc_status flood(hc_orbit_table *table, const hc_group *group, const hc_run *run,
                       hc_orbit *orbit, uint64_t *visited, hc_error *error) {
    uint32_t *next = table->orbit_of; /* the last of the list points to itself */
    uint32_t word = (uint32_t)orbit->least, last = word;
    next[word] = word;
    for (;;) {
        for (size_t i = 0; i < group->count; i++) {
            uint32_t image = (uint32_t)hc_symmetry_word(group, hc_group_generator(group, i), word);
            if (next[image] == UNSEEN) {
                next[last] = next[image] = image;
                last = image;
            }
        }
        if (++*visited % WORDS_BETWEEN_CHECKS == 0) {
            if (hc_run_stopped(run))
                return HC_FAIL(error, HC_STOPPED, "stopped while listing the orbits");
            hc_run_progress(run, "listing orbits: %.0f%%",
                            100.0 * (double)*visited / (double)group->space.volume);
        }
        uint32_t following = next[word];
        table->orbit_of[word] = (uint32_t)table->count;
        orbit->size++;
        if (word == last)
            return HC_OK;
        word = following;
    }
}

static hc_status fill(hc_orbit_table *table, const hc_group *group, const hc_run *run,
                      hc_error *error) {
    uint64_t volume = group->space.volume, visited = 0;
    memset(table->orbit_of, 0xff, volume * sizeof(uint32_t));
    for (hc_word word = 0; word < volume; word++) {
        if (table->orbit_of[word] != UNSEEN)
            continue;
        if (table->count == table->capacity) {
            double bytes =
                (double)(volume * sizeof(uint32_t) + 2 * table->count * sizeof(hc_orbit));
            HC_TRY(hc_run_require_memory(run, bytes, "the table of orbits", error));
        }
        if (!hc_reserve(&table->orbits, &table->capacity, table->count + 1, sizeof(hc_orbit)))
            return HC_FAIL_MEMORY(error);
        table->orbits[table->count] = (hc_orbit){.least = word};
        HC_TRY(flood(table, group, run, &table->orbits[table->count], &visited, error));
        table->count++;
    }
    return HC_OK;
}

hc_status hc_orbit_table_init(hc_orbit_table *table, const hc_group *group, const hc_run *run,
                              hc_error *error) {
    *table = (hc_orbit_table){0};
    uint64_t volume = group->space.volume;
    if (volume > UNSEEN)
        return HC_FAIL(error, HC_LIMIT, "a table of orbits needs a space of fewer than 2^32 words");
    HC_TRY(hc_run_require_memory(run, (double)(volume * sizeof(uint32_t)), "the table of orbits",
                                 error));
    table->orbit_of = hc_allocate_raw(volume, sizeof(uint32_t));
    if (!table->orbit_of)
        return HC_FAIL_MEMORY(error);
    hc_status status = fill(table, group, run, error);
    if (status != HC_OK)
        hc_orbit_table_clear(table);
    return status;
}

void hc_orbit_table_clear(hc_orbit_table *table) {
    free(table->orbit_of);
    free(table->orbits);
    *table = (hc_orbit_table){0};
}
