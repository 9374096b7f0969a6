/* Symmetries of a Hamming space, and groups of them by generators.
 *
 * A symmetry permutes the coordinates, and the symbols within each. It is a permutation of the
 * *points*, the pairs (coordinate, symbol), numbered coordinate by coordinate. A word is the set of
 * its n points, and a symmetry that keeps an additive code acts on its syndromes through any word
 * that has them. The functions take the images of the points, wherever those are kept. */
#pragma once

#include "base/random.h"
#include "base/text.h"
#include "space/space.h"

#include <stddef.h>

/* No space of at most HC_MAX_VOLUME words has more points. */
enum { HC_MAX_POINTS = 448 };

typedef uint16_t hc_point;

typedef struct hc_symmetry {
    hc_point image[HC_MAX_POINTS];
} hc_symmetry;

typedef struct hc_group {
    hc_space space;
    int degree;                                               /* the number of points */
    hc_point first[HC_MAX_LENGTH + 1];                        /* (i, a) is the point first[i] + a */
    uint8_t coordinate[HC_MAX_POINTS], symbol[HC_MAX_POINTS]; /* of each point */
    hc_point *generators; /* `count` permutations, one after another */
    size_t count, capacity;
} hc_group;

/* The trivial group. */
void hc_group_init(hc_group *group, const hc_space *space);

/* Leaves the trivial group. Safe on a zeroed struct. */
void hc_group_clear(hc_group *group);

/* `to` is initialised or zeroed. */
hc_status hc_group_copy(hc_group *to, const hc_group *from, hc_error *error);

/* Adds a permutation of the points as a generator, unless it is the identity. Refuses one that
 * tears a coordinate apart. */
hc_status hc_group_add(hc_group *group, const hc_point *images, hc_error *error);

static inline const hc_point *hc_group_generator(const hc_group *group, size_t index) {
    return group->generators + index * (size_t)group->degree;
}

/* What a point adds to the packed words that have it. */
static inline hc_word hc_point_value(const hc_group *group, int point) {
    return group->symbol[point] * group->space.stride[group->coordinate[point]];
}

/* In what follows the group only tells the space, so the trivial one will do. */

hc_symmetry hc_symmetry_identity(void);

/* `after` applied to the result of `before`. The product may take the place of `before`. */
static inline void hc_symmetry_compose(int degree, const hc_point *after, const hc_point *before,
                                       hc_point *product) {
    for (int point = 0; point < degree; point++)
        product[point] = after[before[point]];
}

int hc_points_moved(const hc_point *images, int degree);

/* The coordinate to which coordinate i goes. */
static inline int hc_symmetry_coordinate(const hc_group *group, const hc_point *images, int i) {
    return group->coordinate[images[group->first[i]]];
}

static inline void hc_symmetry_apply(const hc_group *group, const hc_point *images,
                                     const uint8_t *symbols, uint8_t *result) {
    for (int i = 0; i < group->space.n; i++) {
        hc_point point = images[group->first[i] + symbols[i]];
        result[group->coordinate[point]] = group->symbol[point];
    }
}

hc_word hc_symmetry_word(const hc_group *group, const hc_point *images, hc_word word);

/* Whether the point's cycle meets its coordinate only once, as in a word that is fixed. */
static inline bool hc_point_closes(const hc_group *group, const hc_point *images, int head) {
    int point = images[head];
    while (group->coordinate[point] != group->coordinate[head])
        point = images[point];
    return point == head;
}

/* Draws the symbols anew on the cycle of coordinates through i, so that the symmetry fixes them,
 * and returns that cycle as a mask. The symmetry must fix some word. */
uint64_t hc_symmetry_draw_cycle(const hc_group *group, const hc_point *images, int i,
                                hc_random *random, uint8_t *symbols);

/* The same on every cycle: a random word that it fixes. */
void hc_symmetry_draw_fixed(const hc_group *group, const hc_point *images, hc_random *random,
                            uint8_t *symbols);

/* Initialises `group` from cycle notation on the points, counted from 1, as GAP prints it:
 * "Group([ (1,2,3)(4,5,6), (1,4)(2,5)(3,6) ])", the bare list, or one generator a line.
 * On failure there is nothing to release. */
hc_status hc_group_parse(hc_group *group, const hc_space *space, const char *text, hc_error *error);

/* One line, "(1,2,3)(4,5,6), (1,4)(2,5)(3,6)", or "()" for the trivial group. */
void hc_group_format(const hc_group *group, hc_text *text);
