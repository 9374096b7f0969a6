#include "search/orbits/variation.h"

#include "code/automorphisms.h"

#include <string.h>

enum { ACTION_ATTEMPTS = 3 };

enum { NAUTY_WORK_PER_WORD = 200000, MOST_NAUTY_WORK = 2000000000, MOST_ORDER_PER_WORD = 8 };
enum {
    WORK_PER_LISTED_POINT = 3,
    WITHIN_MISSES = 6,
    WALK_STEPS_PER_GENERATOR = 4,
    MOST_WALK_EXPONENT = 6
};

/* Some fresh groups begin this far below the wanted order, and grow by extensions. */
enum { MOST_GROWTH = 8 };

#define NOTHING(error) HC_FAIL(error, HC_LIMIT, "no such group turned up")

static hc_status list(hc_variation *variation, const hc_group *group, int least_moved,
                      hc_listed *listed, hc_error *error) {
    return hc_listed_init(listed, group, variation->most_order, least_moved,
                          &variation->sampler.work, error);
}

/* Lists a group that was just drawn, if no element has too many fixed points; releases it. */
static hc_status accept(hc_variation *variation, hc_status drawn, hc_group *group, int least_moved,
                        hc_listed *child, hc_error *error) {
    hc_status status = drawn;
    for (size_t i = 0; status == HC_OK && i < group->count; i++)
        if (hc_points_moved(hc_group_generator(group, i), group->degree) < least_moved)
            status = NOTHING(error);
    if (status == HC_OK)
        status = list(variation, group, least_moved, child, error);
    hc_group_clear(group);
    return status;
}

/* Relatives need not move more points than the parent does. */
static int least_moved_beside(const hc_variation *variation, const hc_listed *parent) {
    return HC_MIN((int)(variation->moved_share * parent->group.degree), parent->least_moved);
}

static hc_status extend(hc_variation *variation, const hc_listed *parent, size_t most_order,
                        hc_listed *child, hc_error *error) {
    hc_group group;
    hc_group_init(&group, &parent->group.space);
    size_t most_index = HC_MIN(most_order, variation->most_order) / parent->elements.order;
    if (most_index < 2 || hc_run_stopped(variation->run))
        return NOTHING(error);
    hc_status status = hc_sample_overgroup(&variation->sampler, parent, most_index,
                                           least_moved_beside(variation, parent), &group, error);
    if (status == HC_OK && group.count == 0)
        status = NOTHING(error);
    return accept(variation, status, &group, 0, child, error);
}

/* Extends the child until it has the order; releases it on failure. */
static hc_status grow(hc_variation *variation, size_t least_order, hc_listed *child,
                      hc_error *error) {
    hc_status status = HC_OK;
    while (status == HC_OK && child->elements.order < least_order) {
        hc_listed larger;
        status = extend(variation, child, 3 * least_order, &larger, error);
        hc_listed_clear(child);
        if (status == HC_OK)
            *child = larger;
    }
    return status;
}

/* An action whose image has at least this order. */
static hc_status act(hc_variation *variation, const hc_elements *abstract, const hc_space *space,
                     size_t least_order, hc_listed *child, hc_error *error) {
    hc_group group;
    hc_group_init(&group, space);
    hc_status status = NOTHING(error);
    for (int i = 0; status == HC_LIMIT && i < ACTION_ATTEMPTS && !hc_run_stopped(variation->run);
         i++) {
        status = hc_sample_action(&variation->sampler, abstract, &group, error);
        status = accept(variation, status, &group, (int)(variation->moved_share * group.degree),
                        child, error);
        if (status == HC_OK && child->elements.order < least_order) {
            hc_listed_clear(child);
            status = NOTHING(error);
        }
    }
    return status;
}

/* Few large abstract groups fit a space at all, so one that does is used for several actions. */
hc_status hc_draw_fresh(hc_variation *variation, const hc_space *space, int octave,
                        hc_listed *child, hc_error *error) {
    hc_sampler *sampler = &variation->sampler;
    hc_group *reusable = &variation->reusable[octave];
    if (octave == 0) {
        hc_group_init(reusable, space);
        return list(variation, reusable, 0, child, error);
    }
    size_t order = (size_t)1 << octave, most = HC_MIN(2 * order, variation->most_order);
    size_t least = 1 + order / (hc_random_chance(&sampler->random,
                                                 variation->sampler.tuning->orbits_grown_share)
                                    ? MOST_GROWTH
                                    : 2);
    hc_elements abstract;
    if (reusable->count > 0) {
        HC_TRY(hc_elements_init(&abstract, reusable->degree, reusable->generators, reusable->count,
                                HC_MAX_GROUP_ORDER, error));
        sampler->work += WORK_PER_LISTED_POINT * abstract.order * (size_t)abstract.degree;
        least = abstract.order / 2 + 1;
    } else {
        HC_TRY(hc_sample_abstract(sampler, space, least, most, &abstract, error));
    }
    hc_status status = act(variation, &abstract, space, least, child, error);
    hc_elements_clear(&abstract);
    hc_group_clear(reusable);
    if (status == HC_OK)
        status = grow(variation, order, child, error);
    if (status != HC_OK ||
        !hc_random_chance(&sampler->random, variation->sampler.tuning->orbits_reused_share))
        return status;
    status = hc_group_copy(reusable, &child->group, error);
    if (status != HC_OK)
        hc_listed_clear(child);
    return status;
}

