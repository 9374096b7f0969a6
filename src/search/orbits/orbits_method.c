/* The method `orbits`: prescribe a group of symmetries, and cover orbits with orbits. */
#include "base/memory.h"
#include "search/orbits/evolution.h"

#include <math.h>
#include <string.h>

/* A cover up to this much above the best is still worth finishing by other methods. */
static const double NEAR_BEST = 1.03;

/* The promise falls from 1 to 0 between these numbers of words, and for codes so large that even
 * the largest groups leave them many orbits. */
static const double EASY_VOLUME = 5e7, HARD_VOLUME = 1e11, EASY_SPHERE_BOUND = 5000;
static const double LEAST_PROMISE = 0.05;

enum { WORK_BETWEEN_CHECKS = 1 << 20 };

typedef struct orbit_searcher {
    const hc_task *task;
    hc_evolution evolution;
    hc_probe_bench bench;
    hc_proposal proposal;
    hc_probe probe;
    bool probing;
    size_t smallest; /* of the covers that it has returned */
} orbit_searcher;

static double promise_of(const hc_cell *cell) {
    double hardness =
        log((double)cell->space.volume / EASY_VOLUME) / log(HARD_VOLUME / EASY_VOLUME);
    double by_size = EASY_SPHERE_BOUND / (double)hc_cell_sphere_bound(cell);
    double promise = HC_MIN(1 - hardness, 1) * HC_MIN(by_size, 1);
    return promise < LEAST_PROMISE ? 0 : promise;
}

static hc_status orbits_assess(const hc_task *task, double *promise, hc_error *error) {
    if (task->cell.R < task->cell.space.n)
        HC_TRY(hc_orbit_limits_check(task, error));
    *promise = promise_of(&task->cell);
    if (task->group) {
        hc_listed listed;
        uint64_t work = 0;
        HC_TRY(hc_orbit_given_group(task, &listed, &work, error));
        hc_listed_clear(&listed);
        *promise = 1;
    }
    return HC_OK;
}

static hc_status orbits_open(const hc_task *task, void **opened, hc_error *error) {
    orbit_searcher *searcher = calloc(1, sizeof *searcher);
    if (!searcher)
        return HC_FAIL_MEMORY(error);
    searcher->task = task;
    searcher->smallest = SIZE_MAX;
    hc_evolution_init(&searcher->evolution, task);
    *opened = searcher;
    return HC_OK;
}

static void end_probe(orbit_searcher *searcher) {
    hc_probe_clear(&searcher->probe);
    hc_listed_clear(&searcher->proposal.listed);
    searcher->probing = false;
}

static void orbits_close(void *opened) {
    orbit_searcher *searcher = opened;
    end_probe(searcher);
    hc_evolution_clear(&searcher->evolution);
    hc_probe_bench_clear(&searcher->bench);
    free(searcher);
}

static uint64_t work_done(const orbit_searcher *searcher) {
    return searcher->evolution.work + hc_probe_work(&searcher->probe);
}

/* Makes the probe's cover that of the turn, unless the turn has one as small. */
static hc_status hand_over(orbit_searcher *searcher, hc_turn *turn, hc_error *error) {
    const hc_probe *probe = &searcher->probe;
    const hc_listed *listed = &searcher->proposal.listed;
    if (turn->cover.code.size > 0 && turn->cover.code.size <= probe->best.size)
        return HC_OK;
    hc_find_clear(&turn->cover);
    HC_TRY(hc_code_copy(&turn->cover.code, &probe->best, error));
    searcher->smallest = HC_MIN(searcher->smallest, probe->best.size);
    hc_text generators = {0};
    hc_group_format(&listed->group, &generators);
    if (!generators.failed)
        turn->cover.structure =
            json_pack("{s:s, s:I, s:I}", "group", hc_text_string(&generators), "order",
                      (json_int_t)listed->elements.order, "orbits", (json_int_t)probe->best_orbits);
    hc_text_clear(&generators);
    if (!turn->cover.structure)
        return HC_FAIL_MEMORY(error);
    return HC_OK;
}

