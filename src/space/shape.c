#include "space/shape.h"

#include <string.h>

hc_shape hc_shape_of(const hc_cell *cell) {
    const hc_space *space = &cell->space;
    hc_shape shape = {.n = (uint8_t)space->n, .R = (uint8_t)HC_MIN(cell->R, space->n)};
    for (int i = 0; i < space->n; i++) {
        int place = i;
        for (; place > 0 && shape.q[place - 1] < space->q[i]; place--)
            shape.q[place] = shape.q[place - 1];
        shape.q[place] = space->q[i];
    }
    return shape;
}

hc_shape hc_shape_uniform(int q, int n, int R) {
    hc_shape shape = {.n = (uint8_t)n, .R = (uint8_t)HC_MIN(R, n)};
    memset(shape.q, q, (size_t)n);
    return shape;
}

hc_shape hc_shape_part(const hc_shape *shape, int first, int n, int R) {
    hc_shape part = {.n = (uint8_t)n, .R = (uint8_t)R};
    memcpy(part.q, shape->q + first, (size_t)n);
    return part;
}

hc_cell hc_shape_cell(const hc_shape *shape) {
    hc_cell cell = {.R = shape->R};
    hc_error unused;
    hc_space_init(&cell.space, shape->n, shape->q, &unused);
    return cell;
}

const char *hc_shape_name(const hc_shape *shape, char name[HC_NAME_SIZE]) {
    hc_cell cell = hc_shape_cell(shape);
    return hc_cell_name(&cell, name);
}

bool hc_shape_equal(const hc_shape *a, const hc_shape *b) {
    return memcmp(a, b, sizeof *a) == 0;
}

int hc_shape_compare(const hc_shape *a, const hc_shape *b) {
    int order = hc_shape_mixed(a) - hc_shape_mixed(b);
    if (order == 0)
        order = memcmp(a->q, b->q, sizeof a->q);
    return order ? order : a->R - b->R;
}

int hc_longest_length(int q) {
    int n = 0;
    for (uint64_t volume = (uint64_t)q; volume <= HC_MAX_VOLUME; n++)
        volume = hc_size_product(volume, (uint64_t)q);
    return n;
}

const char *hc_side_name(hc_side side) {
    return side == HC_LOWER ? "lower" : "upper";
}
