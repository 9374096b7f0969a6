#include "prove/trail.h"

#include <stdlib.h>
#include <string.h>

/* The ratio of the gaps of neighbouring marks, and the least ratio of a gap to the change. */
static const double MARK_RATIO = 0.5;
static const double GAP_PER_CHANGE = 0.5;

/* Copies the iterate to or from `state`, if that is not NULL, and returns its size. */
static size_t transfer(hc_solver *solver, char *state, bool restore) {
    const hc_conic *model = solver->model;
    struct {
        void *data;
        size_t size;
    } pieces[] = {{solver->x, model->A.tiles * sizeof(hc_dd_tile)},
                  {solver->scaling_entries, 2 * model->A.rows * sizeof(hc_dd)},
                  {solver->lambdas, model->degree * sizeof(double)}};
    size_t offset = 0;
    for (size_t i = 0; i < HC_COUNT(pieces); offset += pieces[i++].size) {
        if (state && restore)
            memcpy(pieces[i].data, state + offset, pieces[i].size);
        else if (state)
            memcpy(state + offset, pieces[i].data, pieces[i].size);
    }
    return offset;
}

hc_status hc_trail_mark(hc_trail *trail, hc_solver *solver, hc_error *error) {
    if (trail->count == HC_TRAIL_LENGTH ||
        (trail->count > 0 && solver->gap > MARK_RATIO * trail->marks[trail->count - 1].gap))
        return HC_OK;
    char *state = malloc(transfer(solver, NULL, false));
    if (!state)
        return HC_FAIL_MEMORY(error);
    transfer(solver, state, false);
    trail->marks[trail->count++] = (hc_mark){solver->gap, solver->model->cap, state};
    return HC_OK;
}

void hc_trail_change_cap(hc_trail *trail, hc_solver *solver, int64_t cap) {
    const hc_mark *mark = &trail->marks[trail->count - 1];
    for (; trail->count > 1 && mark->gap < GAP_PER_CHANGE * fabs((double)(cap - mark->cap)); mark--)
        free(trail->marks[--trail->count].state);
    transfer(solver, mark->state, true);
    solver->gap = mark->gap;
    solver->expected_residual = INFINITY;
    hc_conic_set_cap(solver->model, cap);
}

void hc_trail_clear(hc_trail *trail) {
    while (trail->count > 0)
        free(trail->marks[--trail->count].state);
}
