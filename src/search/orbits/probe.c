#include "search/orbits/probe.h"

#include "search/orbits/tune.h"
#include <stdlib.h>

enum { MOST_ROWS = 1 << 15, LEAST_ROWS = 1 << 11, MOST_BATCH = 256 };
enum { WORK_PER_PROBE = 10000, WORK_PER_WORD = 100, BLOCKS_BETWEEN_CHECKS = 256 };

static hc_status add_row(hc_probe *probe, uint32_t orbit, hc_error *error) {
    hc_orbit_problem *problem = &probe->problem;
    probe->row.count = 0;
    HC_TRY(hc_orbit_problem_expand(problem, orbit, &probe->row, error));
    hc_bit_block *row = hc_cover_new_row(&probe->cover);
    for (size_t block = 0; block < problem->column_blocks; block++)
        hc_orbit_problem_near(problem, problem->column_planes, block, &probe->row, problem->R,
                              row + block);
    return HC_OK;
}

/* Draws up to `most` of the orbits of a block that the code misses. */
static size_t draw_missed(hc_probe *probe, size_t block, size_t most, uint32_t *missed) {
    hc_orbit_problem *problem = &probe->problem;
    hc_bit_block marks;
    hc_orbit_problem_near(problem, problem->orbit_planes, block, &probe->code, problem->R, &marks);
    uint64_t open_lanes = 0;
    for (size_t lane = 0; lane < HC_BLOCK_LANES; lane++) {
        size_t first = block * HC_BLOCK_BITS + 64 * lane;
        if (first + 64 > problem->orbits.count)
            marks.lanes[lane] |= UINT64_MAX
                                 << (problem->orbits.count - HC_MIN(first, problem->orbits.count));
        open_lanes |= (uint64_t)(marks.lanes[lane] != UINT64_MAX) << lane;
    }
    size_t count = 0;
    while (open_lanes && count < most) {
        size_t lane = hc_random_below(&probe->cover.random, HC_BLOCK_LANES);
        if (!(open_lanes >> lane & 1))
            continue;
        size_t bit = hc_random_bit(&probe->cover.random, ~marks.lanes[lane]);
        missed[count++] = (uint32_t)(block * HC_BLOCK_BITS + 64 * lane + bit);
        marks.lanes[lane] |= UINT64_C(1) << bit;
        open_lanes ^= (uint64_t)(marks.lanes[lane] == UINT64_MAX) << lane;
    }
    return count;
}

/* Looks for a batch of missed orbits in random blocks. It settles for fewer once it has spent as
 * much as their rows would cost. None means that the code covers, unless the probe is finished. */
static size_t find_missed(hc_probe *probe, size_t batch, const hc_run *run, uint32_t *missed) {
    const hc_orbit_problem *problem = &probe->problem;
    size_t blocks = problem->orbit_blocks, count = 0;
    size_t enough = batch * problem->listed->elements.order * problem->column_blocks;
    size_t step = hc_coprime_step(&probe->cover.random, blocks);
    size_t block = hc_random_below(&probe->cover.random, blocks);
    size_t per_block = HC_MAX(2 * batch / blocks, 2);
    for (size_t done = 1; done <= blocks && count < batch;
         done++, block = (block + step) % blocks) {
        count += draw_missed(probe, block, HC_MIN(per_block, batch - count), missed + count);
        if (count > 0 && done * probe->code.count > enough)
            break;
        if (done % BLOCKS_BETWEEN_CHECKS == 0 && hc_run_stopped(run)) {
            probe->finished = true;
            break;
        }
    }
    return count;
}

