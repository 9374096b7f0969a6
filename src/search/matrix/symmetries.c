/* Random groups of affine symmetries: scalars and a quasi-twisted shift, then cyclic extensions. */
#include "search/matrix/prescription.h"

#include "base/memory.h"

enum { MOST_ORDER = 1 << 12, MOST_INDEX = 13, WORK_PER_DRAW = 8000, WORK_PER_COORDINATE = 6 };

#define NOTHING(error) HC_FAIL(error, HC_LIMIT, "no such group turned up")

void hc_affine_space_init(hc_affine_space *space, const hc_cell *cell, uint64_t seed,
                          const hc_run *run) {
    hc_module_init(&space->fields, cell, HC_MODULE_FIELDS);
    if (!hc_module_init(&space->digits, cell, HC_MODULE_ELEMENTARY))
        space->digits = space->fields;
    space->sampler = (hc_sampler){
        .random = hc_random_from(seed), .tuning = run->tuning, .fields = &space->fields};
    space->run = run;
}

hc_tuple hc_affine_space_apply(hc_affine_space *space, const hc_group *layout,
                               const hc_point *images, const hc_tuple *word) {
    uint8_t symbols[HC_MAX_LENGTH], moved[HC_MAX_LENGTH];
    hc_module_symbols(&space->digits, word, symbols);
    hc_symmetry_apply(layout, images, symbols, moved);
    space->sampler.work += (uint64_t)(WORK_PER_COORDINATE * space->digits.places);
    return hc_module_tuple(&space->digits, moved);
}

void hc_prescription_clear(hc_prescription *prescription) {
    hc_group_clear(&prescription->symmetries);
}

hc_status hc_prescription_copy(hc_prescription *to, const hc_prescription *from, hc_error *error) {
    to->translations = from->translations;
    return hc_group_copy(&to->symmetries, &from->symmetries, error);
}

static hc_status list(hc_affine_space *space, const hc_group *group, hc_listed *listed,
                      hc_error *error) {
    return hc_listed_init(listed, group, MOST_ORDER, 0, &space->sampler.work, error);
}

static bool chance(hc_affine_space *space, double probability) {
    return hc_random_chance(&space->sampler.random, probability);
}

static unsigned draw_freedoms(hc_affine_space *space) {
    const hc_tuning *tuning = space->run->tuning;
    unsigned freedoms = chance(space, tuning->matrix_factor_share) ? HC_AFFINE_FACTOR : 0;
    freedoms |= chance(space, tuning->matrix_frobenius_share) ? HC_AFFINE_FROBENIUS : 0;
    return freedoms | (chance(space, tuning->matrix_shift_share) ? HC_AFFINE_SHIFT : 0);
}

static hc_status order_of(hc_affine_space *space, const hc_group *group, size_t *order,
                          hc_error *error) {
    HC_SCOPED(hc_elements) elements = {0};
    hc_status status = hc_elements_init(&elements, group->degree, group->generators, group->count,
                                        MOST_ORDER, error);
    *order = status == HC_OK ? elements.order : MOST_ORDER;
    space->sampler.work += WORK_PER_DRAW + 2 * *order * (size_t)group->degree;
    return status;
}

hc_status hc_symmetries_extend(hc_affine_space *space, hc_group *symmetries, size_t *index,
                               hc_error *error) {
    HC_SCOPED(hc_listed) listed = {0};
    HC_TRY(list(space, symmetries, &listed, error));
    space->sampler.affine_freedoms = HC_AFFINE_FACTOR | draw_freedoms(space);
    size_t most_index = HC_MIN(MOST_INDEX, MOST_ORDER / listed.elements.order), order;
    int least_moved = (int)(space->run->tuning->matrix_least_moved * symmetries->degree);
    HC_TRY(hc_sample_overgroup(&space->sampler, &listed, most_index,
                               HC_MIN(least_moved, listed.least_moved), symmetries, error));
    if (symmetries->count == 0)
        return NOTHING(error);
    HC_TRY(order_of(space, symmetries, &order, error));
    *index = order / listed.elements.order;
    return HC_OK;
}

