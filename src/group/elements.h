/* A permutation group with all its elements listed, and its subgroups.
 *
 * An element is an index; 0 is the identity. A product is found from the images of a base, a few
 * points that only the identity fixes, so it costs a hash look-up and no table. */
#pragma once

#include "base/random.h"
#include "group/group.h"

/* Each generator that is needed at least doubles the order, and so does each point of a base. */
enum { HC_ORDER_BITS = 17, HC_MAX_GROUP_ORDER = 1 << HC_ORDER_BITS };

typedef uint32_t hc_element;

typedef struct hc_elements {
    int degree;
    size_t order, capacity;
    hc_point *images; /* `order` permutations, one after another */
    hc_element generators[HC_ORDER_BITS];
    int generator_count;
    hc_point base[HC_ORDER_BITS];
    int base_length;
    uint64_t *slots; /* a hash table: the high bits of a key, then the element plus one */
    size_t slot_mask;
} hc_elements;

/* Lists the group that `count` permutations generate. HC_LIMIT if its order is above `most`, which
 * is at most HC_MAX_GROUP_ORDER. On failure there is nothing to release. */
hc_status hc_elements_init(hc_elements *elements, int degree, const hc_point *generators,
                           size_t count, size_t most, hc_error *error);

/* Safe on a zeroed struct. */
void hc_elements_clear(hc_elements *elements);

static inline const hc_point *hc_element_images(const hc_elements *elements, hc_element element) {
    return elements->images + element * (size_t)elements->degree;
}

/* `after` applied to the result of `before`. */
hc_element hc_elements_multiply(const hc_elements *elements, hc_element after, hc_element before);

bool hc_elements_contain(const hc_elements *elements, const hc_point *permutation);

typedef struct hc_subgroup {
    const hc_elements *elements;
    hc_element *members;
    bool *contains; /* by element */
    size_t order;
    hc_element generators[HC_ORDER_BITS];
    int generator_count;
    uint64_t products; /* how many it has computed, as a measure of work */
} hc_subgroup;

/* The trivial subgroup. It is to be cleared, also after a failure. */
hc_status hc_subgroup_init(hc_subgroup *subgroup, const hc_elements *elements, hc_error *error);
void hc_subgroup_clear(hc_subgroup *subgroup);
void hc_subgroup_make_trivial(hc_subgroup *subgroup);

/* Adds a generator. If the order would pass `most`, it is false and changes nothing. */
bool hc_subgroup_extend(hc_subgroup *subgroup, hc_element element, size_t most);

/* Grows a random subgroup of `within` towards the given index; it may end at a larger one. */
void hc_subgroup_sample(hc_subgroup *subgroup, const hc_subgroup *within, size_t index,
                        hc_random *random);

/* The whole group, on random generators, which are usually few. */
void hc_subgroup_make_whole(hc_subgroup *subgroup, hc_random *random);
