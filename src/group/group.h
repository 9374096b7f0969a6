/* A group of symmetries of a Hamming space, given by generators.
 *
 * A symmetry permutes the coordinates, and the symbols within each. It is stored as a permutation
 * of the *points*, the pairs (coordinate, symbol), numbered coordinate by coordinate. A word is
 * the set of its n points. */
#ifndef HC_GROUP_GROUP_H
#define HC_GROUP_GROUP_H

#include "base/text.h"
#include "space/space.h"

#include <stddef.h>

/* No space of at most HC_MAX_VOLUME words has more points. */
enum { HC_MAX_POINTS = 448 };

typedef uint16_t hc_point;

typedef struct hc_group {
    hc_space space;
    int degree;                        /* the number of points */
    hc_point first[HC_MAX_LENGTH + 1]; /* (i, a) is the point first[i] + a */
    uint8_t coordinate[HC_MAX_POINTS]; /* of each point */
    hc_point *generators;              /* `count` permutations, one after another */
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
    int i = group->coordinate[point];
    return (hc_word)(point - group->first[i]) * group->space.stride[i];
}

/* The image of a word under any symmetry of the group's space. */
hc_word hc_group_apply(const hc_group *group, const hc_point *symmetry, hc_word word);

/* Initialises `group` from cycle notation on the points, counted from 1, as GAP prints it:
 * "Group([ (1,2,3)(4,5,6), (1,4)(2,5)(3,6) ])", the bare list, or one generator a line.
 * On failure there is nothing to release. */
hc_status hc_group_parse(hc_group *group, const hc_space *space, const char *text, hc_error *error);

/* One line, "(1,2,3)(4,5,6), (1,4)(2,5)(3,6)", or "()" for the trivial group. */
void hc_group_format(const hc_group *group, hc_text *text);

#endif
