/* Dimino's algorithm: the group <H, g> is a union of cosets rH, and it is complete once every
 * generator times every r lies in it. */
#include "group/elements.h"

#include "base/memory.h"

#include <string.h>

#define ELEMENT_MASK ((UINT64_C(1) << (HC_ORDER_BITS + 1)) - 1)

enum { SLOTS_PER_ELEMENT = 2, KEY_SHIFT = 40 };

static uint64_t absorb(uint64_t key, uint64_t value) {
    key = (key + value + 1) * 0x9e3779b97f4a7c15U;
    return key ^ (key >> 29);
}

/* Until the base is known, a key is made of all the images. */
static uint64_t key_of(const hc_elements *elements, const hc_point *images) {
    uint64_t key = 0;
    for (int i = 0; i < elements->base_length; i++)
        key = absorb(key, images[elements->base[i]]);
    if (elements->base_length > 0)
        return key;
    int point = 0;
    for (uint64_t four; point + 4 <= elements->degree; point += 4) {
        memcpy(&four, images + point, sizeof four);
        key = absorb(key, four);
    }
    for (; point < elements->degree; point++)
        key = absorb(key, images[point]);
    return key;
}

static void index_element(hc_elements *elements, hc_element element) {
    uint64_t key = key_of(elements, hc_element_images(elements, element));
    size_t slot = (key >> KEY_SHIFT) & elements->slot_mask;
    while (elements->slots[slot])
        slot = (slot + 1) & elements->slot_mask;
    elements->slots[slot] = (key & ~ELEMENT_MASK) | (element + 1);
}

static bool index_all(hc_elements *elements, size_t room) {
    size_t count = 64;
    while (count < SLOTS_PER_ELEMENT * room)
        count *= 2;
    free(elements->slots);
    elements->slots = hc_allocate(count, sizeof(uint64_t));
    elements->slot_mask = count - 1;
    for (hc_element element = 0; elements->slots && element < elements->order; element++)
        index_element(elements, element);
    return elements->slots != NULL;
}

bool hc_elements_contain(const hc_elements *elements, const hc_point *permutation) {
    uint64_t key = key_of(elements, permutation), entry;
    for (size_t slot = key >> KEY_SHIFT; (entry = elements->slots[slot & elements->slot_mask]);
         slot++) {
        const hc_point *images =
            hc_element_images(elements, (hc_element)(entry & ELEMENT_MASK) - 1);
        if ((entry ^ key) <= ELEMENT_MASK &&
            memcmp(images, permutation, (size_t)elements->degree * sizeof(hc_point)) == 0)
            return true;
    }
    return false;
}

hc_element hc_elements_multiply(const hc_elements *elements, hc_element after, hc_element before) {
    const hc_point *first = hc_element_images(elements, before);
    const hc_point *second = hc_element_images(elements, after);
    uint64_t key = 0, entry;
    for (int i = 0; i < elements->base_length; i++)
        key = absorb(key, second[first[elements->base[i]]]);
    for (size_t slot = key >> KEY_SHIFT; (entry = elements->slots[slot & elements->slot_mask]);
         slot++) {
        if ((entry ^ key) > ELEMENT_MASK)
            continue;
        hc_element product = (hc_element)(entry & ELEMENT_MASK) - 1;
        const hc_point *images = hc_element_images(elements, product);
        int i = 0;
        while (i < elements->base_length &&
               images[elements->base[i]] == second[first[elements->base[i]]])
            i++;
        if (i == elements->base_length)
            return product;
    }
    return 0; /* only in the trivial group, which has no base */
}

/* Appends the coset of the first `size` elements that contains `leader`, leader first. */
static hc_status add_coset(hc_elements *elements, const hc_point *leader, size_t size, size_t most,
                           hc_error *error) {
    size_t degree = (size_t)elements->degree, order = elements->order + size;
    if (order > most)
        return HC_FAIL(error, HC_LIMIT, "the group has more than %zu elements", most);
    if (!hc_reserve(&elements->images, &elements->capacity, order, degree * sizeof(hc_point)) ||
        (SLOTS_PER_ELEMENT * order > elements->slot_mask && !index_all(elements, 2 * order)))
        return HC_FAIL_MEMORY(error);
    for (hc_element element = 0; element < size; element++) {
        hc_symmetry_compose(elements->degree, leader, hc_element_images(elements, element),
                            elements->images + elements->order * degree);
        index_element(elements, (hc_element)elements->order++);
    }
    return HC_OK;
}

static hc_status extend(hc_elements *elements, const hc_point *generator, size_t most,
                        hc_point *product, hc_error *error) {
    if (hc_elements_contain(elements, generator))
        return HC_OK;
    size_t size = elements->order;
    HC_TRY(add_coset(elements, generator, size, most, error));
    elements->generators[elements->generator_count++] = (hc_element)size;
    for (size_t leader = size; leader < elements->order; leader += size) {
        for (int i = 0; i < elements->generator_count; i++) {
            hc_symmetry_compose(elements->degree,
                                hc_element_images(elements, elements->generators[i]),
                                hc_element_images(elements, (hc_element)leader), product);
            if (!hc_elements_contain(elements, product))
                HC_TRY(add_coset(elements, product, size, most, error));
        }
    }
    return HC_OK;
}

static void choose_base(hc_elements *elements) {
    for (hc_element element = 1; element < elements->order; element++) {
        const hc_point *images = hc_element_images(elements, element);
        int i = 0;
        while (i < elements->base_length && images[elements->base[i]] == elements->base[i])
            i++;
        if (i < elements->base_length)
            continue;
        hc_point moved = 0;
        while (images[moved] == moved)
            moved++;
        elements->base[elements->base_length++] = moved;
    }
}

static hc_status list(hc_elements *elements, const hc_point *generators, size_t count, size_t most,
                      hc_point *product, hc_error *error) {
    size_t degree = (size_t)elements->degree;
    if (!product ||
        !hc_reserve(&elements->images, &elements->capacity, 1, degree * sizeof *product))
        return HC_FAIL_MEMORY(error);
    for (size_t point = 0; point < degree; point++)
        elements->images[point] = (hc_point)point;
    if (!index_all(elements, 1))
        return HC_FAIL_MEMORY(error);
    for (size_t i = 0; i < count; i++)
        HC_TRY(extend(elements, generators + i * degree, most, product, error));
    choose_base(elements);
    if (!index_all(elements, 2 * elements->order))
        return HC_FAIL_MEMORY(error);
    return HC_OK;
}

hc_status hc_elements_init(hc_elements *elements, int degree, const hc_point *generators,
                           size_t count, size_t most, hc_error *error) {
    *elements = (hc_elements){.degree = degree, .order = 1};
    hc_point *product = malloc((size_t)degree * sizeof *product);
    hc_status status = list(elements, generators, count, most, product, error);
    free(product);
    if (status != HC_OK)
        hc_elements_clear(elements);
    return status;
}

void hc_elements_clear(hc_elements *elements) {
    free(elements->images);
    free(elements->slots);
    *elements = (hc_elements){0};
}
