/* Set cover by row weighting, on rows that arrive over time.
 *
 * A step picks an uncovered row, adds its best column by gain per cost, drops the columns of least
 * loss per cost until the budget holds, and raises the weights of the rows still uncovered. */
#pragma once

#include "base/random.h"
#include "search/common/bit_kernels.h"

enum { HC_COVER_TABU = 8 };

typedef struct hc_chosen {
    uint32_t column, cost;
    uint64_t since; /* the step that added it */
} hc_chosen;

typedef struct hc_set_cover {
    const hc_bit_kernels *kernels;
    const uint32_t *lane_costs; /* of each 64 columns; ascending, and then 0 */
    size_t blocks;              /* of columns */
    size_t budget, cost;
    uint64_t steps, work;
    hc_random random;

    size_t rows, settled_rows, most_rows, stride;
    hc_bit_block *matrix;     /* [row][stride] */
    hc_bit_block *transposed; /* [64 rows][block][64] */
    uint32_t *weights;
    uint64_t *once, *missed; /* the rows covered exactly once, and not at all */
    uint32_t *uncovered;
    size_t uncovered_count;

    hc_chosen *chosen;
    uint64_t *chosen_rows; /* [chosen][most_rows / 64] */
    size_t chosen_count, chosen_capacity, chosen_rows_capacity;
    hc_chosen dropped[HC_COVER_TABU]; /* `since` is the step from which each may return */
    size_t drops;

    hc_row_sum sum;
    hc_bit_block *candidates, *gains;
} hc_set_cover;

/* The caller has set kernels, lane_costs, blocks, budget, random and most_rows, a multiple of 64,
 * and zeroed the rest. `space` is for the matrix, and has hc_set_cover_matrix_blocks. It is to be
 * cleared, also after a failure. */
hc_status hc_set_cover_init(hc_set_cover *cover, hc_bit_block *space, hc_error *error);
void hc_set_cover_clear(hc_set_cover *cover);
size_t hc_set_cover_matrix_blocks(size_t blocks, size_t rows);

/* Where to write the columns of one more row. Rows count from the next hc_set_cover_settle. */
hc_bit_block *hc_set_cover_new_row(hc_set_cover *cover);

/* Replaces the chosen columns. */
hc_status hc_set_cover_choose(hc_set_cover *cover, const uint32_t *columns, size_t count,
                              hc_error *error);

/* Takes in new rows, chosen columns and a lower budget. */
void hc_set_cover_settle(hc_set_cover *cover);

/* Needs an uncovered row. `hopeless` says that no column within the budget covers some row. */
hc_status hc_set_cover_step(hc_set_cover *cover, bool *hopeless, hc_error *error);
