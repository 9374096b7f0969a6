#include "algebra/subspace.h"

static const hc_component *part_at(const hc_module *module, int place) {
    return &module->part[module->part_of[place]];
}

/* The multiple of a row with 1 at the place that clears the vector there. */
static uint8_t clearing_factor(const hc_module *module, const hc_tuple *vector, int place) {
    return hc_module_ring(module, place)->negative[vector->at[place]];
}

static void clear_place(const hc_module *module, hc_tuple *vector, const hc_tuple *row, int place) {
    if (vector->at[place] != 0)
        hc_component_add(part_at(module, place), vector, row,
                         clearing_factor(module, vector, place));
}

static hc_tuple scaled(const hc_component *part, const hc_tuple *vector, uint8_t factor) {
    hc_tuple result = {{0}};
    hc_component_add(part, &result, vector, factor);
    return result;
}

/* The first place from `first` on that is not zero, or the number of places. */
static int leading_place(const hc_module *module, const hc_tuple *vector, int first) {
    while (first < module->places && vector->at[first] == 0)
        first++;
    return first;
}

void hc_subspace_reduce(const hc_module *module, const hc_subspace *subspace, hc_tuple *vector) {
    for (int i = 0; i < subspace->dimension; i++)
        clear_place(module, vector, &subspace->rows[i], subspace->pivot[i]);
}

bool hc_subspace_insert(const hc_module *module, hc_subspace *subspace, hc_tuple vector) {
    int before = subspace->dimension;
    hc_subspace_reduce(module, subspace, &vector);
    for (int place = leading_place(module, &vector, 0); place < module->places;
         place = leading_place(module, &vector, part_at(module, place)->end)) {
        const hc_component *part = part_at(module, place);
        hc_tuple row = scaled(part, &vector, part->ring.inverse[vector.at[place]]);
        for (int i = 0; i < subspace->dimension; i++)
            clear_place(module, &subspace->rows[i], &row, place);
        subspace->pivots |= UINT64_C(1) << place;
        subspace->pivot[subspace->dimension] = (uint8_t)place;
        subspace->rows[subspace->dimension++] = row;
    }
    return subspace->dimension > before;
}

uint64_t hc_subspace_size(const hc_module *module, const hc_subspace *subspace) {
    uint64_t size = 1;
    for (int i = 0; i < subspace->dimension; i++)
        size *= (uint64_t)hc_module_ring(module, subspace->pivot[i])->q;
    return size;
}

void hc_elimination_reduce(const hc_module *module, const hc_elimination *map, hc_tuple *image,
                           hc_tuple *source) {
    for (int j = 0; j < map->rank; j++) {
        uint8_t factor = clearing_factor(module, image, map->pivot[j]);
        if (factor == 0)
            continue;
        hc_component_add(part_at(module, map->pivot[j]), image, &map->images[j], factor);
        hc_component_add(part_at(module, map->pivot[j]), source, &map->sources[j], factor);
    }
}

void hc_subspace_kernel(const hc_module *module, const hc_subspace *from, const hc_tuple *images,
                        hc_elimination *map, hc_subspace *kernel) {
    hc_subspace_empty(kernel);
    map->rank = 0;
    for (int i = 0; i < from->dimension; i++) {
        hc_tuple image = images[i], source = from->rows[i];
        hc_elimination_reduce(module, map, &image, &source);
        int place = leading_place(module, &image, 0);
        if (place == module->places) {
            hc_subspace_insert(module, kernel, source);
            continue;
        }
        const hc_component *part = part_at(module, place);
        uint8_t inverse = part->ring.inverse[image.at[place]];
        map->pivot[map->rank] = (uint8_t)place;
        map->images[map->rank] = scaled(part, &image, inverse);
        map->sources[map->rank++] = scaled(part, &source, inverse);
    }
}