hc_status hc_symmetries_draw(hc_affine_space *space, hc_prescription *drawn, size_t *order,
                             hc_error *error) {
    const hc_tuning *tuning = space->run->tuning;
    hc_group *group = &drawn->symmetries;
    hc_random *random = &space->sampler.random;
    hc_group_clear(group);
    hc_group_init(group, &space->fields.cell.space);
    hc_subspace_empty(&drawn->translations);
    unsigned freedoms = draw_freedoms(space);
    if (chance(space, tuning->matrix_scalar_share)) {
        HC_TRY(
            hc_group_add(group, hc_affine_draw_scalar(&space->fields, group, random).image, error));
        freedoms &= group->count > 0 ? ~(unsigned)HC_AFFINE_SHIFT : HC_AFFINE_ALL;
    }
    if (chance(space, tuning->matrix_cycle_share))
        HC_TRY(hc_group_add(
            group, hc_affine_draw_shift(&space->fields, group, freedoms, random).image, error));
    HC_TRY(order_of(space, group, order, error));
    for (size_t index; chance(space, tuning->matrix_extension_share); *order *= index)
        HC_TRY(hc_symmetries_extend(space, group, &index, error));
    return HC_OK;
}

/* For a group that is too large to list: fewer generators, each a random product of the old. */
static hc_status replace_generators(hc_affine_space *space, hc_group *group, hc_error *error) {
    HC_SCOPED(hc_group) old = {0};
    HC_TRY(hc_group_copy(&old, group, error));
    group->count = 0;
    for (uint64_t left = hc_random_below(&space->sampler.random, HC_MIN(old.count, 3)); left > 0;
         left--) {
        hc_symmetry product = hc_symmetry_identity();
        for (size_t step = 0; step < 3 * old.count; step++)
            if (chance(space, 0.5))
                hc_symmetry_compose(old.degree, hc_group_generator(&old, step % old.count),
                                    product.image, product.image);
        HC_TRY(hc_group_add(group, product.image, error));
    }
    space->sampler.work += 2 * MOST_ORDER * (size_t)old.degree;
    return HC_OK;
}

hc_status hc_symmetries_reduce(hc_affine_space *space, hc_group *symmetries, hc_error *error) {
    HC_SCOPED(hc_listed) listed = {0};
    hc_status status = list(space, symmetries, &listed, error);
    if (status != HC_OK)
        return status == HC_LIMIT ? replace_generators(space, symmetries, error) : status;
    size_t order = listed.elements.order, index = 2;
    if (order == 1)
        return NOTHING(error);
    while (order % index != 0 || (index < order && chance(space, 1.0 / 3)))
        index++;
    return hc_sample_subgroup(&space->sampler, &listed, index, symmetries, error);
}

void hc_symmetries_translate(hc_affine_space *space, hc_group *symmetries, const hc_tuple *by) {
    if (symmetries->count == 0)
        return;
    hc_symmetry translation;
    for (int symbol = 0; symbol < HC_MAX_ALPHABET; symbol++) {
        uint8_t symbols[HC_MAX_LENGTH];
        for (int i = 0; i < symmetries->space.n; i++)
            symbols[i] = (uint8_t)(symbol % symmetries->space.q[i]);
        hc_tuple sum = hc_module_tuple(&space->digits, symbols);
        hc_module_add(&space->digits, &sum, by);
        hc_module_symbols(&space->digits, &sum, symbols);
        for (int i = 0; i < symmetries->space.n; i++)
            if (symbol < symmetries->space.q[i])
                translation.image[symmetries->first[i] + symbol] =
                    (hc_point)(symmetries->first[i] + symbols[i]);
    }
    size_t chosen = hc_random_below(&space->sampler.random, symmetries->count);
    hc_point *generator = symmetries->generators + chosen * (size_t)symmetries->degree;
    hc_symmetry_compose(symmetries->degree, translation.image, generator, generator);
    space->sampler.work += WORK_PER_DRAW;
}
