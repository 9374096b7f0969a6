#include "transform/list.h"

#include "base/memory.h"

#include <string.h>

double hc_word_list_bytes(const hc_space *space, size_t capacity) {
    size_t blocks = capacity / HC_LIST_BLOCK + 1;
    return (double)blocks * (double)((size_t)space->n * HC_LIST_BLOCK + sizeof(hc_shells));
}

bool hc_word_list_init(hc_word_list *list, const hc_space *space, size_t capacity,
                       hc_vector_path path) {
    size_t blocks = capacity / HC_LIST_BLOCK + 1;
    *list = (hc_word_list){.space = space,
                           .kernels = hc_transform_kernels_for(path),
                           .reciprocal = ((hc_uint128)1 << 127) / space->volume,
                           .blocks = hc_allocate_raw(blocks, (size_t)space->n * HC_LIST_BLOCK),
                           .shells = hc_allocate_raw(blocks, sizeof(hc_shells)),
                           .capacity = capacity};
    return list->blocks && list->shells;
}

void hc_word_list_clear(hc_word_list *list) {
    free(list->blocks);
    free(list->shells);
    *list = (hc_word_list){0};
}

bool hc_word_list_reserve(hc_word_list *list, size_t capacity) {
    if (capacity <= list->capacity)
        return true;
    hc_word_list larger;
    bool made =
        hc_word_list_init(&larger, list->space, capacity + capacity / 2, HC_VECTOR_PORTABLE);
    if (made) {
        larger.kernels = list->kernels;
        larger.size = list->size;
        memcpy(larger.blocks, list->blocks,
               hc_word_list_blocks(list) * (size_t)list->space->n * HC_LIST_BLOCK);
    }
    hc_word_list_clear(made ? list : &larger);
    *list = made ? larger : *list;
    return made;
}

/* The symbols are the leading digits of the fraction (word + 1/2) / volume, so none is divided. */
void hc_word_list_append(hc_word_list *list, const hc_word *words, size_t count) {
    const hc_space *space = list->space;
    size_t n = (size_t)space->n;
    for (size_t k = 0; k < count; k++) {
        uint8_t *restrict to = hc_word_list_at(list, list->size + k);
        uint64_t fraction = (uint64_t)((2 * words[k] + 1) * list->reciprocal >> 64);
        for (size_t i = 0; i < n; i++) {
            hc_uint128 product = (hc_uint128)fraction * space->q[i];
            to[i * HC_LIST_BLOCK] = (uint8_t)(product >> 64);
            fraction = (uint64_t)product;
        }
    }
    list->size += count;
}

static void copy_word(hc_word_list *list, size_t place, const uint8_t *from) {
    uint8_t *to = hc_word_list_at(list, place);
    for (size_t i = 0; i < (size_t)list->space->n; i++)
        to[i * HC_LIST_BLOCK] = from[i * HC_LIST_BLOCK];
}

void hc_word_list_remove(hc_word_list *list, size_t place) {
    copy_word(list, place, hc_word_list_at(list, --list->size));
}

void hc_word_list_remove_word(hc_word_list *list, const uint8_t *symbols) {
    if (hc_word_list_measure(list, symbols, 0) == 0)
        return;
    size_t block = 0;
    while (!list->shells[block].inside)
        block++;
    hc_word_list_remove(list, block * HC_LIST_BLOCK +
                                  (size_t)__builtin_ctzll(list->shells[block].inside));
}

bool hc_word_list_select(hc_word_list *near, hc_word_list *list, const uint8_t *centre, int R) {
    near->size = 0;
    if (!hc_word_list_reserve(near, hc_word_list_measure(list, centre, R)))
        return false;
    for (size_t block = 0; block < hc_word_list_blocks(list); block++)
        for (uint64_t inside = list->shells[block].inside; inside; inside &= inside - 1)
            copy_word(
                near, near->size++,
                hc_word_list_at(list, block * HC_LIST_BLOCK + (size_t)__builtin_ctzll(inside)));
    return true;
}

void hc_word_list_remove_ball(hc_word_list *list, const uint8_t *centre, int R) {
    hc_word_list_measure(list, centre, R);
    for (size_t block = hc_word_list_blocks(list); block-- > 0;)
        for (uint64_t inside = list->shells[block].inside; inside;) {
            size_t lane = HC_LIST_BLOCK - 1 - (size_t)__builtin_clzll(inside);
            inside ^= UINT64_C(1) << lane;
            hc_word_list_remove(list, block * HC_LIST_BLOCK + lane);
        }
}

size_t hc_word_list_count(const hc_word_list *list, const uint8_t *centre, int R) {
    return list->kernels->shells(list->blocks, list->size, list->space->n, centre, R, NULL);
}

size_t hc_word_list_measure(hc_word_list *list, const uint8_t *centre, int R) {
    return list->kernels->shells(list->blocks, list->size, list->space->n, centre, R, list->shells);
}
