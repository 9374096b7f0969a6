/* The method `orbits`: prescribe a group of symmetries, and cover orbits with orbits. */
#include "base/memory.h"
#include "base/real.h"
#include "search/orbits/evolution.h"

#include <math.h>
#include <string.h>

enum { WORK_BETWEEN_CHECKS = 1 << 20 };

typedef struct orbit_searcher {
    const hc_task *task;
    hc_evolution evolution;
    hc_probe_scratch scratch;
    hc_proposal proposal;
    hc_probe probe;
    bool probing;
    size_t smallest; /* of the covers that it has returned */
} orbit_searcher;

static double promise_of(const hc_task *task) {
    const hc_cell *cell = &task->cell;
    double hardness =
        hc_log((double)cell->space.volume / task->run.tuning->orbits_easy_volume) /
        hc_log(task->run.tuning->orbits_hard_volume / task->run.tuning->orbits_easy_volume);
    double by_size = task->run.tuning->orbits_easy_size / (double)hc_cell_sphere_bound(cell);
    double promise = HC_MIN(1 - hardness, 1) * HC_MIN(by_size, 1);
    return promise < task->run.tuning->orbits_least_promise ? 0 : promise;
}

static hc_status orbits_assess(const hc_task *task, double *promise, hc_error *error) {
    if (task->cell.R < task->cell.space.n)
        HC_TRY(hc_orbit_limits_check(task, error));
    *promise = promise_of(task);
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
    hc_probe_scratch_clear(&searcher->scratch);
    free(searcher);
}

static uint64_t work_done(const orbit_searcher *searcher) {
    return searcher->evolution.work + hc_probe_work(&searcher->probe);
}

/* Makes the probe's cover that of the turn, unless the turn has one as small. */
static hc_status hand_over(orbit_searcher *searcher, hc_turn *turn, hc_error *error) {
    const hc_probe *probe = &searcher->probe;
    const hc_listed *listed = &searcher->proposal.listed;
    if (turn->cover.size > 0 && turn->cover.size <= probe->best.size)
        return HC_OK;
    HC_TRY(hc_code_copy(&turn->cover, &probe->best, error));
    searcher->smallest = HC_MIN(searcher->smallest, probe->best.size);
    hc_structure *structure = hc_code_structure(&turn->cover);
    if (!structure)
        return HC_FAIL_MEMORY(error);
    structure->order = listed->elements.order;
    structure->orbits = probe->best_orbits;
    return hc_group_copy(&structure->group, &listed->group, error);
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
    status = hc_probe_init(&searcher->probe, &proposal->listed, &proposal->plan, &searcher->scratch,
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
    return size > 0 &&
           (double)size <= searcher->task->run.tuning->orbits_near_best * (double)best &&
           !(start && size >= start->size);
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
    hc_evolution_conclude(&searcher->evolution, &searcher->proposal, probe);
    end_probe(searcher);
    return HC_OK;
}

static hc_status orbits_advance(void *opened, hc_turn *turn, hc_error *error) {
    orbit_searcher *searcher = opened;
    const hc_task *task = searcher->task;
    if (task->cell.R >= task->cell.space.n) {
        turn->exhausted = true;
        hc_code_init(&turn->cover, &task->cell.space);
        return hc_code_add(&turn->cover, 0, error);
    }
    if (!searcher->scratch.matrix)
        HC_TRY(hc_probe_scratch_init(&searcher->scratch, &task->cell,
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
        if (turn->cover.size > 0 && turn->cover.size <= task->target)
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
