#include "search/cosets/linear.h"

#include <string.h>

bool hc_linear_type_init(hc_linear_type *type, const hc_module *module, const uint8_t *k,
                         hc_vector_path path) {
    *type = (hc_linear_type){.module = module, .size = 1};
    memcpy(type->k, k, (size_t)module->parts);
    for (int p = 0; p < module->parts; p++)
        for (int r = 0; r < k[p]; r++)
            type->size *= (uint64_t)module->part[p].ring.q;
    if (module->cell.space.volume / type->size > HC_MAX_SEARCHED_SYNDROMES)
        return false;
    uint8_t moduli[HC_SYNDROME_DIGITS];
    int digits = 0;
    for (int p = 0; p < module->parts; p++) {
        const hc_component *part = &module->part[p];
        for (int d = 0; d < (part->end - part->first - k[p]) * part->ring.degree; d++)
            moduli[digits++] = (uint8_t)part->ring.characteristic;
    }
    hc_quotient_init(&type->group, digits, moduli, path);
    uint8_t sizes[HC_MAX_PLACES];
    for (int place = 0; place < module->places; place++)
        sizes[place] = (uint8_t)hc_module_ring(module, place)->q;
    hc_space places;
    hc_error none;
    hc_space_init(&places, module->places, sizes, &none);
    hc_group_init(&type->places, &places);
    return true;
}

void hc_linear_add_row(const hc_linear *code, hc_tuple *word, int r, uint8_t factor) {
    const hc_module *module = code->type->module;
    if (factor != 0)
        hc_component_add(&module->part[module->part_of[code->pivot[r]]], word, &code->row[r],
                         factor);
}

/* The last place where the row has a unit, or -1. The ball costs least when the pivots fill few
 * coordinates, so one that has a pivot already is preferred. */
static int choose_pivot(const hc_linear *code, const hc_component *part, const hc_tuple *row) {
    int chosen = -1;
    for (int place = part->end - 1; place >= part->first; place--) {
        if (part->ring.inverse[row->at[place]] == 0)
            continue;
        if (code->pivot_coordinates >> code->type->module->coordinate_of[place] & 1)
            return place;
        chosen = HC_MAX(chosen, place);
    }
    return chosen;
}

static bool reduce_part(hc_linear *code, const hc_component *part, int first, int end) {
    uint64_t pivots = 0;
    for (int r = first; r < end; r++) {
        int pivot = choose_pivot(code, part, &code->row[r]);
        if (pivot < 0)
            return false;
        code->pivot[r] = (uint8_t)pivot;
        pivots |= UINT64_C(1) << pivot;
        code->pivot_coordinates |= UINT64_C(1) << code->type->module->coordinate_of[pivot];
        hc_ring_pivot(&part->ring, code->row[first].at + part->first, sizeof(hc_tuple), end - first,
                      part->end - part->first, r - first, pivot - part->first);
    }
    for (int place = part->first; place < part->end; place++)
        if (!(pivots >> place & 1))
            code->check[code->checks++] = (uint8_t)place;
    return true;
}

bool hc_linear_reduce(hc_linear *code) {
    const hc_linear_type *type = code->type;
    code->rows = code->checks = 0;
    code->pivot_coordinates = 0;
    for (int p = 0; p < type->module->parts; code->rows += type->k[p++])
        if (!reduce_part(code, &type->module->part[p], code->rows, code->rows + type->k[p]))
            return false;
    return true;
}

hc_syndrome hc_linear_syndrome(const hc_linear *code, const hc_tuple *word) {
    const hc_module *module = code->type->module;
    hc_tuple rest = *word;
    for (int r = 0; r < code->rows; r++)
        hc_linear_add_row(
            code, &rest, r,
            hc_module_ring(module, code->pivot[r])->negative[rest.at[code->pivot[r]]]);
    hc_syndrome syndrome = {{0}};
    const uint8_t *position = code->type->group.position;
    for (int c = 0; c < code->checks; c++) {
        const hc_ring *ring = hc_module_ring(module, code->check[c]);
        int value = rest.at[code->check[c]];
        for (int d = 1; d < ring->degree; d++, value /= ring->characteristic)
            syndrome.digit[*position++] = (uint8_t)(value % ring->characteristic);
        syndrome.digit[*position++] = (uint8_t)value;
    }
    return syndrome;
}

hc_tuple hc_linear_lift(const hc_linear *code, const hc_syndrome *syndrome) {
    hc_tuple word = {{0}};
    const uint8_t *position = code->type->group.position;
    for (int c = 0; c < code->checks; c++) {
        const hc_ring *ring = hc_module_ring(code->type->module, code->check[c]);
        int value = 0;
        for (int unit = 1; unit < ring->q; unit *= ring->characteristic)
            value += unit * syndrome->digit[*position++];
        word.at[code->check[c]] = (uint8_t)value;
    }
    return word;
}
