#include "transform/ball.h"

#include "base/memory.h"

#include <string.h>

enum { LARGEST_MIDDLE = 1 << 20 }; /* words under one top offset: within a huge page or two */

static uint64_t span(const hc_space *space, int axis) {
    return axis == 0 ? space->volume : space->stride[axis - 1];
}

static size_t within(const hc_space *space, int first_axis, int end_axis, int R) {
    hc_space part = {.n = end_axis - first_axis};
    memcpy(part.q, space->q + first_axis, (size_t)part.n);
    return hc_space_ball(&part, R);
}

void hc_ball_plan(hc_ball *ball, const hc_cell *cell) {
    const hc_space *space = &cell->space;
    int R = HC_MIN(cell->R, space->n), last = space->n;
    while (last > 0 && span(space, last - 1) <= HC_BALL_ROW)
        last--;
    int middle = last / 2;
    while (span(space, middle) > LARGEST_MIDDLE)
        middle++;
    *ball = (hc_ball){.cell = {*space, R},
                      .parts = {{.end_axis = middle},
                                {.first_axis = middle, .end_axis = last},
                                {.first_axis = last, .end_axis = space->n}},
                      .row_length = span(space, last),
                      .size = hc_space_ball(space, R),
                      .rows = within(space, 0, last, R)};
    for (hc_ball_part *part = ball->parts; part < ball->parts + HC_BALL_PARTS; part++)
        for (int d = 0; d <= R; d++)
            part->start[d + 1] = within(space, part->first_axis, part->end_axis, d);
}

size_t hc_ball_offsets(const hc_ball *ball) {
    size_t count = 0;
    for (int i = 0; i < HC_BALL_PARTS; i++)
        count += ball->parts[i].start[ball->cell.R + 1];
    return count;
}

bool hc_ball_init(hc_ball *ball, const hc_cell *cell) {
    hc_ball_plan(ball, cell);
    uint64_t *offsets = hc_allocate_raw(hc_ball_offsets(ball), sizeof *offsets);
    for (int i = 0; offsets && i < HC_BALL_PARTS; i++) {
        ball->parts[i].offsets = offsets;
        offsets += ball->parts[i].start[ball->cell.R + 1];
    }
    return offsets != NULL;
}

void hc_ball_clear(hc_ball *ball) {
    free(ball->parts[0].offsets);
    ball->parts[0].offsets = NULL;
}

/* Each axis extends the offsets at distance d - 1 to those at d, from the greatest d down. */
static void centre_part(hc_ball_part *part, const hc_cell *cell, const uint8_t *centre) {
    const uint64_t *stride = cell->space.stride;
    size_t end[HC_GRADES];
    memcpy(end, part->start, sizeof end);
    part->offsets[end[0]++] = 0;
    for (int i = part->first_axis; i < part->end_axis; i++)
        part->offsets[0] += centre[i] * stride[i];
    for (int i = part->end_axis - 1; i >= part->first_axis; i--)
        for (int d = cell->R; d > 0; d--)
            for (uint64_t a = 0; a < cell->space.q[i]; a++) {
                uint64_t shift = (a - centre[i]) * stride[i];
                for (size_t k = part->start[d - 1]; shift != 0 && k < end[d - 1]; k++)
                    part->offsets[end[d]++] = part->offsets[k] + shift;
            }
}

void hc_ball_set_centre(hc_ball *ball, hc_word centre) {
    uint8_t symbols[HC_MAX_LENGTH];
    hc_word_unpack(&ball->cell.space, centre, symbols);
    for (int i = 0; i < HC_BALL_PARTS; i++)
        centre_part(&ball->parts[i], &ball->cell, symbols);
    const hc_ball_part *row = &ball->parts[HC_BALL_LAST];
    memset(ball->distance, UINT8_MAX, sizeof ball->distance);
    for (int d = 0; d <= ball->cell.R; d++)
        for (size_t k = row->start[d]; k < row->start[d + 1]; k++)
            ball->distance[row->offsets[k]] = (uint8_t)d;
}
