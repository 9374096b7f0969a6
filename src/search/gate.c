#include "search/gate.h"

#include "verify/covers.h"

#include <inttypes.h>
#include <math.h>

/* Seconds of rest for each second of verifying and saving. */
static const double REST_FACTOR = 4;

void hc_gate_init(hc_gate *gate, const hc_search_plan *plan) {
    *gate = (hc_gate){.plan = plan, .smallest = SIZE_MAX};
    if (!plan->improved)
        gate->rests_until = INFINITY;
    pthread_mutex_init(&gate->lock, NULL);
}

void hc_gate_clear(hc_gate *gate) {
    hc_find_clear(&gate->verified.find);
    hc_find_clear(&gate->waiting.find);
    pthread_mutex_destroy(&gate->lock);
}

size_t hc_gate_submit(hc_gate *gate, hc_outcome *cover) {
    size_t size = cover->find.code.size;
    pthread_mutex_lock(&gate->lock);
    if (size > 0 && size < gate->smallest) {
        gate->smallest = size;
        if (gate->plan->to_beat == 0 || size < gate->plan->to_beat)
            hc_outcome_move(&gate->waiting, cover);
    }
    size_t smallest = gate->smallest;
    pthread_mutex_unlock(&gate->lock);
    return smallest;
}

hc_status hc_gate_count(const hc_gate *gate, hc_find *find, int threads, hc_error *error) {
    hc_run run = gate->plan->task.run;
    run.threads = threads;
    run.deadline = INFINITY;
    run.stop = NULL;
    hc_code_sort(&find->code);
    return hc_count_uncovered(&find->code, gate->plan->task.cell.R, &run, &find->uncovered, error);
}

hc_status hc_gate_accept(hc_gate *gate, hc_outcome *cover, hc_error *error) {
    const hc_search_plan *plan = gate->plan;
    size_t size = cover->find.code.size;
    pthread_mutex_lock(&gate->lock);
    gate->smallest = HC_MIN(gate->smallest, size);
    pthread_mutex_unlock(&gate->lock);
    hc_outcome_move(&gate->verified, cover);
    return plan->improved ? plan->improved(plan->improved_data, &gate->verified, error) : HC_OK;
}

static hc_status judge(hc_gate *gate, hc_outcome *cover, int threads, hc_error *error) {
    HC_TRY(hc_gate_count(gate, &cover->find, threads, error));
    if (cover->find.uncovered > 0)
        return HC_FAIL(error, HC_INTERNAL,
                       "internal error: a code of %zu words from the method %s leaves %" PRIu64
                       " words uncovered",
                       cover->find.code.size, cover->method, cover->find.uncovered);
    return hc_gate_accept(gate, cover, error);
}

hc_status hc_gate_work(hc_gate *gate, int threads, hc_error *error) {
    double started = hc_clock();
    hc_outcome cover = {0};
    pthread_mutex_lock(&gate->lock);
    if (!gate->busy && started >= gate->rests_until && gate->waiting.find.code.size > 0) {
        hc_outcome_move(&cover, &gate->waiting);
        gate->busy = true;
    }
    pthread_mutex_unlock(&gate->lock);
    if (cover.find.code.size == 0)
        return HC_OK;
    hc_status status = judge(gate, &cover, threads, error);
    hc_find_clear(&cover.find);
    double now = hc_clock();
    pthread_mutex_lock(&gate->lock);
    gate->busy = false;
    gate->rests_until = now + REST_FACTOR * (now - started);
    pthread_mutex_unlock(&gate->lock);
    return status;
}

hc_status hc_gate_finish(hc_gate *gate, hc_error *error) {
    gate->rests_until = 0;
    return hc_gate_work(gate, gate->plan->task.run.threads, error);
}
