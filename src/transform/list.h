/* A list of words, stored by coordinate so that vectors can measure distances to all of them. */
#pragma once

#include "base/random.h"
#include "transform/kernels.h"

typedef struct hc_word_list {
    const hc_space *space;
    const hc_transform_kernels *kernels;
    hc_uint128 reciprocal; /* 2^127 / volume */
    uint8_t *blocks;       /* HC_LIST_BLOCK words each: their first symbols, their second, ... */
    hc_shells *shells;     /* of each block, as hc_word_list_measure left them */
    size_t size, capacity;
} hc_word_list;

/* Work per word: to store it, and per coordinate to measure its distance. */
#define HC_LIST_STORE_WORK 20.0
#define HC_LIST_MEASURE_WORK 0.02

double hc_word_list_bytes(const hc_space *space, size_t capacity);
bool hc_word_list_init(hc_word_list *list, const hc_space *space, size_t capacity,
                       hc_vector_path path);
void hc_word_list_clear(hc_word_list *list);

/* Makes room for that many words. False if memory ran out. */
bool hc_word_list_reserve(hc_word_list *list, size_t capacity);

/* There must be room. The space must have fewer than 2^56 words. */
void hc_word_list_append(hc_word_list *list, const hc_word *words, size_t count);

/* The last word takes its place. */
void hc_word_list_remove(hc_word_list *list, size_t place);

/* Removes one copy of the word, if there is any. */
void hc_word_list_remove_word(hc_word_list *list, const uint8_t *symbols);

/* Sets `near` to the words of the list within R of the centre. False if memory ran out. */
bool hc_word_list_select(hc_word_list *near, hc_word_list *list, const uint8_t *centre, int R);

/* Removes the words within R of the centre. */
void hc_word_list_remove_ball(hc_word_list *list, const uint8_t *centre, int R);

/* The number of words within R of the centre. Only the second sets the shells. */
size_t hc_word_list_count(const hc_word_list *list, const uint8_t *centre, int R);
size_t hc_word_list_measure(hc_word_list *list, const uint8_t *centre, int R);

static inline size_t hc_word_list_blocks(const hc_word_list *list) {
    return (list->size + HC_LIST_BLOCK - 1) / HC_LIST_BLOCK;
}

/* A word's first symbol; the others follow HC_LIST_BLOCK bytes apart. */
static inline uint8_t *hc_word_list_at(const hc_word_list *list, size_t place) {
    size_t lane = place % HC_LIST_BLOCK;
    return list->blocks + (place - lane) * (size_t)list->space->n + lane;
}

static inline void hc_word_list_get(const hc_word_list *list, size_t place, uint8_t *symbols) {
    const uint8_t *from = hc_word_list_at(list, place);
    for (size_t i = 0; i < (size_t)list->space->n; i++)
        symbols[i] = from[i * HC_LIST_BLOCK];
}
