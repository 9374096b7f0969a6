#include "search/rebuild/candidates.h"

#include "base/memory.h"

/* A sample is expected to have at most so many holes, which stay in the first cache. */
enum { SAMPLE = 2048, SAMPLE_ROOM = 2 * SAMPLE };

#define CANDIDATE_WORK 0.5 /* to see whether it is near, and whether it is the best */
#define NEAR_WORK 40.0     /* per near candidate */
#define DRAW_WORK 2.0      /* per hole that might be sampled */
#define NEAR_SHARE 0.25    /* of the first candidates, in a typical correction */

double hc_candidate_list_bytes(const hc_space *space, size_t capacity) {
    return hc_word_list_bytes(space, capacity) + hc_word_list_bytes(space, SAMPLE_ROOM) +
           (double)capacity * sizeof(uint32_t);
}

bool hc_candidate_list_init(hc_candidate_list *candidates, const hc_space *space, size_t capacity,
                            hc_vector_path path) {
    *candidates = (hc_candidate_list){.gains = hc_allocate_raw(capacity, sizeof(uint32_t))};
    return candidates->gains && hc_word_list_init(&candidates->words, space, capacity, path) &&
           hc_word_list_init(&candidates->filled, space, SAMPLE_ROOM, path);
}

void hc_candidate_list_clear(hc_candidate_list *candidates) {
    hc_word_list_clear(&candidates->words);
    hc_word_list_clear(&candidates->filled);
    free(candidates->gains);
    candidates->gains = NULL;
}

void hc_candidate_list_reset(hc_candidate_list *candidates, uint32_t least_gain) {
    candidates->words.size = 0;
    candidates->least_gain = least_gain;
    candidates->estimated = false;
}

void hc_candidate_list_add(hc_candidate_list *candidates, hc_scored_word maximum) {
    if (candidates->words.size == candidates->words.capacity)
        return;
    candidates->gains[candidates->words.size] = maximum.gain;
    hc_word_list_append(&candidates->words, &maximum.word, 1);
}

static size_t best_place(const hc_candidate_list *candidates) {
    uint32_t gain = candidates->words.kernels->largest(candidates->gains, candidates->words.size);
    size_t place = 0;
    while (candidates->gains[place] != gain)
        place++;
    return place;
}

hc_scored_word hc_candidate_list_best(const hc_candidate_list *candidates) {
    size_t place = best_place(candidates);
    uint8_t symbols[HC_MAX_LENGTH];
    hc_word_list_get(&candidates->words, place, symbols);
    return (hc_scored_word){hc_word_pack(candidates->words.space, symbols),
                            candidates->gains[place]};
}

/* The last candidate takes the place of one that falls. */
static void set_gain(hc_candidate_list *candidates, size_t place, uint32_t gain) {
    candidates->gains[place] = gain;
    if (gain == 0 || gain < candidates->least_gain) {
        hc_word_list_remove(&candidates->words, place);
        candidates->gains[place] = candidates->gains[candidates->words.size];
    }
}

void hc_candidate_list_revise_best(hc_candidate_list *candidates, uint32_t gain) {
    set_gain(candidates, best_place(candidates), gain);
}

/* Thins the report out until it fits. Returns the scale. */
static uint64_t draw_sample(hc_candidate_list *candidates, const hc_ball_report *filled) {
    uint64_t scale = filled->count <= SAMPLE_ROOM ? 1 : (filled->count + SAMPLE - 1) / SAMPLE;
    for (scale = HC_MAX(scale, filled->scale);; scale *= 2) {
        uint64_t limit = hc_sample_limit(scale);
        size_t i = 0;
        candidates->filled.size = 0;
        for (; i < filled->sampled; i++) {
            if (hc_mix(filled->words[i]) > limit)
                continue;
            if (candidates->filled.size == SAMPLE_ROOM)
                break;
            hc_word_list_append(&candidates->filled, filled->words + i, 1);
        }
        if (i == filled->sampled)
            return scale;
    }
}

static double near_work(const hc_space *space, double holes) {
    return NEAR_WORK + HC_LIST_MEASURE_WORK / 2 * space->n * holes;
}

double hc_candidate_list_candidate_work(const hc_space *space, double filled) {
    return CANDIDATE_WORK + NEAR_SHARE * near_work(space, HC_MIN(filled, SAMPLE));
}

double hc_candidate_list_correct(hc_candidate_list *candidates, int R, const uint8_t *codeword,
                                 const hc_ball_report *filled) {
    double work = CANDIDATE_WORK * (double)candidates->words.size;
    size_t near_count = hc_word_list_measure(&candidates->words, codeword, 2 * R);
    if (near_count == 0)
        return work;
    uint64_t scale = draw_sample(candidates, filled);
    candidates->estimated |= scale > 1;
    uint8_t symbols[HC_MAX_LENGTH];
    for (size_t block = hc_word_list_blocks(&candidates->words); block-- > 0;)
        for (uint64_t near = candidates->words.shells[block].inside; near;) {
            size_t lane = HC_LIST_BLOCK - 1 - (size_t)__builtin_clzll(near);
            size_t place = block * HC_LIST_BLOCK + lane;
            near ^= UINT64_C(1) << lane;
            hc_word_list_get(&candidates->words, place, symbols);
            uint64_t shared = scale * hc_word_list_count(&candidates->filled, symbols, R);
            set_gain(candidates, place,
                     candidates->gains[place] - (uint32_t)HC_MIN(shared, candidates->gains[place]));
        }
    double sampled = (double)candidates->filled.size;
    return work + DRAW_WORK * (double)filled->sampled + HC_LIST_STORE_WORK * sampled +
           (double)near_count * near_work(candidates->words.space, sampled);
}
