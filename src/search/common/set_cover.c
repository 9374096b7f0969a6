/* Nothing is updated incrementally. A good cover has few columns and each covers many rows, so
 * it is cheaper to recount: losses from the chosen columns' bitmaps, and gains as a bit-sliced sum
 * of the few uncovered rows. */
#include "search/common/set_cover.h"

#include "base/memory.h"

#include <string.h>

/* A row joins the sum with this many leading one bits of its weight. */
enum { WEIGHT_BITS = 2, MOST_WEIGHT = 1 << 20 };

/* A dropped column sits out the next step, and fewer than this many more. */
enum { TABU_RANGE = 5 };

enum { WORK_PER_STEP = 300, WORK_PER_TRANSPOSE = 500, WORK_PER_LANE = 4, WORK_PER_ROW = 3 };
enum { WORK_PER_SUMMED = 2, WORK_PER_PLANE = 4, WORK_PER_GATHER = 6, WORK_PER_UNCOVERED = 12 };

static size_t row_lanes(const hc_set_cover *cover) {
    return (cover->rows + 63) / 64;
}

static uint64_t *rows_of(const hc_set_cover *cover, size_t chosen) {
    return cover->chosen_rows + chosen * (cover->most_rows / 64);
}

/* An odd stride spreads the rows over the sets of the cache. */
size_t hc_set_cover_matrix_blocks(size_t blocks, size_t rows) {
    return rows * ((blocks | 1) + blocks + 1) + 2;
}

hc_status hc_set_cover_init(hc_set_cover *cover, hc_bit_block *space, hc_error *error) {
    size_t rows = cover->most_rows;
    cover->stride = cover->blocks | 1;
    cover->matrix = space;
    cover->transposed = space + rows * cover->stride;
    cover->sum.carries = cover->transposed + rows * cover->blocks;
    cover->weights = malloc(rows * sizeof(uint32_t));
    cover->uncovered = malloc(rows * sizeof(uint32_t));
    cover->once = malloc(rows / 8);
    cover->missed = malloc(rows / 8);
    cover->sum.rows = malloc(rows * WEIGHT_BITS * sizeof(void *));
    cover->candidates = hc_allocate_raw(cover->blocks, sizeof(hc_bit_block));
    cover->gains = hc_allocate_raw(cover->blocks, sizeof(hc_bit_block));
    if (!cover->weights || !cover->uncovered || !cover->once || !cover->missed ||
        !cover->sum.rows || !cover->candidates || !cover->gains)
        return HC_FAIL_MEMORY(error);
    return HC_OK;
}

void hc_set_cover_clear(hc_set_cover *cover) {
    free(cover->weights);
    free(cover->uncovered);
    free(cover->once);
    free(cover->missed);
    free(cover->sum.rows);
    free(cover->candidates);
    free(cover->gains);
    free(cover->chosen);
    free(cover->chosen_rows);
    *cover = (hc_set_cover){0};
}

hc_bit_block *hc_set_cover_new_row(hc_set_cover *cover) {
    cover->weights[cover->rows] = 1;
    return cover->matrix + cover->rows++ * cover->stride;
}

static void gather(hc_set_cover *cover, size_t chosen, size_t from_lane) {
    size_t column = cover->chosen[chosen].column, lanes = row_lanes(cover);
    const hc_bit_block *tiles = cover->transposed + column / HC_BLOCK_BITS * 64 + column % 64;
    uint64_t *rows = rows_of(cover, chosen);
    for (size_t lane = from_lane; lane < lanes; lane++)
        rows[lane] = tiles[lane * cover->blocks * 64].lanes[column / 64 % HC_BLOCK_LANES];
    cover->work += WORK_PER_GATHER * (lanes - from_lane);
}

static hc_status add(hc_set_cover *cover, uint32_t column, hc_error *error) {
    size_t count = cover->chosen_count + 1;
    if (!hc_reserve(&cover->chosen, &cover->chosen_capacity, count, sizeof(hc_chosen)) ||
        !hc_reserve(&cover->chosen_rows, &cover->chosen_rows_capacity, count, cover->most_rows / 8))
        return HC_FAIL_MEMORY(error);
    cover->chosen[count - 1] = (hc_chosen){column, cover->lane_costs[column / 64], cover->steps};
    cover->cost += cover->chosen[count - 1].cost;
    gather(cover, cover->chosen_count++, 0);
    return HC_OK;
}

