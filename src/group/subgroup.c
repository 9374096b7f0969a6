/* Subgroups of a listed group, grown one generator at a time by Dimino's algorithm. */
#include "group/elements.h"

#include "base/memory.h"

/* A random element lies in a given subgroup of index i once in i draws. */
enum { DRAWS_PER_INDEX = 2, SPARE_DRAWS = 4 };

hc_status hc_subgroup_init(hc_subgroup *subgroup, const hc_elements *elements, hc_error *error) {
    *subgroup = (hc_subgroup){.elements = elements, .order = 1};
    subgroup->members = calloc(elements->order, sizeof(hc_element));
    subgroup->contains = calloc(elements->order, sizeof(bool));
    if (!subgroup->members || !subgroup->contains)
        return HC_FAIL_MEMORY(error);
    subgroup->contains[0] = true;
    return HC_OK;
}

void hc_subgroup_clear(hc_subgroup *subgroup) {
    free(subgroup->members);
    free(subgroup->contains);
    *subgroup = (hc_subgroup){0};
}

static void shrink(hc_subgroup *subgroup, size_t order, int generator_count) {
    while (subgroup->order > order)
        subgroup->contains[subgroup->members[--subgroup->order]] = false;
    subgroup->generator_count = generator_count;
}

void hc_subgroup_make_trivial(hc_subgroup *subgroup) {
    shrink(subgroup, 1, 0);
}

static hc_element multiply(hc_subgroup *subgroup, hc_element after, hc_element before) {
    subgroup->products++;
    return hc_elements_multiply(subgroup->elements, after, before);
}

static bool add_coset(hc_subgroup *subgroup, hc_element leader, size_t size, size_t most) {
    if (subgroup->order + size > most)
        return false;
    for (size_t i = 0; i < size; i++) {
        hc_element member = multiply(subgroup, leader, subgroup->members[i]);
        subgroup->contains[member] = true;
        subgroup->members[subgroup->order++] = member;
    }
    return true;
}

bool hc_subgroup_extend(hc_subgroup *subgroup, hc_element element, size_t most) {
    if (subgroup->contains[element])
        return true;
    size_t size = subgroup->order;
    if (2 * size > most || !add_coset(subgroup, element, size, most))
        return false;
    subgroup->generators[subgroup->generator_count++] = element;
    for (size_t leader = size; leader < subgroup->order; leader += size) {
        for (int i = 0; i < subgroup->generator_count; i++) {
            hc_element next =
                multiply(subgroup, subgroup->generators[i], subgroup->members[leader]);
            if (!subgroup->contains[next] && !add_coset(subgroup, next, size, most)) {
                shrink(subgroup, size, subgroup->generator_count - 1);
                return false;
            }
        }
    }
    return true;
}

void hc_subgroup_sample(hc_subgroup *subgroup, const hc_subgroup *within, size_t index,
                        hc_random *random) {
    hc_subgroup_make_trivial(subgroup);
    size_t most = within->order / index;
    size_t patience = DRAWS_PER_INDEX * index + SPARE_DRAWS;
    for (size_t misses = 0; misses < patience && 2 * subgroup->order <= most; misses++) {
        hc_element drawn = within->members[hc_random_below(random, within->order)];
        /* Small powers of elements lie in more subgroups than the elements do. */
        hc_element power = drawn;
        for (uint64_t left = hc_random_below(random, 4); left > 0; left--)
            power = multiply(subgroup, drawn, power);
        if (!subgroup->contains[power] && hc_subgroup_extend(subgroup, power, most))
            misses = 0;
    }
}

void hc_subgroup_make_whole(hc_subgroup *subgroup, hc_random *random) {
    size_t order = subgroup->elements->order;
    hc_subgroup_make_trivial(subgroup);
    while (subgroup->order < order)
        hc_subgroup_extend(subgroup, (hc_element)hc_random_below(random, order), order);
}
