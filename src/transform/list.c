#include "transform/list.h"

#include "base/memory.h"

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

void hc_word_list_remove(hc_word_list *list, size_t place) {
    uint8_t *to = hc_word_list_at(list, place), *from = hc_word_list_at(list, --list->size);
    for (size_t i = 0; i < (size_t)list->space->n; i++)
        to[i * HC_LIST_BLOCK] = from[i * HC_LIST_BLOCK];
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
