#include "search/orbits/probe.h"

#include "base/memory.h"

#include <string.h>

enum { MOST_ROWS = 1 << 15, LEAST_ROWS = 1 << 11, LEAST_COLUMNS = 512, COLUMNS_PER_ORBIT = 64 };

/* Rows arrive in batches that grow slowly, since the later ones are the harder. */
enum { FIRST_BATCH = 8, LEAST_BATCH = 3, ROWS_PER_EXTRA = 48, ROWS_BETWEEN_CHECKS = 16 };

/* Without effort, each cover may take this much work, these rows, and one pass over the space. */
enum { ALLOWED_ROWS = 600, ROWS_PER_ORBIT = 100, WORDS_PER_WORK = 80 };
static const double MOST_ALLOWANCE = 1e12;

enum { WORK_PER_PROBE = 20000, WORK_PER_WORD = 200 };

hc_status hc_probe_scratch_init(hc_probe_scratch *scratch, const hc_cell *cell,
                                size_t matrix_blocks, const hc_run *run, hc_error *error) {
    *scratch = (hc_probe_scratch){.matrix_blocks = matrix_blocks};
    scratch->matrix = hc_allocate_raw(matrix_blocks, sizeof(hc_bit_block));
    if (!scratch->matrix)
        return HC_FAIL_MEMORY(error);
    return hc_suffix_balls_init(&scratch->balls, cell, run, error);
}

void hc_probe_scratch_clear(hc_probe_scratch *scratch) {
    hc_suffix_balls_clear(&scratch->balls);
    free(scratch->matrix);
    scratch->matrix = NULL;
}

static hc_status expand_code(hc_probe *probe, hc_error *error) {
    hc_word_lists *code = &probe->code;
    if (!code->points || code->stride < probe->cover.cost) {
        free(code->points);
        code->stride = (2 * probe->cover.cost / HC_LIST_CHUNK + 1) * HC_LIST_CHUNK;
        code->points =
            calloc(code->stride * (size_t)(probe->finder.balls->n + 1), sizeof(hc_point));
        if (!code->points)
            return HC_FAIL_MEMORY(error);
    }
    code->count = 0;
    for (size_t i = 0; i < probe->cover.chosen_count; i++)
        HC_TRY(
            hc_orbit_problem_expand(&probe->problem, probe->cover.chosen[i].column, code, error));
    return HC_OK;
}

static hc_status keep_code(hc_probe *probe, hc_error *error) {
    const hc_word_lists *code = &probe->code;
    probe->best.size = 0;
    for (size_t at = 0; at < code->count; at++) {
        hc_word word = 0;
        for (size_t i = 0; i < (size_t)probe->best.space.n; i++)
            word += probe->problem.values[code->points[i * code->stride + at] / HC_BLOCK_LANES];
        HC_TRY(hc_code_add(&probe->best, word, error));
    }
    hc_code_sort(&probe->best);
    probe->problem.work += WORK_PER_WORD * code->count;
    probe->best_orbits = probe->cover.chosen_count;
    if (!hc_reserve(&probe->best_columns, &probe->best_capacity, probe->best_orbits,
                    sizeof(uint32_t)))
        return HC_FAIL_MEMORY(error);
    for (size_t i = 0; i < probe->best_orbits; i++)
        probe->best_columns[i] = probe->cover.chosen[i].column;
    probe->cover.budget = probe->best.size - 1;
    probe->nearest = 0;
    probe->deadline = hc_probe_work(probe) + probe->allowance;
    return HC_OK;
}

static void add_rows(hc_probe *probe, const hc_run *run) {
    const hc_hole_finder *finder = &probe->finder;
    hc_set_cover *cover = &probe->cover;
    for (size_t i = 0; i < finder->count && !probe->finished; i++) {
        probe->finished = cover->rows == cover->most_rows ||
                          ((i + 1) % ROWS_BETWEEN_CHECKS == 0 && hc_run_stopped(run));
        if (!probe->finished)
            hc_orbit_problem_row(&probe->problem, finder->holes + i * (size_t)finder->balls->n,
                                 hc_set_cover_new_row(cover));
    }
    double nearness = finder->searched / (double)finder->count;
    if (nearness >
        HC_MAX(run->tuning->probe_near_miss, run->tuning->probe_nearer * probe->nearest)) {
        probe->nearest = nearness;
        probe->deadline = hc_probe_work(probe) + probe->allowance;
    }
}

