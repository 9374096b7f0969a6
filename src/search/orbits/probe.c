#include "search/orbits/probe.h"

#include "base/memory.h"

#include <string.h>

enum { MOST_ROWS = 1 << 15, LEAST_ROWS = 1 << 11, LEAST_COLUMNS = 512, COLUMNS_PER_ORBIT = 64 };

/* Rows arrive in batches that grow slowly, since the later ones are the harder. */
enum { FIRST_BATCH = 8, LEAST_BATCH = 3, ROWS_PER_EXTRA = 48, ROWS_BETWEEN_CHECKS = 16 };

/* Without effort: the steps that it may take to cover its rows again. */
enum { PATIENCE = 100, PATIENCE_PER_ORBIT = 4 };

/* Without effort, each cover may take this much work, these rows, and one pass over the space. */
enum { ALLOWED_WORK = 1200000, ALLOWED_ROWS = 600, ROWS_PER_ORBIT = 100, WORDS_PER_WORK = 80 };
static const double MOST_ALLOWANCE = 1e12;

/* A code that seems to miss at most 1 / NEAR_MISS orbits renews the allowance, and so does each
 * that is NEARER still. */
static const double NEAR_MISS = 0.05, NEARER = 1.5;

/* On few rows most columns look useless, and the search would drift away from a good cover. So it
 * goes back to its last one after this share of the trials. */
static const double RETURN_SHARE = 0.3;

enum { WORK_PER_PROBE = 20000, WORK_PER_WORD = 200 };

hc_status hc_probe_bench_init(hc_probe_bench *bench, const hc_cell *cell, size_t matrix_blocks,
                              const hc_run *run, hc_error *error) {
    *bench = (hc_probe_bench){.matrix_blocks = matrix_blocks};
    bench->matrix = hc_allocate_raw(matrix_blocks, sizeof(hc_bit_block));
    if (!bench->matrix)
        return HC_FAIL_MEMORY(error);
    return hc_suffix_balls_init(&bench->balls, cell, run, error);
}

void hc_probe_bench_clear(hc_probe_bench *bench) {
    hc_suffix_balls_clear(&bench->balls);
    free(bench->matrix);
    bench->matrix = NULL;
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
    hc_cover *cover = &probe->cover;
    for (size_t i = 0; i < finder->count && !probe->finished; i++) {
        probe->finished = cover->rows == cover->most_rows ||
                          ((i + 1) % ROWS_BETWEEN_CHECKS == 0 && hc_run_stopped(run));
        if (!probe->finished)
            hc_orbit_problem_row(&probe->problem, finder->holes + i * (size_t)finder->balls->n,
                                 hc_cover_new_row(cover));
    }
    double nearness = finder->searched / (double)finder->count;
    if (nearness > HC_MAX(NEAR_MISS, NEARER * probe->nearest)) {
        probe->nearest = nearness;
        probe->deadline = hc_probe_work(probe) + probe->allowance;
    }
}

static hc_status try_code(hc_probe *probe, const hc_run *run, hc_error *error) {
    hc_cover *cover = &probe->cover;
    size_t wanted = cover->rows == 0 ? FIRST_BATCH : LEAST_BATCH + cover->rows / ROWS_PER_EXTRA;
    HC_TRY(expand_code(probe, error));
    HC_TRY(hc_find_holes(&probe->finder, &probe->code, wanted, &cover->random, run, error));
    if (probe->finder.covers)
        HC_TRY(keep_code(probe, error));
    else if (probe->finder.count > 0)
        add_rows(probe, run);
    else
        probe->finished = true;
    hc_cover_settle(cover);
    if (probe->best_orbits > 0 && hc_random_unit(&cover->random) < RETURN_SHARE) {
        HC_TRY(hc_cover_choose(cover, probe->best_columns, probe->best_orbits, error));
        hc_cover_settle(cover);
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
    uint64_t patience = (PATIENCE + PATIENCE_PER_ORBIT * probe->cover.chosen_count)
                        << probe->effort;
    HC_TRY(hc_cover_step(&probe->cover, &probe->finished, error));
    probe->finished |= probe->cover.uncovered_count > 0 && ++probe->stalled > patience;
    return HC_OK;
}

static uint64_t allowance_of(const hc_probe *probe, const hc_probe_plan *plan) {
    const hc_listed *listed = probe->problem.listed;
    double row = (double)hc_near_work(listed->elements.order, listed->group.space.n);
    double rows = ROWS_PER_ORBIT * (double)plan->orbits;
    double work = ALLOWED_WORK + ALLOWED_ROWS * row +
                  listed->orbits[1] * (double)plan->budget / WORDS_PER_WORK;
    /* About one step for each row, which looks at all of them. */
    work += rows * (row * (double)probe->problem.blocks + rows);
    return (uint64_t)HC_MIN(work, MOST_ALLOWANCE) << plan->effort;
}

hc_status hc_probe_init(hc_probe *probe, const hc_listed *listed, const hc_probe_plan *plan,
                        const hc_probe_bench *bench, const hc_run *run, hc_error *error) {
    hc_orbit_problem *problem = &probe->problem;
    hc_cover *cover = &probe->cover;
    *probe =
        (hc_probe){.finder = {.problem = problem, .balls = &bench->balls}, .effort = plan->effort};
    hc_code_init(&probe->best, &listed->group.space);
    cover->random = hc_random_from(plan->seed);
    cover->work = WORK_PER_PROBE;
    HC_TRY(hc_orbit_problem_init(problem, listed, bench->balls.R, run, error));
    size_t widest =
        HC_MAX(bench->matrix_blocks /
                   HC_MAX(LEAST_ROWS, HC_MIN(ROWS_PER_ORBIT * plan->orbits, MOST_ROWS)) / 3,
               1) *
        HC_BLOCK_BITS;
    size_t columns = HC_MAX(LEAST_COLUMNS, COLUMNS_PER_ORBIT * plan->orbits)
                     << (plan->effort + 1) / 2;
    hc_column_choice choice = {plan->budget, HC_MIN(columns, widest), plan->start};
    HC_TRY(hc_orbit_problem_choose_columns(problem, &choice, &cover->random, run, error));
    size_t room = bench->matrix_blocks / hc_cover_matrix_blocks(problem->blocks, 64) * 64;
    cover->most_rows = HC_MIN(room, MOST_ROWS);
    probe->finished = cover->most_rows == 0;
    if (probe->finished)
        return HC_OK;
    probe->allowance = allowance_of(probe, plan);
    probe->deadline = hc_probe_work(probe) + probe->allowance;
    cover->kernels = problem->kernels;
    cover->lane_costs = problem->lane_sizes;
    cover->blocks = problem->blocks;
    cover->budget = plan->budget;
    HC_TRY(hc_cover_init(cover, bench->matrix, error));
    HC_TRY(hc_cover_choose(cover, problem->start_columns, problem->start_count, error));
    hc_cover_settle(cover);
    return HC_OK;
}

void hc_probe_clear(hc_probe *probe) {
    hc_orbit_problem_clear(&probe->problem);
    hc_hole_finder_clear(&probe->finder);
    hc_cover_clear(&probe->cover);
    free(probe->code.points);
    free(probe->best_columns);
    hc_code_clear(&probe->best);
    *probe = (hc_probe){0};
}
