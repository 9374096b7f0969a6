#include "search/orbits/breed.h"

#include "group/automorphisms.h"

#include <string.h>

enum { ACTION_ATTEMPTS = 3 };

/* The index of a subgroup is 2, 3, 4, 7, 11, ..., with this chance of each further step. */
static const double FARTHER_SHARE = 0.6;

enum { NAUTY_WORK_PER_WORD = 200000, MOST_NAUTY_WORK = 2000000000, MOST_ORDER_PER_WORD = 8 };
enum {
    WORK_PER_LISTED_POINT = 3,
    WITHIN_MISSES = 6,
    WALK_STEPS_PER_GENERATOR = 4,
    MOST_WALK_EXPONENT = 6
};

/* A share of the fresh groups begin this far below the wanted order, and grow by extensions. */
enum { MOST_GROWTH = 8 };
static const double GROWN_SHARE = 0.3, REUSED_SHARE = 0.6;

#define NOTHING(error) HC_FAIL(error, HC_LIMIT, "no such group turned up")

static hc_status list(hc_breeder *breeder, const hc_group *group, int least_moved,
                      hc_listed *listed, hc_error *error) {
    return hc_listed_init(listed, group, breeder->most_order, least_moved, &breeder->sampler.work,
                          error);
}

/* Lists a group that was just drawn, if no element has too many fixed points; releases it. */
static hc_status accept(hc_breeder *breeder, hc_status drawn, hc_group *group, int least_moved,
                        hc_listed *child, hc_error *error) {
    hc_status status = drawn;
    for (size_t i = 0; status == HC_OK && i < group->count; i++)
        if (hc_points_moved(hc_group_generator(group, i), group->degree) < least_moved)
            status = NOTHING(error);
    if (status == HC_OK)
        status = list(breeder, group, least_moved, child, error);
    hc_group_clear(group);
    return status;
}

/* Relatives need not move more points than the parent does. */
static int least_moved_beside(const hc_breeder *breeder, const hc_listed *parent) {
    return HC_MIN((int)(breeder->moved_share * parent->group.degree), parent->least_moved);
}

static hc_status extend(hc_breeder *breeder, const hc_listed *parent, size_t most_order,
                        hc_listed *child, hc_error *error) {
    hc_group group;
    hc_group_init(&group, &parent->group.space);
    size_t most_index = HC_MIN(most_order, breeder->most_order) / parent->elements.order;
    if (most_index < 2 || hc_run_stopped(breeder->run))
        return NOTHING(error);
    hc_status status = hc_sample_overgroup(&breeder->sampler, parent, most_index,
                                           least_moved_beside(breeder, parent), &group, error);
    if (status == HC_OK && group.count == 0)
        status = NOTHING(error);
    return accept(breeder, status, &group, 0, child, error);
}

/* Extends the child until it has the order; releases it on failure. */
static hc_status grow(hc_breeder *breeder, size_t least_order, hc_listed *child, hc_error *error) {
    hc_status status = HC_OK;
    while (status == HC_OK && child->elements.order < least_order) {
        hc_listed larger;
        status = extend(breeder, child, 3 * least_order, &larger, error);
        hc_listed_clear(child);
        if (status == HC_OK)
            *child = larger;
    }
    return status;
}

/* An action whose image has at least this order. */
static hc_status act(hc_breeder *breeder, const hc_elements *abstract, const hc_space *space,
                     size_t least_order, hc_listed *child, hc_error *error) {
    hc_group group;
    hc_group_init(&group, space);
    hc_status status = NOTHING(error);
    for (int i = 0; status == HC_LIMIT && i < ACTION_ATTEMPTS && !hc_run_stopped(breeder->run);
         i++) {
        status = hc_sample_action(&breeder->sampler, abstract, &group, error);
        status = accept(breeder, status, &group, (int)(breeder->moved_share * group.degree), child,
                        error);
        if (status == HC_OK && child->elements.order < least_order) {
            hc_listed_clear(child);
            status = NOTHING(error);
        }
    }
    return status;
}

/* Few large abstract groups fit a space at all, so one that does is used for several actions. */
hc_status hc_breed_fresh(hc_breeder *breeder, const hc_space *space, int octave, hc_listed *child,
                         hc_error *error) {
    hc_sampler *sampler = &breeder->sampler;
    hc_group *fertile = &breeder->fertile[octave];
    if (octave == 0) {
        hc_group_init(fertile, space);
        return list(breeder, fertile, 0, child, error);
    }
    size_t order = (size_t)1 << octave, most = HC_MIN(2 * order, breeder->most_order);
    size_t least = 1 + order / (hc_sample_chance(sampler, GROWN_SHARE) ? MOST_GROWTH : 2);
    hc_elements abstract;
    if (fertile->count > 0) {
        HC_TRY(hc_elements_init(&abstract, fertile->degree, fertile->generators, fertile->count,
                                HC_MAX_ORDER, error));
        sampler->work += WORK_PER_LISTED_POINT * abstract.order * (size_t)abstract.degree;
        least = abstract.order / 2 + 1;
    } else {
        HC_TRY(hc_sample_abstract(sampler, space, least, most, &abstract, error));
    }
    hc_status status = act(breeder, &abstract, space, least, child, error);
    hc_elements_clear(&abstract);
    hc_group_clear(fertile);
    if (status == HC_OK)
        status = grow(breeder, order, child, error);
    if (status != HC_OK || !hc_sample_chance(sampler, REUSED_SHARE))
        return status;
    status = hc_group_copy(fertile, &child->group, error);
    if (status != HC_OK)
        hc_listed_clear(child);
    return status;
}

