#include "search/rebuild/pool.h"

#include "base/memory.h"

enum { FILLED_CHUNK = 2048 }; /* holes at a time, which stay in the first cache */

#define CANDIDATE_WORK 0.5 /* to see whether it is near, and whether it is the best */
#define NEAR_WORK 40.0     /* per near candidate and chunk */

double hc_pool_bytes(const hc_space *space, size_t capacity) {
    return hc_word_list_bytes(space, capacity) + hc_word_list_bytes(space, FILLED_CHUNK) +
           (double)capacity * sizeof(uint32_t);
}

bool hc_pool_init(hc_pool *pool, const hc_space *space, size_t capacity, hc_vector_path path) {
    *pool = (hc_pool){.gains = hc_allocate_raw(capacity, sizeof(uint32_t))};
    return pool->gains && hc_word_list_init(&pool->words, space, capacity, path) &&
           hc_word_list_init(&pool->filled, space, FILLED_CHUNK, path);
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
}

void hc_pool_add(hc_pool *pool, hc_peak peak) {
    if (pool->words.size == pool->words.capacity)
        return;
    pool->gains[pool->words.size] = peak.gain;
    hc_word_list_append(&pool->words, &peak.word, 1);
}

hc_peak hc_pool_best(const hc_pool *pool) {
    uint32_t gain = pool->words.kernels->largest(pool->gains, pool->words.size);
    size_t place = 0;
    while (pool->gains[place] != gain)
        place++;
    uint8_t symbols[HC_MAX_LENGTH];
    hc_word_list_get(&pool->words, place, symbols);
    return (hc_peak){hc_word_pack(pool->words.space, symbols), gain};
}

static bool has_fallen(const hc_pool *pool, size_t place) {
    return pool->gains[place] == 0 || pool->gains[place] < pool->floor;
}

/* Lowers each near candidate by the holes of the chunk that it would have filled. */
static size_t subtract_chunk(hc_pool *pool, int R) {
    size_t counted = 0;
    uint8_t symbols[HC_MAX_LENGTH];
    for (size_t block = 0; block < hc_word_list_blocks(&pool->words); block++)
        for (uint64_t near = pool->words.shells[block].inside; near; near &= near - 1, counted++) {
            size_t place = block * HC_LIST_BLOCK + (size_t)__builtin_ctzll(near);
            if (has_fallen(pool, place))
                continue;
            hc_word_list_get(&pool->words, place, symbols);
            size_t shared = hc_word_list_count(&pool->filled, symbols, R);
            pool->gains[place] -= (uint32_t)HC_MIN(shared, pool->gains[place]);
        }
    return counted;
}

static void drop_the_fallen(hc_pool *pool) {
    for (size_t block = hc_word_list_blocks(&pool->words); block-- > 0;)
        for (uint64_t near = pool->words.shells[block].inside; near;) {
            size_t lane = HC_LIST_BLOCK - 1 - (size_t)__builtin_clzll(near);
            size_t place = block * HC_LIST_BLOCK + lane;
            near ^= UINT64_C(1) << lane;
            if (has_fallen(pool, place)) {
                hc_word_list_remove(&pool->words, place);
                pool->gains[place] = pool->gains[pool->words.size];
            }
        }
}

double hc_pool_correct(hc_pool *pool, int R, const uint8_t *codeword, const hc_word *filled,
                       size_t count, const hc_run *run) {
    double work = CANDIDATE_WORK * (double)pool->words.size, n = pool->words.space->n;
    if (hc_word_list_measure(&pool->words, codeword, 2 * R) == 0)
        return work;
    for (size_t first = 0; first < count; first += FILLED_CHUNK) {
        if (first > 0 && hc_run_stopped(run)) {
            hc_pool_reset(pool, 0);
            return work;
        }
        size_t chunk = HC_MIN(count - first, (size_t)FILLED_CHUNK);
        pool->filled.size = 0;
        hc_word_list_append(&pool->filled, filled + first, chunk);
        work += HC_LIST_STORE_WORK * (double)chunk +
                (double)subtract_chunk(pool, R) *
                    (NEAR_WORK + HC_LIST_MEASURE_WORK / 2 * n * (double)chunk);
    }
    drop_the_fallen(pool);
    return work;
}
