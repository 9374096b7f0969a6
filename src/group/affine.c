#include "group/affine.h"

#include <string.h>

hc_affine_map hc_affine_draw(const hc_module *fields, unsigned drawn, hc_random *random) {
    hc_affine_map map = {0};
    for (int p = 0; p < fields->parts; p++) {
        const hc_ring *field = &fields->part[p].ring;
        map.factor[p] =
            (uint8_t)(1 + (drawn & HC_AFFINE_FACTOR ? hc_random_int(random, field->q - 1) : 0));
        if (drawn & HC_AFFINE_FROBENIUS)
            map.frobenius[p] = (uint8_t)hc_random_int(random, field->degree);
        if (drawn & HC_AFFINE_SHIFT)
            map.shift[p] = (uint8_t)hc_random_int(random, field->q);
    }
    return map;
}

static uint8_t frobenius(const hc_ring *field, uint8_t x) {
    uint8_t power = x;
    for (int i = 1; i < field->characteristic; i++)
        power = field->multiply[power][x];
    return power;
}

void hc_affine_images(const hc_module *fields, const hc_affine_map *map, int coordinate,
                      hc_point first, hc_point *images) {
    int q = fields->cell.space.q[coordinate];
    for (int symbol = 0; symbol < q; symbol++) {
        int image = 0;
        for (int f = 0; f < fields->factors[coordinate]; f++) {
            int place = fields->place[coordinate][f], p = fields->part_of[place];
            const hc_ring *field = &fields->part[p].ring;
            uint8_t x = fields->values[q][symbol][f];
            for (int k = 0; k < map->frobenius[p]; k++)
                x = frobenius(field, x);
            x = field->add[field->multiply[map->factor[p]][x]][map->shift[p]];
            image += x * fields->worth[place];
        }
        images[symbol] = (hc_point)(first + image % q);
    }
}

static void send(const hc_module *fields, const hc_group *layout, const hc_affine_map *map,
                 int coordinate, int target, hc_symmetry *symmetry) {
    hc_affine_images(fields, map, coordinate, layout->first[target],
                     symmetry->image + layout->first[coordinate]);
}

hc_symmetry hc_affine_draw_scalar(const hc_module *fields, const hc_group *layout,
                                  hc_random *random) {
    hc_symmetry scalar = hc_symmetry_identity();
    hc_affine_map map = hc_affine_draw(fields, HC_AFFINE_FACTOR, random);
    for (int i = 0; i < layout->space.n; i++)
        send(fields, layout, &map, i, i, &scalar);
    return scalar;
}

/* A divisor of the period that fits the room, and mostly the largest. */
static int draw_cycle_length(int period, int room, hc_random *random) {
    enum { SHORTER_ONCE_IN = 8 };
    int length = HC_MIN(period, room);
    while (length > 1 && (period % length != 0 || hc_random_int(random, SHORTER_ONCE_IN) == 0))
        length--;
    return length;
}

/* Of two lengths, the one that leaves fewer coordinates over. */
static int draw_period(int n, hc_random *random) {
    int one = 1 + hc_random_int(random, n), other = 1 + hc_random_int(random, n);
    return n % one <= n % other ? one : other;
}

hc_symmetry hc_affine_draw_shift(const hc_module *fields, const hc_group *layout, unsigned drawn,
                                 hc_random *random) {
    const hc_space *space = &layout->space;
    hc_symmetry shift = hc_symmetry_identity();
    hc_affine_map step = hc_affine_draw(fields, drawn & HC_AFFINE_FROBENIUS, random), closing;
    int period = draw_period(space->n, random), alike = hc_random_int(random, 2);
    bool placed[HC_MAX_LENGTH] = {false};
    for (int head = 0; head < space->n; head++) {
        int free[HC_MAX_LENGTH], room = 0;
        for (int i = head; i < space->n && !placed[head]; i++)
            if (!placed[i] && space->q[i] == space->q[head])
                free[room++] = i;
        if (room == 0)
            continue;
        int length = draw_cycle_length(period, room, random);
        if (head == 0 || !alike || length < period)
            closing = hc_affine_draw(fields, drawn, random);
        memcpy(closing.frobenius, step.frobenius, sizeof step.frobenius);
        for (int k = 0; k < length; k++) {
            send(fields, layout, k + 1 < length ? &step : &closing, free[k], free[(k + 1) % length],
                 &shift);
            placed[free[k]] = true;
        }
    }
    return shift;
}
