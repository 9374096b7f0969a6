#include "prove/sdp/checkpoints.h"

#include <stdlib.h>
#include <string.h>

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

hc_status hc_checkpoints_add(hc_checkpoints *earlier, hc_solver *solver, int64_t cap,
                             hc_error *error) {
    if (earlier->count == HC_MOST_CHECKPOINTS ||
        (earlier->count > 0 && solver->gap > solver->run->tuning->sdp_checkpoint_ratio *
                                                 earlier->points[earlier->count - 1].gap))
        return HC_OK;
    char *state = malloc(transfer(solver, NULL, false));
    if (!state)
        return HC_FAIL_MEMORY(error);
    transfer(solver, state, false);
    earlier->points[earlier->count++] = (hc_checkpoint){solver->gap, cap, state};
    return HC_OK;
}

void hc_checkpoints_restore(hc_checkpoints *earlier, hc_solver *solver, int64_t cap) {
    const hc_checkpoint *point = &earlier->points[earlier->count - 1];
    for (; earlier->count > 1 &&
           point->gap < solver->run->tuning->sdp_resume_gap * fabs((double)(cap - point->cap));
         point--)
        free(earlier->points[--earlier->count].state);
    transfer(solver, point->state, true);
    solver->gap = point->gap;
    solver->expected_residual = INFINITY;
}

void hc_checkpoints_clear(hc_checkpoints *earlier) {
    while (earlier->count > 0)
        free(earlier->points[--earlier->count].state);
}
