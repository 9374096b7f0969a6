#include "search/rebuild/pool.h"

#include "base/memory.h"

/* A sample is expected to have at most so many holes, which stay in the first cache. */
enum { SAMPLE = 2048, SAMPLE_ROOM = 2 * SAMPLE };

#define CANDIDATE_WORK 0.5 /* to see whether it is near, and whether it is the best */
#define NEAR_WORK 40.0     /* per near candidate */
#define DRAW_WORK 2.0      /* per hole that might be sampled */
#define NEAR_SHARE 0.25    /* of the first candidates, in a typical correction */

double hc_pool_bytes(const hc_space *space, size_t capacity) {
    return hc_word_list_bytes(space, capacity) + hc_word_list_bytes(space, SAMPLE_ROOM) +
           (double)capacity * sizeof(uint32_t);
}

bool hc_pool_init(hc_pool *pool, const hc_space *space, size_t capacity, hc_vector_path path) {
    *pool = (hc_pool){.gains = hc_allocate_raw(capacity, sizeof(uint32_t))};
    return pool->gains && hc_word_list_init(&pool->words, space, capacity, path) &&
           hc_word_list_init(&pool->filled, space, SAMPLE_ROOM, path);
}

void hc_pool_clear(hc_pool *pool) {
    hc_word_list_clear(&pool->words);
    hc_word_list_clear(&pool->filled);
    free(pool->gains);
    pool->gains = NULL;
}

void hc_pool_reset(hc_pool *pool, uint32_t floor) {
    pool->words.size = 0;
    pool->floor = floor;
    pool->estimated = false;
}

void hc_pool_add(hc_pool *pool, hc_peak peak) {
    if (pool->words.size == pool->words.capacity)
        return;
    pool->gains[pool->words.size] = peak.gain;
    hc_word_list_append(&pool->words, &peak.word, 1);
}

static size_t best_place(const hc_pool *pool) {
    uint32_t gain = pool->words.kernels->largest(pool->gains, pool->words.size);
    size_t place = 0;
    while (pool->gains[place] != gain)
        place++;
    return place;
}

hc_peak hc_pool_best(const hc_pool *pool) {
    size_t place = best_place(pool);
    uint8_t symbols[HC_MAX_LENGTH];
    hc_word_list_get(&pool->words, place, symbols);
    return (hc_peak){hc_word_pack(pool->words.space, symbols), pool->gains[place]};
}

/* The last candidate takes the place of one that falls. */
static void set_gain(hc_pool *pool, size_t place, uint32_t gain) {
    pool->gains[place] = gain;
    if (gain == 0 || gain < pool->floor) {
        hc_word_list_remove(&pool->words, place);
        pool->gains[place] = pool->gains[pool->words.size];
    }
}

void hc_pool_revise_best(hc_pool *pool, uint32_t gain) {
    set_gain(pool, best_place(pool), gain);
}

/* Thins the report out until it fits. Returns the scale. */
static uint64_t draw_sample(hc_pool *pool, const hc_report *filled) {
    uint64_t scale = filled->count <= SAMPLE_ROOM ? 1 : (filled->count + SAMPLE - 1) / SAMPLE;
    for (scale = HC_MAX(scale, filled->scale);; scale *= 2) {
        uint64_t limit = hc_sample_limit(scale);
        size_t i = 0;
        pool->filled.size = 0;
        for (; i < filled->sampled; i++) {
            if (hc_mix(filled->words[i]) > limit)
                continue;
            if (pool->filled.size == SAMPLE_ROOM)
                break;
            hc_word_list_append(&pool->filled, filled->words + i, 1);
        }
        if (i == filled->sampled)
            return scale;
    }
}

static double near_work(const hc_space *space, double holes) {
    return NEAR_WORK + HC_LIST_MEASURE_WORK / 2 * space->n * holes;
}

double hc_pool_candidate_work(const hc_space *space, double filled) {
    return CANDIDATE_WORK + NEAR_SHARE * near_work(space, HC_MIN(filled, SAMPLE));
}

double hc_pool_correct(hc_pool *pool, int R, const uint8_t *codeword, const hc_report *filled) {
    double work = CANDIDATE_WORK * (double)pool->words.size;
    size_t near_count = hc_word_list_measure(&pool->words, codeword, 2 * R);
    if (near_count == 0)
        return work;
    uint64_t scale = draw_sample(pool, filled);
    pool->estimated |= scale > 1;
    uint8_t symbols[HC_MAX_LENGTH];
    for (size_t block = hc_word_list_blocks(&pool->words); block-- > 0;)
        for (uint64_t near = pool->words.shells[block].inside; near;) {
            size_t lane = HC_LIST_BLOCK - 1 - (size_t)__builtin_clzll(near);
            size_t place = block * HC_LIST_BLOCK + lane;
            near ^= UINT64_C(1) << lane;
            hc_word_list_get(&pool->words, place, symbols);
            uint64_t shared = scale * hc_word_list_count(&pool->filled, symbols, R);
            set_gain(pool, place,
                     pool->gains[place] - (uint32_t)HC_MIN(shared, pool->gains[place]));
        }
    double sampled = (double)pool->filled.size;
    return work + DRAW_WORK * (double)filled->sampled + HC_LIST_STORE_WORK * sampled +
           (double)near_count * near_work(pool->words.space, sampled);
}
