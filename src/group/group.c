#include "group/group.h"

#include "base/memory.h"

#include <string.h>

void hc_group_init(hc_group *group, const hc_space *space) {
    *group = (hc_group){.space = *space};
    for (int i = 0; i < space->n; i++) {
        for (uint8_t symbol = 0; symbol < space->q[i]; symbol++) {
            group->symbol[group->degree] = symbol;
            group->coordinate[group->degree++] = (uint8_t)i;
        }
        group->first[i + 1] = (hc_point)group->degree;
    }
}

void hc_group_clear(hc_group *group) {
    free(group->generators);
    group->generators = NULL;
    group->count = group->capacity = 0;
}

hc_status hc_group_copy(hc_group *to, const hc_group *from, hc_error *error) {
    hc_group_clear(to);
    hc_group_init(to, &from->space);
    for (size_t i = 0; i < from->count; i++)
        HC_TRY(hc_group_add(to, hc_group_generator(from, i), error));
    return HC_OK;
}

hc_status hc_group_add(hc_group *group, const hc_point *images, hc_error *error) {
    bool moves = false;
    for (int point = 0; point < group->degree; point++) {
        int first = group->first[group->coordinate[point]];
        if (group->coordinate[images[point]] != group->coordinate[images[first]])
            return HC_FAIL(error, HC_BAD_INPUT,
                           "it is no symmetry of the space: points %d and %d share a coordinate, "
                           "but their images %d and %d do not",
                           first + 1, point + 1, images[first] + 1, images[point] + 1);
        moves |= images[point] != point;
    }
    if (!moves)
        return HC_OK;
    size_t bytes = (size_t)group->degree * sizeof(hc_point);
    if (!hc_reserve(&group->generators, &group->capacity, group->count + 1, bytes))
        return HC_FAIL_MEMORY(error);
    memcpy(group->generators + group->count++ * (size_t)group->degree, images, bytes);
    return HC_OK;
}

hc_word hc_symmetry_word(const hc_group *group, const hc_point *images, hc_word word) {
    uint8_t symbols[HC_MAX_LENGTH];
    hc_word_unpack(&group->space, word, symbols);
    hc_word image = 0;
    for (int i = 0; i < group->space.n; i++)
        image += hc_point_value(group, images[group->first[i] + symbols[i]]);
    return image;
}

hc_symmetry hc_symmetry_identity(void) {
    hc_symmetry identity;
    for (int point = 0; point < HC_MAX_POINTS; point++)
        identity.image[point] = (hc_point)point;
    return identity;
}

int hc_points_moved(const hc_point *images, int degree) {
    hc_point moved = 0;
    for (hc_point point = 0; point < (hc_point)degree; point++)
        moved = (hc_point)(moved + (images[point] != point));
    return moved;
}

uint64_t hc_symmetry_draw_cycle(const hc_group *group, const hc_point *images, int i,
                                hc_random *random, uint8_t *symbols) {
    int point;
    do
        point = group->first[i] + hc_random_int(random, group->space.q[i]);
    while (!hc_point_closes(group, images, point));
    uint64_t cycle = 0;
    for (; !(cycle >> group->coordinate[point] & 1); point = images[point]) {
        cycle |= UINT64_C(1) << group->coordinate[point];
        symbols[group->coordinate[point]] = group->symbol[point];
    }
    return cycle;
}

void hc_symmetry_draw_fixed(const hc_group *group, const hc_point *images, hc_random *random,
                            uint8_t *symbols) {
    for (uint64_t open = (UINT64_C(1) << group->space.n) - 1; open;)
        open &= ~hc_symmetry_draw_cycle(group, images, __builtin_ctzll(open), random, symbols);
}