void hc_breeder_clear(hc_breeder *breeder) {
    for (int octave = 0; octave < HC_ORDER_BITS; octave++)
        hc_group_clear(&breeder->fertile[octave]);
}

hc_status hc_breed_subgroup(hc_breeder *breeder, const hc_listed *parent, hc_listed *child,
                            hc_error *error) {
    size_t order = parent->elements.order, index = 2;
    if (order == 1)
        return NOTHING(error);
    while (index < order && hc_sample_chance(&breeder->sampler, FARTHER_SHARE))
        index += 1 + index / 2 * (index > 3);
    for (index = HC_MIN(index, order); order % index != 0;)
        index++;
    hc_group group;
    hc_group_init(&group, &parent->group.space);
    hc_status status = hc_sample_subgroup(&breeder->sampler, parent, index, &group, error);
    return accept(breeder, status, &group, 0, child, error);
}

hc_status hc_breed_overgroup(hc_breeder *breeder, const hc_listed *parent, hc_listed *child,
                             hc_error *error) {
    return extend(breeder, parent, SIZE_MAX, child, error);
}

hc_status hc_breed_sibling(hc_breeder *breeder, const hc_listed *parent, hc_listed *child,
                           hc_error *error) {
    HC_TRY(hc_breed_subgroup(breeder, parent, child, error));
    size_t least_order = HC_MAX(child->elements.order + 1, parent->elements.order * 2 / 3);
    return grow(breeder, least_order, child, error);
}

hc_status hc_breed_changed_action(hc_breeder *breeder, const hc_listed *parent, hc_listed *child,
                                  hc_error *error) {
    hc_group group;
    hc_group_init(&group, &parent->group.space);
    hc_status status = hc_sample_changed_action(&breeder->sampler, parent, &group, error);
    return accept(breeder, status, &group, least_moved_beside(breeder, parent), child, error);
}

/* A small power of a random product of the generators. */
static void draw_element(hc_sampler *sampler, const hc_group *group, hc_point *images) {
    hc_point product[HC_MAX_POINTS];
    for (int point = 0; point < group->degree; point++)
        images[point] = product[point] = (hc_point)point;
    for (size_t step = 0; step < WALK_STEPS_PER_GENERATOR * group->count; step++) {
        size_t drawn = hc_random_below(&sampler->random, group->count + 1);
        for (int point = 0; drawn < group->count && point < group->degree; point++)
            product[point] = hc_group_generator(group, drawn)[product[point]];
    }
    for (int left = hc_sample_below(sampler, MOST_WALK_EXPONENT); left >= 0; left--)
        for (int point = 0; point < group->degree; point++)
            images[point] = product[images[point]];
}

/* The group itself if its order allows, else a large random subgroup. */
static hc_status list_within(hc_breeder *breeder, const hc_group *group, hc_listed *child,
                             hc_error *error) {
    hc_status status = list(breeder, group, 0, child, error);
    if (status != HC_LIMIT)
        return status;
    hc_group part;
    hc_group_init(&part, &group->space);
    status = HC_OK;
    for (int misses = 0; status == HC_OK && misses < WITHIN_MISSES;) {
        hc_point images[HC_MAX_POINTS];
        size_t count = part.count;
        draw_element(&breeder->sampler, group, images);
        status = hc_group_add(&part, images, error);
        if (status == HC_OK)
            status = list(breeder, &part, 0, child, error);
        bool grew = status == HC_OK && child->group.count > count;
        if (status == HC_OK)
            hc_listed_clear(child);
        if (!grew) {
            part.count = count;
            misses += hc_run_stopped(breeder->run) ? WITHIN_MISSES : 1;
        }
        if (status == HC_LIMIT)
            status = HC_OK;
    }
    return accept(breeder, status, &part, 0, child, error);
}

hc_status hc_breed_automorphisms(hc_breeder *breeder, const hc_code *code, hc_listed *child,
                                 hc_error *error) {
    hc_automorphisms found;
    uint64_t most_work = NAUTY_WORK_PER_WORD * (uint64_t)code->size;
    hc_status status = hc_automorphisms_init(&found, code, HC_MIN(most_work, MOST_NAUTY_WORK),
                                             breeder->run, error);
    breeder->sampler.work += found.work;
    size_t most_order = breeder->most_order;
    breeder->most_order = HC_MIN(most_order, MOST_ORDER_PER_WORD * (code->size + 1));
    if (status == HC_OK)
        status = list_within(breeder, &found.group, child, error);
    breeder->most_order = most_order;
    hc_automorphisms_clear(&found);
    return status;
}
