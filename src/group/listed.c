/* Two symmetries are conjugate exactly if their cycles of coordinates match, each with the cycles
 * of the points over it. A symmetry fixes a word if, over each cycle of coordinates, the word's
 * points form one cycle of the same length. */
#include "group/listed.h"

#include "base/memory.h"

#include <string.h>

enum { WORK_TO_LIST = 3, WORK_TO_CLASSIFY = 8, WORK_PER_LISTING = 3000, BYTES_PER_ELEMENT = 80 };

/* Going once round a cycle of coordinates permutes the symbols of its first. Adds to the type. */
static int classify_cycle(const hc_group *group, const hc_point *images, int i, int length,
                          uint64_t *type, int *longest) {
    int first = group->first[i], q = group->space.q[i], fixed = 0;
    hc_point round[HC_MAX_ALPHABET];
    for (int symbol = 0; symbol < q; symbol++)
        round[symbol] = images[first + symbol];
    for (int step = 1; step < length; step++)
        for (int symbol = 0; symbol < q; symbol++)
            round[symbol] = images[round[symbol]];
    uint64_t cycles = (uint64_t)length;
    for (uint64_t unseen = (UINT64_C(1) << q) - 1; unseen;) {
        int turns = 0;
        for (int symbol = __builtin_ctzll(unseen); unseen >> symbol & 1; turns++) {
            unseen ^= UINT64_C(1) << symbol;
            symbol = round[symbol] - first;
        }
        fixed += turns == 1;
        cycles += hc_mix((uint64_t)turns);
        *longest = HC_MAX(*longest, turns * length);
    }
    *type += hc_mix(cycles);
    return fixed;
}

static void classify(hc_listed *listed, hc_element element) {
    const hc_group *group = &listed->group;
    const hc_point *images = hc_element_images(&listed->elements, element);
    uint64_t type = 0;
    double fixed_words = 1;
    int longest = 0;
    for (uint64_t unseen = (UINT64_C(1) << group->space.n) - 1; unseen;) {
        int i = __builtin_ctzll(unseen), length = 0;
        for (; unseen >> i & 1; i = hc_symmetry_coordinate(group, images, i), length++)
            unseen ^= UINT64_C(1) << i;
        fixed_words *= classify_cycle(group, images, i, length, &type, &longest);
    }
    listed->types[element] = type;
    listed->fixing_cycle[element] = (uint16_t)(fixed_words > 0 ? longest : 0);
    listed->fingerprint += hc_mix(type);
    listed->orbits[HC_MIN(longest, HC_CYCLE_CLASSES - 1)] += fixed_words;
}

static hc_status describe(hc_listed *listed, int least_moved, uint64_t *work, hc_error *error) {
    const hc_elements *elements = &listed->elements;
    listed->least_moved = elements->degree;
    for (hc_element element = 1; element < elements->order; element++) {
        int moved = hc_points_moved(hc_element_images(elements, element), elements->degree);
        if (moved < least_moved)
            return HC_FAIL(error, HC_LIMIT, "an element moves too few points");
        listed->least_moved = HC_MIN(listed->least_moved, moved);
    }
    for (int i = 0; i < elements->generator_count; i++)
        HC_TRY(hc_group_add(&listed->group, hc_element_images(elements, elements->generators[i]),
                            error));
    listed->types = malloc(elements->order * sizeof(uint64_t));
    listed->fixing_cycle = malloc(elements->order * sizeof(uint16_t));
    if (!listed->types || !listed->fixing_cycle)
        return HC_FAIL_MEMORY(error);
    for (hc_element element = 0; element < elements->order; element++)
        classify(listed, element);
    *work += WORK_TO_CLASSIFY * elements->order * (size_t)elements->degree;
    double sum = 0;
    for (int length = HC_CYCLE_CLASSES - 1; length >= 0; length--) {
        sum += listed->orbits[length];
        listed->orbits[length] = sum / (double)elements->order;
    }
    return HC_OK;
}

hc_status hc_listed_init(hc_listed *listed, const hc_group *group, size_t most, int least_moved,
                         uint64_t *work, hc_error *error) {
    *listed = (hc_listed){0};
    hc_group_init(&listed->group, &group->space);
    hc_status status = hc_elements_init(&listed->elements, group->degree, group->generators,
                                        group->count, most, error);
    size_t order = status == HC_OK ? listed->elements.order : most / 2;
    *work += WORK_PER_LISTING + WORK_TO_LIST * order * (size_t)group->degree;
    if (status == HC_OK)
        status = describe(listed, least_moved, work, error);
    if (status != HC_OK)
        hc_listed_clear(listed);
    return status;
}

void hc_listed_clear(hc_listed *listed) {
    hc_group_clear(&listed->group);
    hc_elements_clear(&listed->elements);
    free(listed->types);
    free(listed->fixing_cycle);
    *listed = (hc_listed){0};
}

uint64_t hc_listed_bytes(const hc_group *group, size_t order) {
    return order * (2 * (size_t)group->degree * sizeof(hc_point) + BYTES_PER_ELEMENT);
}
