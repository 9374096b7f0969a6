/* After a fixed part, an eighth of the memory each goes to the group being probed, the groups of
 * the populations, the prefixes and the matrix. The rest is for codes and columns. */
#include "search/orbits/limits.h"

#include "group/transversal.h"
#include "search/common/bit_kernels.h"
#include "search/orbits/population.h"

enum { FIXED_BYTES = 6 << 20, LEAST_BYTES = 12 << 20, MOST_MATRIX_BYTES = 1 << 26, PARTS = 8 };
enum { MOST_ORBITS = 1 << 30, BYTES_PER_ORBIT = 1, MOST_SPHERE_BOUND = 1 << 22 };

/* Each member's code may be this many times the sphere bound. */
enum { CODE_RATIO = 8, KEPT_GROUPS = 2 * HC_MOST_MEMBERS };

hc_orbit_limits hc_orbit_limits_of(const hc_task *task) {
    hc_group layout;
    hc_group_init(&layout, &task->cell.space);
    uint64_t part = (HC_MAX(task->run.memory, LEAST_BYTES) - FIXED_BYTES) / PARTS;
    uint64_t kept = hc_listed_bytes(&layout, 1),
             probed = 2 * kept + hc_transversal_bytes(&layout, 1);
    return (hc_orbit_limits){
        .given_order = HC_MIN(part / probed, HC_MAX_GROUP_ORDER),
        .sampled_order = HC_MIN(part / (KEPT_GROUPS * kept / 2), (1 << HC_OCTAVES) - 1),
        .orbits = (double)HC_MIN(part / BYTES_PER_ORBIT, MOST_ORBITS),
        .matrix_blocks = HC_MIN(part, MOST_MATRIX_BYTES) / sizeof(hc_bit_block)};
}

hc_status hc_orbit_limits_check(const hc_task *task, hc_error *error) {
    const hc_cell *cell = &task->cell;
    uint64_t sphere_bound = hc_cell_sphere_bound(cell);
    if (cell->R > HC_KERNEL_MOST_RADIUS)
        return HC_FAIL(error, HC_LIMIT, "orbits takes a radius of at most %d",
                       HC_KERNEL_MOST_RADIUS);
    if (sphere_bound > MOST_SPHERE_BOUND)
        return HC_FAIL(error, HC_LIMIT, "orbits takes cells whose sphere bound is at most %d",
                       MOST_SPHERE_BOUND);
    uint64_t codes = KEPT_GROUPS * CODE_RATIO * sphere_bound * sizeof(hc_word);
    HC_TRY(hc_run_require_memory(&task->run, (double)(LEAST_BYTES + codes),
                                 "the search over orbits", error));
    hc_orbit_limits limits = hc_orbit_limits_of(task);
    double words =
        limits.orbits * (double)(task->group ? limits.given_order : limits.sampled_order / 4);
    if ((double)cell->space.volume > words)
        return HC_FAIL(error, HC_LIMIT, "orbits takes spaces of at most %.3g words in this memory",
                       words);
    return HC_OK;
}

hc_status hc_orbit_given_group(const hc_task *task, hc_listed *listed, uint64_t *work,
                               hc_error *error) {
    hc_orbit_limits limits = hc_orbit_limits_of(task);
    hc_group group;
    HC_TRY(hc_group_parse(&group, &task->cell.space, task->group, error));
    hc_status status = hc_listed_init(listed, &group, limits.given_order, 0, work, error);
    hc_group_clear(&group);
    if (status == HC_LIMIT)
        return HC_FAIL(error, status,
                       "the group has more than %zu elements, the most that %s; give a subgroup",
                       limits.given_order,
                       limits.given_order < HC_MAX_GROUP_ORDER ? "fit the memory"
                                                               : "the search takes");
    if (status != HC_OK || listed->orbits[1] <= limits.orbits)
        return status;
    hc_error_set(error, "the group has %.0f orbits, and at most %.0f %s; give a larger group",
                 listed->orbits[1], limits.orbits,
                 limits.orbits < MOST_ORBITS ? "fit the memory" : "are searched");
    hc_listed_clear(listed);
    return HC_LIMIT;
}
