/* Two symmetries are conjugate exactly if their cycles of coordinates match, each with the cycles
 * of the points over it. A symmetry fixes a word if, over each cycle of coordinates, the word's
 * points form one cycle of the same length. */
#include "group/listed.h"

#include "base/memory.h"

enum { WORK_PER_POINT = 6, WORK_PER_LISTING = 2000, BYTES_PER_ELEMENT = 80 };

int hc_points_moved(const hc_point *images, int degree) {
    int moved = 0;
    for (int point = 0; point < degree; point++)
        moved += images[point] != point;
    return moved;
}

/* Returns the type, and counts the words that the symmetry fixes. */
static uint64_t classify(const hc_group *group, const hc_point *images, double *fixed_words) {
    bool seen[HC_MAX_POINTS] = {false};
    uint64_t type = 0;
    *fixed_words = 1;
    for (int i = 0; i < group->space.n; i++) {
        int first = group->first[i], end = group->first[i + 1], fixed = 0;
        if (seen[first])
            continue;
        uint64_t cycles = 0;
        for (int head = first; head < end; head++) {
            uint64_t length = 0, returns = 0;
            for (int point = head; !seen[point]; point = images[point]) {
                seen[point] = true;
                length++;
                returns += point >= first && point < end;
            }
            fixed += returns == 1;
            cycles += hc_mix(length * HC_MAX_POINTS + returns);
        }
        type += hc_mix(cycles);
        *fixed_words *= fixed;
    }
    return type;
}

static hc_status describe(hc_listed *listed, hc_error *error) {
    const hc_elements *elements = &listed->elements;
    for (int i = 0; i < elements->generator_count; i++)
        HC_TRY(hc_group_add(&listed->group, hc_element_images(elements, elements->generators[i]),
                            error));
    listed->types = malloc(elements->order * sizeof(uint64_t));
    if (!listed->types)
        return HC_FAIL_MEMORY(error);
    listed->least_moved = elements->degree;
    for (hc_element element = 0; element < elements->order; element++) {
        const hc_point *images = hc_element_images(elements, element);
        double fixed_words;
        listed->types[element] = classify(&listed->group, images, &fixed_words);
        listed->fingerprint += hc_mix(listed->types[element]);
        listed->orbits += fixed_words;
        int moved = hc_points_moved(images, elements->degree);
        if (element > 0)
            listed->least_moved = HC_MIN(listed->least_moved, moved);
    }
    listed->orbits /= (double)elements->order;
    return HC_OK;
}

hc_status hc_listed_init(hc_listed *listed, const hc_group *group, size_t most, hc_error *error) {
    *listed = (hc_listed){0};
    hc_group_init(&listed->group, &group->space);
    HC_TRY(hc_elements_init(&listed->elements, group->degree, group->generators, group->count, most,
                            error));
    hc_status status = describe(listed, error);
    if (status != HC_OK)
        hc_listed_clear(listed);
    return status;
}

void hc_listed_clear(hc_listed *listed) {
    hc_group_clear(&listed->group);
    hc_elements_clear(&listed->elements);
    free(listed->types);
    *listed = (hc_listed){0};
}

uint64_t hc_listed_bytes(const hc_group *group, size_t order) {
    return order * (2 * (size_t)group->degree * sizeof(hc_point) + BYTES_PER_ELEMENT);
}

uint64_t hc_listed_work(const hc_group *group, size_t order) {
    return WORK_PER_LISTING + order * (size_t)group->degree * WORK_PER_POINT;
}