static hc_status try_code(hc_probe *probe, const hc_run *run, hc_error *error) {
    hc_set_cover *cover = &probe->cover;
    size_t wanted = cover->rows == 0 ? FIRST_BATCH : LEAST_BATCH + cover->rows / ROWS_PER_EXTRA;
    HC_TRY(expand_code(probe, error));
    HC_TRY(hc_find_holes(&probe->finder, &probe->code, wanted, &cover->random, run, error));
    if (probe->finder.covers)
        HC_TRY(keep_code(probe, error));
    else if (probe->finder.count > 0)
        add_rows(probe, run);
    else
        probe->finished = true;
    hc_set_cover_settle(cover);
    /* On few rows most columns look useless, and the search would drift away from a good cover. */
    if (probe->best_orbits > 0 &&
        hc_random_unit(&cover->random) < run->tuning->probe_return_share) {
        HC_TRY(hc_set_cover_choose(cover, probe->best_columns, probe->best_orbits, error));
        hc_set_cover_settle(cover);
    }
    probe->stalled = 0;
    return HC_OK;
}

hc_status hc_probe_step(hc_probe *probe, const hc_run *run, hc_error *error) {
    probe->finished = hc_probe_work(probe) > probe->deadline;
    if (probe->finished)
        return HC_OK;
    if (probe->cover.uncovered_count == 0)
        return try_code(probe, run, error);
    uint64_t patience =
        ((uint64_t)run->tuning->probe_patience +
         (uint64_t)run->tuning->probe_patience_per_orbit * probe->cover.chosen_count)
        << probe->effort;
    HC_TRY(hc_set_cover_step(&probe->cover, &probe->finished, error));
    probe->finished |= probe->cover.uncovered_count > 0 && ++probe->stalled > patience;
    return HC_OK;
}

static uint64_t allowance_of(const hc_probe *probe, const hc_probe_plan *plan,
                             const hc_tuning *tuning) {
    const hc_listed *listed = probe->problem.listed;
    double row = (double)hc_near_work(listed->elements.order, listed->group.space.n);
    double rows = ROWS_PER_ORBIT * (double)plan->orbits;
    double work = tuning->probe_work + ALLOWED_ROWS * row +
                  listed->orbits[1] * (double)plan->budget / WORDS_PER_WORK;
    /* About one step for each row, which looks at all of them. */
    work += rows * (row * (double)probe->problem.blocks + rows);
    return (uint64_t)HC_MIN(work, MOST_ALLOWANCE) << plan->effort;
}

hc_status hc_probe_init(hc_probe *probe, const hc_listed *listed, const hc_probe_plan *plan,
                        const hc_probe_scratch *scratch, const hc_run *run, hc_error *error) {
    hc_orbit_problem *problem = &probe->problem;
    hc_set_cover *cover = &probe->cover;
    *probe = (hc_probe){.finder = {.problem = problem, .balls = &scratch->balls},
                        .effort = plan->effort};
    hc_code_init(&probe->best, &listed->group.space);
    cover->random = hc_random_from(plan->seed);
    cover->work = WORK_PER_PROBE;
    HC_TRY(hc_orbit_problem_init(problem, listed, scratch->balls.R, run, error));
    size_t widest =
        HC_MAX(scratch->matrix_blocks /
                   HC_MAX(LEAST_ROWS, HC_MIN(ROWS_PER_ORBIT * plan->orbits, MOST_ROWS)) / 3,
               1) *
        HC_BLOCK_BITS;
    size_t columns = HC_MAX(LEAST_COLUMNS, COLUMNS_PER_ORBIT * plan->orbits)
                     << (plan->effort + 1) / 2;
    hc_column_choice choice = {plan->budget, HC_MIN(columns, widest), plan->start};
    HC_TRY(hc_orbit_problem_choose_columns(problem, &choice, &cover->random, run, error));
    size_t room = scratch->matrix_blocks / hc_set_cover_matrix_blocks(problem->blocks, 64) * 64;
    cover->most_rows = HC_MIN(room, MOST_ROWS);
    probe->finished = cover->most_rows == 0;
    if (probe->finished)
        return HC_OK;
    probe->allowance = allowance_of(probe, plan, run->tuning);
    probe->deadline = hc_probe_work(probe) + probe->allowance;
    cover->kernels = problem->kernels;
    cover->lane_costs = problem->lane_sizes;
    cover->blocks = problem->blocks;
    cover->budget = plan->budget;
    HC_TRY(hc_set_cover_init(cover, scratch->matrix, error));
    HC_TRY(hc_set_cover_choose(cover, problem->start_columns, problem->start_count, error));
    hc_set_cover_settle(cover);
    return HC_OK;
}

void hc_probe_clear(hc_probe *probe) {
    hc_orbit_problem_clear(&probe->problem);
    hc_hole_finder_clear(&probe->finder);
    hc_set_cover_clear(&probe->cover);
    free(probe->code.points);
    free(probe->best_columns);
    hc_code_clear(&probe->best);
    *probe = (hc_probe){0};
}
