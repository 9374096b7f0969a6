/* A row is a word x with a family of the other factor. A codeword covers it if the two words agree
 * on some set of that family. */
#include "search/products/factor.h"

#include "base/memory.h"
#include "search/common/set_cover.h"

#include <string.h>

enum { MOST_ROWS = 1 << 15, WORK_BETWEEN_POLLS = 1 << 22 };

/* For each set of coordinates, the words that agree with x exactly there. */
static void sort_by_agreement(const hc_space *space, const uint8_t *symbols, hc_word x,
                              size_t lanes, uint64_t *agreeing) {
    size_t n = (size_t)space->n;
    memset(agreeing, 0, (lanes << n) * sizeof *agreeing);
    for (hc_word word = 0; word < space->volume; word++) {
        size_t set = 0;
        for (size_t i = 0; i < n; i++)
            set |= (size_t)(symbols[word * n + i] == symbols[x * n + i]) << i;
        agreeing[set * lanes + word / 64] |= UINT64_C(1) << word % 64;
    }
    /* Then at least there. */
    for (size_t i = 0; i < n; i++)
        for (size_t set = 0; set < (size_t)1 << n; set++)
            for (size_t lane = 0; lane < lanes && !(set >> i & 1); lane++)
                agreeing[set * lanes + lane] |= agreeing[(set | (size_t)1 << i) * lanes + lane];
}

static hc_status add_rows(hc_factor_search *search, const hc_families *other, const hc_space *space,
                          hc_set_cover *cover, hc_error *error) {
    size_t n = (size_t)space->n, lanes = (space->volume + 63) / 64;
    HC_FREED uint8_t *symbols = hc_allocate_raw(space->volume, n);
    HC_FREED uint64_t *agreeing = hc_allocate_raw(lanes << n, sizeof *agreeing);
    if (!symbols || !agreeing)
        return HC_FAIL_MEMORY(error);
    for (hc_word word = 0; word < space->volume; word++)
        hc_word_unpack(space, word, symbols + word * n);
    for (hc_word x = 0; x < space->volume; x++) {
        sort_by_agreement(space, symbols, x, lanes, agreeing);
        for (const hc_set_family *family = other->minimal; family < other->minimal + other->count;
             family++) {
            uint64_t *row =
                memset(hc_set_cover_new_row(cover), 0, cover->blocks * sizeof(hc_bit_block));
            for (size_t s = 0; s < search->set_count; s++)
                for (size_t lane = 0; lane < lanes && family->has[s / 64] >> s % 64 & 1; lane++)
                    row[lane] |= agreeing[search->sets[s] * lanes + lane];
        }
    }
    search->work += space->volume * (space->volume * n + (n * lanes << n) / 2 +
                                     other->count * search->set_count * (lanes + 2));
    return HC_OK;
}

static hc_status descend(const hc_run *run, hc_set_cover *cover, uint64_t patience, hc_code *factor,
                         hc_error *error) {
    bool hopeless = false;
    for (uint64_t idle = 0, polled = 0; idle < patience && !hopeless; idle++) {
        if (cover->work > polled + WORK_BETWEEN_POLLS &&
            (polled = cover->work, hc_run_stopped(run)))
            break;
        if (cover->uncovered_count > 0) {
            HC_TRY(hc_set_cover_step(cover, &hopeless, error));
            continue;
        }
        factor->size = idle = 0;
        for (size_t i = 0; i < cover->chosen_count; i++)
            HC_TRY(hc_code_add(factor, cover->chosen[i].column, error));
        cover->budget = cover->cost - 1;
        hc_set_cover_settle(cover);
        hopeless = cover->budget == 0;
    }
    return HC_OK;
}

hc_status hc_factor_solve(hc_factor_search *search, const hc_families *other, size_t most,
                          uint64_t patience, hc_code *factor, hc_error *error) {
    enum { MOST_LANES = (HC_MOST_SOLVED_WORDS / HC_BLOCK_BITS + 1) * HC_BLOCK_LANES };
    uint32_t costs[MOST_LANES] = {0};
    size_t volume = factor->space.volume, rows = volume * other->count;
    for (size_t lane = 0; lane * 64 < volume; lane++)
        costs[lane] = 1;
    HC_SCOPED(hc_set_cover)
    cover = {.kernels = hc_bit_kernels_of(search->run->vector),
             .lane_costs = costs,
             .blocks = (volume + HC_BLOCK_BITS - 1) / HC_BLOCK_BITS,
             .budget = most,
             .random = {hc_random_next(&search->random)},
             .most_rows = (rows + 63) / 64 * 64};
    size_t blocks = hc_set_cover_matrix_blocks(cover.blocks, cover.most_rows);
    if (most == 0 || rows > MOST_ROWS || blocks * sizeof(hc_bit_block) > search->run->memory / 2)
        return HC_FAIL(error, HC_LIMIT, "the factor has too many families");
    HC_FREED hc_bit_block *matrix = hc_allocate_raw(blocks, sizeof *matrix);
    if (!matrix)
        return HC_FAIL_MEMORY(error);
    HC_TRY(hc_set_cover_init(&cover, matrix, error));
    HC_TRY(add_rows(search, other, &factor->space, &cover, error));
    hc_set_cover_settle(&cover);
    HC_TRY(descend(search->run, &cover, patience + 2 * HC_MIN(most, volume), factor, error));
    search->work += cover.work;
    return factor->size > 0 ? HC_OK : HC_FAIL(error, HC_LIMIT, "no factor is so small");
}
