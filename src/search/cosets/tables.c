#include "search/cosets/tables.h"

#include "base/memory.h"
#include "search/cosets/ball.h"

#include <math.h>

enum {
    OWN_SETS = 3,
    CACHED_WORDS = 1 << 15, /* a longer bitmap comes from beyond the second-level cache */
    SETUP_WORK = 150,       /* of one translation */
    BLOCK_WORK = 40,
    USE_WORK = 20000,
    DILATION_WORK = 4000,
    BLOCK_LEAP = 1000003 /* a prime above every modulus: leaping by it visits all blocks */
};

/* A trial is given up when the count so far is this many times its share of the limit, plus this
 * many standard deviations. */
static const double GIVE_UP_FACTOR = 1.15, GIVE_UP_DEVIATIONS = 2;

/* The overlap is of use while it is much quicker than the ball. */
static size_t overlap_room(const hc_linear_type *type) {
    enum { LEAST_ROOM = 1 << 10, ROOM_PER_WORD = 16 };
    return HC_MIN(LEAST_ROOM + (size_t)type->group.words * ROOM_PER_WORD, HC_MAX_OVERLAP_WORDS);
}

/* The bitmaps, then the tables of the overlap. */
static size_t set_bytes(const hc_linear_type *type) {
    size_t sets = OWN_SETS + (size_t)hc_ball_scratch_sets(type);
    size_t bytes = sets * type->group.words * sizeof(uint64_t) +
                   hc_overlap_bytes(type->module, overlap_room(type));
    return (bytes / HC_ALIGNMENT + 1) * HC_ALIGNMENT;
}

double hc_coset_tables_bytes(const hc_linear_type *type) {
    return (double)set_bytes(type);
}

static uint64_t block_work(const hc_quotient *group) {
    return BLOCK_WORK + group->run * (group->words > CACHED_WORDS ? 3 : 2) / 2;
}

uint64_t hc_coset_tables_pass(const hc_linear_type *type) {
    return SETUP_WORK + type->group.blocks * block_work(&type->group);
}

hc_status hc_coset_tables_use(hc_coset_tables *tables, const hc_linear_type *type, uint64_t memory,
                              hc_error *error) {
    if (tables->type == type)
        return HC_OK;
    size_t bytes = set_bytes(type), words = type->group.words;
    tables->correlates = hc_correlation_plan(&tables->correlation, &type->group) &&
                         bytes + hc_correlation_bytes(&tables->correlation) <= memory;
    bytes += tables->correlates ? hc_correlation_bytes(&tables->correlation) : 0;
    if (bytes > tables->bytes) {
        hc_coset_tables_clear(tables);
        tables->memory = hc_allocate_raw(bytes, 1);
        if (!tables->memory)
            return HC_FAIL_MEMORY(error);
        tables->bytes = bytes;
    }
    tables->type = type;
    tables->left = tables->memory;
    tables->ball = tables->left + words;
    tables->other_ball = tables->ball + words;
    tables->scratch = tables->other_ball + words;
    hc_overlap_init(&tables->overlap, type, overlap_room(type),
                    tables->scratch + (size_t)hc_ball_scratch_sets(type) * words);
    if (tables->correlates)
        hc_correlation_attach(&tables->correlation, (char *)tables->memory + set_bytes(type));
    tables->work += USE_WORK;
    return HC_OK;
}

void hc_coset_tables_clear(hc_coset_tables *tables) {
    free(tables->memory);
    tables->memory = NULL;
    tables->type = NULL;
    tables->bytes = 0;
}

void hc_coset_tables_swap(hc_coset_tables *tables) {
    hc_linear code = tables->code;
    tables->code = tables->other_code;
    tables->other_code = code;
    uint64_t *ball = tables->ball;
    tables->ball = tables->other_ball;
    tables->other_ball = ball;
    tables->has_spectrum = false;
}

uint32_t hc_coset_tables_dilate(hc_coset_tables *tables) {
    int passes = hc_ball_syndromes(&tables->code, tables->ball, tables->scratch, tables->run);
    tables->work += DILATION_WORK + (uint64_t)(passes + 1) * hc_coset_tables_pass(tables->type);
    tables->has_spectrum = false;
    return tables->type->group.order - hc_quotient_count(&tables->type->group, tables->ball);
}

uint32_t hc_coset_tables_leave(hc_coset_tables *tables, const hc_syndrome_list *cosets) {
    const hc_quotient *group = &tables->type->group;
    hc_quotient_fill(group, tables->left);
    for (int j = 0; j < cosets->count && !hc_run_stopped(tables->run); j++)
        hc_quotient_strike(group, tables->left, tables->ball, &cosets->syndrome[j]);
    tables->work += (uint64_t)(cosets->count + 1) * hc_coset_tables_pass(tables->type);
    return hc_quotient_count(group, tables->left);
}

uint32_t hc_coset_tables_try(hc_coset_tables *tables, const hc_syndrome *cosets, int count,
                             uint32_t limit) {
    const hc_quotient *group = &tables->type->group;
    for (int j = 0; j < count; j++)
        hc_translation_init(&tables->translation[j], group, &cosets[j]);
    tables->work += (uint64_t)count * SETUP_WORK;
    uint32_t total = 0, leap = BLOCK_LEAP % group->blocks;
    uint32_t block = (uint32_t)hc_random_below(&tables->random, group->blocks);
    for (uint32_t done = 1; done <= group->blocks; done++) {
        uint64_t rest[HC_MAX_RUN];
        const uint64_t *kept = tables->left + (size_t)block * group->run;
        hc_syndrome digits = hc_quotient_block(group, block);
        for (const hc_translation *t = tables->translation; t < tables->translation + count; t++) {
            size_t source = hc_translation_source(t, group, &digits);
            group->kernels->strike(rest, kept, tables->ball + source * group->run, &t->shuffle);
            kept = rest;
        }
        total += group->kernels->count(kept, group->run);
        tables->work += (uint64_t)count * block_work(group) + group->run / 2;
        double share = (double)(limit + 1.0) * done / group->blocks;
        if (total > limit || hc_quotient_stopped(tables->run, done) ||
            total > GIVE_UP_FACTOR * share + GIVE_UP_DEVIATIONS * sqrt(share * count) + 1)
            return UINT32_MAX;
        block = (block + leap) % group->blocks;
    }
    return total;
}

int hc_coset_tables_propose(hc_coset_tables *tables, uint32_t left, hc_gain *best, int wanted) {
    uint64_t work = hc_correlation_work(&tables->correlation);
    if (!tables->has_spectrum)
        hc_correlation_set_ball(&tables->correlation, tables->ball, tables->run);
    tables->work += tables->has_spectrum ? work : work + work / 2;
    tables->has_spectrum = true;
    return hc_correlation_best(&tables->correlation, tables->left, left, best, wanted,
                               &tables->random, tables->run);
}