hc_status hc_set_cover_choose(hc_set_cover *cover, const uint32_t *columns, size_t count,
                              hc_error *error) {
    cover->chosen_count = cover->cost = 0;
    for (size_t i = 0; i < count; i++)
        HC_TRY(add(cover, columns[i], error));
    return HC_OK;
}

static void recount(hc_set_cover *cover) {
    size_t lanes = row_lanes(cover);
    uint64_t *restrict once = cover->once, *restrict missed = cover->missed;
    memset(once, 0, lanes * sizeof(uint64_t));
    memset(missed, 0xff, lanes * sizeof(uint64_t));
    if (cover->rows % 64)
        missed[lanes - 1] >>= 64 - cover->rows % 64;
    for (size_t chosen = 0; chosen < cover->chosen_count; chosen++) {
        const uint64_t *restrict rows = rows_of(cover, chosen);
        for (size_t lane = 0; lane < lanes; lane++) {
            once[lane] = (once[lane] & ~rows[lane]) | (missed[lane] & rows[lane]);
            missed[lane] &= ~rows[lane];
        }
    }
    cover->work += cover->chosen_count * (lanes + WORK_PER_GATHER);
}

/* Gives up as soon as it passes `enough`. */
static uint64_t loss_of(hc_set_cover *cover, size_t chosen, uint64_t enough) {
    const uint64_t *rows = rows_of(cover, chosen);
    uint64_t loss = 0, work = 0;
    for (size_t lane = 0; lane < row_lanes(cover) && loss <= enough; lane++) {
        work += WORK_PER_LANE;
        for (uint64_t rest = rows[lane] & cover->once[lane]; rest; rest &= rest - 1) {
            loss += cover->weights[64 * lane + (size_t)__builtin_ctzll(rest)];
            work += WORK_PER_ROW;
        }
    }
    cover->work += work;
    return loss;
}

/* The least loss per cost, and of equals the oldest. The column of this step stays if it can. */
static size_t cheapest(hc_set_cover *cover) {
    size_t best = 0;
    double least = -1;
    for (size_t i = 0; i < cover->chosen_count; i++) {
        const hc_chosen *chosen = &cover->chosen[i];
        if (chosen->since == cover->steps)
            continue;
        double cost = chosen->cost;

        uint64_t enough = least < 0 ? UINT64_MAX : (uint64_t)(least * cost) + 1;
        double rate = (double)loss_of(cover, i, enough) / cost;
        if (least < 0 || rate < least ||
            (rate == least && chosen->since < cover->chosen[best].since)) {
            least = rate;
            best = i;
        }
    }
    return best;
}

static void drop(hc_set_cover *cover, size_t chosen) {
    hc_chosen *barred = &cover->dropped[cover->drops++ % HC_COVER_TABU];
    *barred = cover->chosen[chosen];
    barred->since = cover->steps + 2 + hc_random_below(&cover->random, (uint64_t)TABU_RANGE);
    cover->cost -= barred->cost;
    cover->chosen[chosen] = cover->chosen[--cover->chosen_count];
    memmove(rows_of(cover, chosen), rows_of(cover, cover->chosen_count),
            row_lanes(cover) * sizeof(uint64_t));
}

static void meet_budget(hc_set_cover *cover) {
    for (recount(cover); cover->cost > cover->budget; recount(cover))
        drop(cover, cheapest(cover));
    cover->uncovered_count = 0;
    for (size_t lane = 0; lane < row_lanes(cover); lane++)
        for (uint64_t rest = cover->missed[lane]; rest; rest &= rest - 1)
            cover->uncovered[cover->uncovered_count++] =
                (uint32_t)(64 * lane + (size_t)__builtin_ctzll(rest));
}

void hc_set_cover_settle(hc_set_cover *cover) {
    size_t from = cover->settled_rows / 64;
    for (size_t lane = from; cover->settled_rows < cover->rows && lane < row_lanes(cover); lane++) {
        for (size_t block = 0; block < cover->blocks; block++)
            cover->kernels->transpose(cover->matrix + 64 * lane * cover->stride + block,
                                      cover->stride, HC_MIN(cover->rows - 64 * lane, 64),
                                      cover->transposed + (lane * cover->blocks + block) * 64);
        cover->work += WORK_PER_TRANSPOSE * cover->blocks;
    }
    cover->settled_rows = cover->rows;
    for (size_t chosen = 0; chosen < cover->chosen_count; chosen++)
        gather(cover, chosen, from);
    cover->steps++;
    meet_budget(cover);
}

