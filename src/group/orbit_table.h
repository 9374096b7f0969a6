/* The orbit of every word of a space, under a group of any order. Four bytes a word. */
#pragma once

#include "base/run.h"
#include "group/group.h"

typedef struct hc_orbit {
    hc_word least; /* its first word */
    uint64_t size;
} hc_orbit;

typedef struct hc_orbit_table {
    uint32_t *orbit_of; /* by word */
    hc_orbit *orbits;   /* in the order of their first words */
    size_t count, capacity;
} hc_orbit_table;

/* For spaces of fewer than 2^32 words. On failure there is nothing to release. */
hc_status hc_orbit_table_init(hc_orbit_table *table, const hc_group *group, const hc_run *run,
                              hc_error *error);

/* Safe on a zeroed struct. */
void hc_orbit_table_clear(hc_orbit_table *table);