static hc_status try_code(hc_probe *probe, const hc_run *run, hc_error *error) {
    hc_orbit_problem *problem = &probe->problem;
    hc_cover *cover = &probe->cover;
    probe->code.count = 0;
    for (size_t i = 0; i < cover->chosen_count; i++)
        HC_TRY(hc_orbit_problem_expand(problem, problem->column_orbits[cover->chosen[i].column],
                                       &probe->code, error));
    uint32_t missed[MOST_BATCH];
    size_t batch = cover->rows == 0 ? (size_t)TUNE(4, 32)
                                    : (size_t)TUNE(5, 8) + cover->rows / (size_t)TUNE(6, 16);
    size_t count = find_missed(probe, HC_MIN(batch, MOST_BATCH), run, missed);
    probe->finished |= cover->rows + count > cover->most_rows;
    if (probe->finished)
        return HC_OK;
    for (size_t i = 0; i < count; i++)
        HC_TRY(add_row(probe, missed[i], error));
    if (count == 0) {
        HC_TRY(hc_point_words_to_code(&probe->code, &problem->listed->group, &probe->best, error));
        problem->work += WORK_PER_WORD * probe->best.size;
        probe->best_orbits = cover->chosen_count;
        cover->budget = cover->cost - 1;
        probe->deadline = hc_probe_work(probe) + probe->allowance;
    }
    hc_cover_settle(cover);
    probe->stalled = 0;
    return HC_OK;
}

hc_status hc_probe_step(hc_probe *probe, const hc_run *run, hc_error *error) {
    probe->finished = hc_probe_work(probe) > probe->deadline;
    if (probe->finished)
        return HC_OK;
    if (probe->cover.uncovered_count == 0)
        return try_code(probe, run, error);
    uint64_t patience = ((uint64_t)TUNE(7, 60) + (uint64_t)TUNE(8, 4) * probe->cover.chosen_count)
                        << probe->effort;
    HC_TRY(hc_cover_step(&probe->cover, &probe->finished, error));
    probe->finished |= probe->cover.uncovered_count > 0 && ++probe->stalled > patience;
    return HC_OK;
}

hc_status hc_probe_init(hc_probe *probe, const hc_listed *listed, int R, const hc_probe_plan *plan,
                        const hc_probe_space *space, const hc_run *run, hc_error *error) {
    *probe = (hc_probe){.effort = plan->effort};
    hc_code_init(&probe->best, &listed->group.space);
    hc_orbit_problem *problem = &probe->problem;
    hc_cover *cover = &probe->cover;
    cover->random = hc_random_from(plan->seed);
    cover->work = WORK_PER_PROBE;
    HC_TRY(hc_orbit_problem_init(problem, listed, R, run, error));
    size_t widest = HC_MAX(space->count / LEAST_ROWS / 2, 1) * HC_BLOCK_BITS;
    hc_column_choice choice = {.most_size = plan->budget,
                               .most_columns =
                                   HC_MIN((size_t)TUNE(9, 4096) << (plan->effort + 1) / 2, widest),
                               .start = plan->start};
    HC_TRY(hc_orbit_problem_choose_columns(problem, &choice, &cover->random, error));
    size_t room = space->count / hc_cover_matrix_blocks(problem->column_blocks, 64) * 64;
    cover->most_rows = HC_MIN(HC_MIN(room, MOST_ROWS), (problem->orbits.count + 63) / 64 * 64);
    probe->finished = cover->most_rows == 0;
    if (probe->finished)
        return HC_OK;
    probe->allowance =
        ((uint64_t)TUNE(17, 1e7) + (uint64_t)TUNE(18, 5) * (listed->group.space.volume / 10))
        << plan->effort;
    probe->deadline = hc_probe_work(probe) + probe->allowance;
    cover->kernels = problem->kernels;
    cover->lane_costs = problem->lane_sizes;
    cover->blocks = problem->column_blocks;
    cover->budget = plan->budget;
    HC_TRY(hc_cover_init(cover, space->blocks, error));
    for (size_t i = 0; i < problem->start_count; i++)
        HC_TRY(hc_cover_choose(cover, problem->start_columns[i], error));
    hc_cover_settle(cover);
    return HC_OK;
}

void hc_probe_clear(hc_probe *probe) {
    hc_orbit_problem_clear(&probe->problem);
    hc_cover_clear(&probe->cover);
    free(probe->code.points);
    free(probe->row.points);
    hc_code_clear(&probe->best);
    *probe = (hc_probe){0};
}
