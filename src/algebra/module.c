#include "algebra/module.h"

#include <string.h>

hc_addition_kind hc_module_addition(hc_module_style style) {
    return style == HC_MODULE_CYCLIC  ? HC_ADD_CYCLIC
           : style == HC_MODULE_SPLIT ? HC_ADD_SPLIT
                                      : HC_ADD_DIGITWISE;
}

static bool has_fields(hc_module_style style) {
    return style == HC_MODULE_FIELDS || style == HC_MODULE_ENLARGED;
}

/* False if nothing grows, or the space passes its limits. */
static bool enlarge(hc_space *space) {
    uint8_t sizes[HC_MAX_LENGTH];
    for (int i = 0; i < space->n; i++)
        for (sizes[i] = space->q[i]; !hc_is_prime_power(sizes[i]);)
            sizes[i]++;
    hc_error ignored;
    return memcmp(sizes, space->q, (size_t)space->n) != 0 &&
           hc_space_init(space, space->n, sizes, &ignored) == HC_OK;
}

/* Adds the part of all factors of one size, if there are any. */
static void add_part(hc_module *module, int size, const hc_symbol_digits *factors) {
    int first = module->places;
    for (int i = 0; i < module->cell.space.n; i++) {
        const hc_symbol_digits *own = &factors[module->cell.space.q[i]];
        for (size_t f = 0; f < own->count; f++) {
            if (own->modulus[f] != size)
                continue;
            int place = module->places++;
            module->part_of[place] = (uint8_t)module->parts;
            module->coordinate_of[place] = (uint8_t)i;
            module->worth[place] = own->worth[f];
            for (int q = module->cell.space.q[i], symbol = 0; symbol < q; symbol++)
                module->values[q][symbol][module->factors[i]] = own->of[symbol][f];
            module->place[i][module->factors[i]++] = (uint8_t)place;
        }
    }
    if (module->places == first)
        return;
    hc_component *part = &module->part[module->parts++];
    part->first = first;
    part->end = module->places;
    if (!has_fields(module->style) || !hc_ring_init_field(&part->ring, size))
        hc_ring_init_modular(&part->ring, size);
}

bool hc_module_init(hc_module *module, const hc_cell *cell, hc_module_style style) {
    memset(module, 0, sizeof *module);
    module->cell = *cell;
    module->style = style;
    hc_space *space = &module->cell.space;
    hc_addition_kind differing = style == HC_MODULE_SPLIT ? HC_ADD_SPLIT : HC_ADD_DIGITWISE;
    if (style == HC_MODULE_ENLARGED
            ? !enlarge(space)
            : style != HC_MODULE_FIELDS && !hc_addition_is_new(space, differing))
        return false;
    /* A field takes the whole power of a prime, as a cyclic ring does. */
    hc_addition_kind kind = has_fields(style) ? HC_ADD_CYCLIC : hc_module_addition(style);
    hc_symbol_digits factors[HC_MAX_ALPHABET + 1];
    for (int i = 0; i < space->n; i++)
        hc_symbol_digits_init(&factors[space->q[i]], kind, space->q[i]);
    for (int size = HC_MIN_ALPHABET; size <= HC_MAX_ALPHABET; size++)
        add_part(module, size, factors);
    return true;
}

void hc_module_add(const hc_module *module, hc_tuple *sum, const hc_tuple *term) {
    for (const hc_component *part = module->part; part < module->part + module->parts; part++)
        hc_component_add(part, sum, term, 1);
}

int hc_component_generators(const hc_component *part, const hc_tuple *row, hc_tuple *generators) {
    for (int d = 0, unit = 1; d < part->ring.degree; d++, unit *= part->ring.characteristic) {
        generators[d] = (hc_tuple){{0}};
        hc_component_add(part, &generators[d], row, (uint8_t)unit);
    }
    return part->ring.degree;
}

static uint8_t symbol_at(const hc_module *module, const hc_tuple *tuple, int i) {
    int symbol = 0, q = module->cell.space.q[i];
    for (int f = 0; f < module->factors[i]; f++) {
        symbol += tuple->at[module->place[i][f]] * module->worth[module->place[i][f]];
        symbol -= symbol >= q ? q : 0;
    }
    return (uint8_t)symbol;
}

void hc_module_symbols(const hc_module *module, const hc_tuple *tuple, uint8_t *symbols) {
    for (int i = 0; i < module->cell.space.n; i++)
        symbols[i] = symbol_at(module, tuple, i);
}

hc_tuple hc_module_tuple(const hc_module *module, const uint8_t *symbols) {
    hc_tuple tuple = {{0}};
    for (int i = 0; i < module->cell.space.n; i++)
        for (int f = 0; f < module->factors[i]; f++)
            tuple.at[module->place[i][f]] = module->values[module->cell.space.q[i]][symbols[i]][f];
    return tuple;
}

hc_word hc_module_pack(const hc_module *module, const hc_tuple *tuple) {
    uint8_t symbols[HC_MAX_LENGTH];
    hc_module_symbols(module, tuple, symbols);
    return hc_word_pack(&module->cell.space, symbols);
}

hc_tuple hc_module_unpack(const hc_module *module, hc_word word) {
    uint8_t symbols[HC_MAX_LENGTH];
    hc_word_unpack(&module->cell.space, word, symbols);
    return hc_module_tuple(module, symbols);
}