/* Sorts the uncovered rows into the sum, by counting. */
static void list_sum(hc_set_cover *cover) {
    hc_row_sum *sum = &cover->sum;
    uint64_t total = 0;
    memset(sum->ends, 0, sizeof sum->ends);
    for (size_t i = 0; i < cover->uncovered_count; i++) {
        uint32_t weight = cover->weights[cover->uncovered[i]];
        total += weight;
        for (int taken = 0; weight && taken < WEIGHT_BITS; taken++) {
            int plane = 31 - __builtin_clz(weight);
            sum->ends[plane + 1]++;
            weight ^= 1U << plane;
        }
    }
    sum->planes = 64 - __builtin_clzll(total);
    for (int plane = 1; plane < sum->planes; plane++)
        sum->ends[plane] += sum->ends[plane - 1];
    for (size_t i = 0; i < cover->uncovered_count; i++) {
        uint32_t weight = cover->weights[cover->uncovered[i]];
        for (int taken = 0; weight && taken < WEIGHT_BITS; taken++) {
            int plane = 31 - __builtin_clz(weight);
            sum->rows[sum->ends[plane]++] = cover->matrix + cover->uncovered[i] * cover->stride;
            weight ^= 1U << plane;
        }
    }
    cover->work += WORK_PER_UNCOVERED * cover->uncovered_count +
                   cover->blocks * (WORK_PER_SUMMED * sum->ends[sum->planes - 1] +
                                    WORK_PER_PLANE * (size_t)sum->planes);
}

/* The best of the candidates, or UINT32_MAX. A column is charged at least a random part of the
 * unspent budget, or else short orbits would always win and never leave room for a long one. */
static uint32_t best_column(hc_set_cover *cover) {
    cover->kernels->best_gains(&cover->sum, cover->blocks, cover->candidates, cover->gains);
    const uint64_t *gains = (const uint64_t *)cover->gains;
    const uint64_t *candidates = (const uint64_t *)cover->candidates;
    uint64_t least_cost = hc_random_below(&cover->random, cover->budget - cover->cost + 1);

    uint64_t best_gain = 0, best_cost = 1, ties = 0;
    size_t best = 0, lanes = cover->blocks * HC_BLOCK_LANES;
    for (size_t lane = 0; lane < lanes && cover->lane_costs[lane] <= cover->budget; lane++) {
        uint64_t cost = HC_MAX(cover->lane_costs[lane], least_cost);
        if (gains[lane] * best_cost < best_gain * cost || !gains[lane])
            continue;
        ties = gains[lane] * best_cost == best_gain * cost ? ties + 1 : 1;
        if (ties > 1 && (cover->lane_costs[lane] > cover->lane_costs[best] ||
                         hc_random_below(&cover->random, ties) > 0))
            continue;
        best = lane;
        best_gain = gains[lane];
        best_cost = cost;
    }
    cover->work += WORK_PER_LANE * lanes;
    if (!best_gain)
        return UINT32_MAX;
    return (uint32_t)(64 * best + hc_random_bit(&cover->random, candidates[best]));
}

hc_status hc_set_cover_step(hc_set_cover *cover, bool *hopeless, hc_error *error) {
    cover->steps++;
    cover->work += WORK_PER_STEP;
    size_t row = cover->uncovered[hc_random_below(&cover->random, cover->uncovered_count)];
    size_t bytes = cover->blocks * sizeof(hc_bit_block);
    list_sum(cover);
    memcpy(cover->candidates, cover->matrix + row * cover->stride, bytes);
    for (const hc_chosen *barred = cover->dropped; barred < cover->dropped + HC_COVER_TABU;
         barred++)
        if (barred->since > cover->steps)
            ((uint64_t *)cover->candidates)[barred->column / 64] &=
                ~(UINT64_C(1) << barred->column % 64);
    uint32_t column = best_column(cover);
    if (column == UINT32_MAX) {
        memcpy(cover->candidates, cover->matrix + row * cover->stride, bytes);
        column = best_column(cover);
    }
    *hopeless = column == UINT32_MAX;
    if (*hopeless)
        return HC_OK;
    HC_TRY(add(cover, column, error));
    meet_budget(cover);
    for (size_t i = 0; i < cover->uncovered_count; i++)
        cover->weights[cover->uncovered[i]] += cover->weights[cover->uncovered[i]] < MOST_WEIGHT;
    return HC_OK;
}
