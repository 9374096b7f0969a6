/* The relatives of a prescribed group. */
#include "search/matrix/evolution.h"

#define NOTHING(error) HC_FAIL(error, HC_LIMIT, "no such group turned up")

/* The number of translations that is aimed at may be missed by these factors. */
static const double NEAR = 1.6, FAR = 64;

static double size_of(const hc_affine_space *space, const hc_prescription *prescription) {
    return (double)hc_subspace_size(&space->digits, &prescription->translations);
}

static bool coin(hc_affine_space *space) {
    return hc_random_int(&space->sampler.random, 2);
}

/* A proper invariant part of the translations, and mostly a maximal one. */
static bool drop_translations(hc_affine_space *space, hc_prescription *prescription) {
    hc_subspace all = prescription->translations;
    double size = size_of(space, prescription);
    if (all.dimension == 0)
        return false;
    hc_subspace_empty(&prescription->translations);
    int p = hc_module_ring(&space->digits,
                           all.pivot[hc_random_int(&space->sampler.random, all.dimension)])
                ->q;
    hc_translations_grow(space, prescription, &all, size / p, size / p);
    return true;
}

static hc_status regrow(hc_affine_space *space, hc_prescription *prescription, double size,
                        hc_error *error) {
    return hc_translations_grow(space, prescription, NULL, size / NEAR, size * NEAR)
               ? HC_OK
               : NOTHING(error);
}

/* With one more symmetry, and as many of the translations as it keeps. */
static hc_status extend(hc_affine_space *space, hc_prescription *prescription, hc_error *error) {
    size_t index;
    double size = size_of(space, prescription);
    HC_TRY(hc_symmetries_extend(space, &prescription->symmetries, &index, error));
    hc_translations_restrict(space, prescription);
    return regrow(space, prescription, size, error);
}

static hc_status shrink(hc_affine_space *space, hc_prescription *prescription, hc_error *error) {
    hc_group *symmetries = &prescription->symmetries;
    if (symmetries->count > 0 && (prescription->translations.dimension == 0 || coin(space)))
        return hc_symmetries_reduce(space, symmetries, error);
    hc_tuple dropped = hc_translations_draw(space, &prescription->translations);
    if (!drop_translations(space, prescription))
        return NOTHING(error);
    if (coin(space))
        hc_symmetries_translate(space, symmetries, &dropped);
    return HC_OK;
}

static hc_status translate(hc_affine_space *space, hc_prescription *prescription, hc_error *error) {
    const hc_module *module = &space->digits;
    hc_tuple by = {{0}};
    int place = hc_random_int(&space->sampler.random, module->places);
    by.at[place] =
        (uint8_t)(1 + hc_random_int(&space->sampler.random, hc_module_ring(module, place)->q - 1));
    hc_symmetries_translate(space, &prescription->symmetries, &by);
    return prescription->symmetries.count > 0 ? HC_OK : NOTHING(error);
}

hc_status hc_prescription_vary(hc_affine_space *space, hc_matrix_move move,
                               hc_prescription *prescription, hc_error *error) {
    double size = size_of(space, prescription);
    switch (move) {
    case HC_MATRIX_EXCHANGE:
        return drop_translations(space, prescription) ? regrow(space, prescription, size, error)
                                                      : NOTHING(error);
    case HC_MATRIX_COLUMNS:
        hc_translations_shorten(space, prescription);
        return size > 1 ? regrow(space, prescription, size, error) : NOTHING(error);
    case HC_MATRIX_TRANSLATE:
        return translate(space, prescription, error);
    case HC_MATRIX_SIBLING:
        HC_TRY(hc_symmetries_reduce(space, &prescription->symmetries, error));
        if (coin(space))
            return extend(space, prescription, error);
        drop_translations(space, prescription);
        return regrow(space, prescription, size, error);
    case HC_MATRIX_LARGER:
        if (coin(space))
            return extend(space, prescription, error);
        return hc_translations_grow(space, prescription, NULL, 2 * size, FAR * size)
                   ? HC_OK
                   : NOTHING(error);
    case HC_MATRIX_SMALLER:
        return shrink(space, prescription, error);
    default:
        return HC_OK;
    }
}