void hc_variation_clear(hc_variation *variation) {
    for (int octave = 0; octave < HC_ORDER_BITS; octave++)
        hc_group_clear(&variation->reusable[octave]);
}

hc_status hc_draw_subgroup(hc_variation *variation, const hc_listed *parent, hc_listed *child,
                           hc_error *error) {
    size_t order = parent->elements.order, index = 2;
    if (order == 1)
        return NOTHING(error);
    while (index < order && hc_random_chance(&variation->sampler.random,
                                             variation->sampler.tuning->orbits_farther_share))
        index += 1 + index / 2 * (index > 3);
    for (index = HC_MIN(index, order); order % index != 0;)
        index++;
    hc_group group;
    hc_group_init(&group, &parent->group.space);
    hc_status status = hc_sample_subgroup(&variation->sampler, parent, index, &group, error);
    return accept(variation, status, &group, 0, child, error);
}

hc_status hc_draw_overgroup(hc_variation *variation, const hc_listed *parent, hc_listed *child,
                            hc_error *error) {
    return extend(variation, parent, SIZE_MAX, child, error);
}

hc_status hc_draw_sibling(hc_variation *variation, const hc_listed *parent, hc_listed *child,
                          hc_error *error) {
    HC_TRY(hc_draw_subgroup(variation, parent, child, error));
    size_t least_order = HC_MAX(child->elements.order + 1, parent->elements.order * 2 / 3);
    return grow(variation, least_order, child, error);
}

hc_status hc_draw_changed_action(hc_variation *variation, const hc_listed *parent, hc_listed *child,
                                 hc_error *error) {
    hc_group group;
    hc_group_init(&group, &parent->group.space);
    hc_status status = hc_sample_changed_action(&variation->sampler, parent, &group, error);
    return accept(variation, status, &group, least_moved_beside(variation, parent), child, error);
}

/* A small power of a random product of the generators. */
static hc_symmetry draw_element(hc_sampler *sampler, const hc_group *group) {
    hc_symmetry product = hc_symmetry_identity(), power = product;
    for (size_t step = 0; step < WALK_STEPS_PER_GENERATOR * group->count; step++) {
        size_t drawn = hc_random_below(&sampler->random, group->count + 1);
        if (drawn < group->count)
            hc_symmetry_compose(group->degree, hc_group_generator(group, drawn), product.image,
                                product.image);
    }
    for (int left = hc_random_int(&sampler->random, MOST_WALK_EXPONENT); left >= 0; left--)
        hc_symmetry_compose(group->degree, product.image, power.image, power.image);
    return power;
}

/* The group itself if its order allows, else a large random subgroup. */
static hc_status list_within(hc_variation *variation, const hc_group *group, hc_listed *child,
                             hc_error *error) {
    hc_status status = list(variation, group, 0, child, error);
    if (status != HC_LIMIT)
        return status;
    hc_group part;
    hc_group_init(&part, &group->space);
    status = HC_OK;
    for (int misses = 0; status == HC_OK && misses < WITHIN_MISSES;) {
        size_t count = part.count;
        hc_symmetry drawn = draw_element(&variation->sampler, group);
        status = hc_group_add(&part, drawn.image, error);
        if (status == HC_OK)
            status = list(variation, &part, 0, child, error);
        bool grew = status == HC_OK && child->group.count > count;
        if (status == HC_OK)
            hc_listed_clear(child);
        if (!grew) {
            part.count = count;
            misses += hc_run_stopped(variation->run) ? WITHIN_MISSES : 1;
        }
        if (status == HC_LIMIT)
            status = HC_OK;
    }
    return accept(variation, status, &part, 0, child, error);
}

hc_status hc_draw_automorphisms(hc_variation *variation, const hc_code *code, hc_listed *child,
                                hc_error *error) {
    hc_automorphisms found;
    uint64_t most_work = NAUTY_WORK_PER_WORD * (uint64_t)code->size;
    hc_status status = hc_automorphisms_init(&found, code, HC_MIN(most_work, MOST_NAUTY_WORK),
                                             variation->run, error);
    variation->sampler.work += found.work;
    size_t most_order = variation->most_order;
    variation->most_order = HC_MIN(most_order, MOST_ORDER_PER_WORD * (code->size + 1));
    if (status == HC_OK)
        status = list_within(variation, &found.group, child, error);
    variation->most_order = most_order;
    hc_automorphisms_clear(&found);
    return status;
}