static hc_status begin_probe(orbit_searcher *searcher, hc_error *error) {
    const hc_task *task = searcher->task;
    hc_proposal *proposal = &searcher->proposal;
    hc_status status = hc_evolution_propose(&searcher->evolution, proposal, error);
    if (status != HC_OK)
        return status == HC_LIMIT ? HC_OK : status;
    if (hc_run_stopped(&task->run)) {
        end_probe(searcher);
        return HC_OK;
    }
    status = hc_probe_init(&searcher->probe, &proposal->listed, &proposal->plan, &searcher->bench,
                           &task->run, error);
    searcher->probing = true;
    if (status != HC_OK)
        end_probe(searcher);
    return status;
}

/* A cover that only equals the start of its probe is no news. */
static bool worth_finishing(const orbit_searcher *searcher, const hc_turn *turn) {
    size_t size = searcher->probe.best.size;
    size_t best = turn->best ? HC_MIN(turn->best->size, searcher->smallest) : searcher->smallest;
    const hc_code *start = searcher->proposal.plan.start;
    return size > 0 && (double)size <= NEAR_BEST * (double)best && !(start && size >= start->size);
}

static bool is_start(const hc_task *task, const hc_code *code) {
    return task->start && task->start->size == code->size &&
           memcmp(task->start->words, code->words, code->size * sizeof(hc_word)) == 0;
}

static hc_status continue_probe(orbit_searcher *searcher, hc_turn *turn, hc_error *error) {
    hc_probe *probe = &searcher->probe;
    if (!probe->finished) {
        turn->iterations++;
        HC_TRY(hc_probe_step(probe, &searcher->task->run, error));
        bool smaller = probe->best.size > 0 && probe->best.size < searcher->smallest;
        if (smaller && is_start(searcher->task, &probe->best))
            searcher->smallest = probe->best.size;
        else if (smaller)
            return hand_over(searcher, turn, error);
        return HC_OK;
    }
    if (probe->best.size > searcher->smallest && worth_finishing(searcher, turn))
        HC_TRY(hand_over(searcher, turn, error));
    hc_status status =
        hc_evolution_conclude(&searcher->evolution, &searcher->proposal, probe, error);
    end_probe(searcher);
    return status;
}

static hc_status orbits_advance(void *opened, hc_turn *turn, hc_error *error) {
    orbit_searcher *searcher = opened;
    const hc_task *task = searcher->task;
    if (task->cell.R >= task->cell.space.n) {
        turn->exhausted = true;
        hc_code_init(&turn->cover.code, &task->cell.space);
        return hc_code_add(&turn->cover.code, 0, error);
    }
    if (!searcher->bench.matrix)
        HC_TRY(hc_probe_bench_init(&searcher->bench, &task->cell,
                                   searcher->evolution.limits.matrix_blocks, &task->run, error));
    if (turn->best)
        hc_evolution_note_size(&searcher->evolution, turn->best->size);
    uint64_t before = work_done(searcher), next_check = 0;
    while (turn->work < turn->work_allowed && turn->iterations < turn->iterations_allowed) {
        if (turn->work >= next_check || !searcher->probing) {
            next_check = turn->work + WORK_BETWEEN_CHECKS;
            if (hc_run_stopped(&task->run))
                break;
        }
        HC_TRY(searcher->probing ? continue_probe(searcher, turn, error)
                                 : begin_probe(searcher, error));
        turn->work = HC_MAX(work_done(searcher), before) - before;
        if (turn->cover.code.size > 0 && turn->cover.code.size <= task->target)
            break;
    }
    turn->exhausted = searcher->smallest <= hc_cell_sphere_bound(&task->cell);
    return HC_OK;
}

const hc_method hc_orbits_method = {
    .name = "orbits",
    .hands_on = true,
    .takes_group = true,
    .starts = true,
    .finishes = true,
    .assess = orbits_assess,
    .open = orbits_open,
    .advance = orbits_advance,
    .close = orbits_close,
};
