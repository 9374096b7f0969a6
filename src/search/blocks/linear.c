#include "search/blocks/linear.h"

#include "space/ring.h"

#include <math.h>
#include <string.h>

enum {
    MOVES_PER_COLUMN = 160,
    MOVES_IN_A_ROW = 8, /* on one column */
    UPHILL_ODDS = 48,   /* one in so many moves that spoil one more set is taken */
    WORK_PER_RANK_STEP = 10,
    WORK_PER_RING = 6000,
};

typedef struct matrix {
    hc_ring field;
    int t;
    hc_row columns[HC_FAMILY_LENGTH];
} matrix;

static bool has_full_rank(const matrix *code, unsigned set) {
    const hc_ring *field = &code->field;
    hc_row basis[HC_FAMILY_LENGTH];
    int pivot[HC_FAMILY_LENGTH], rank = 0, t = code->t;
    for (; set && rank < t; set &= set - 1) {
        hc_row column = code->columns[hc_set_first(set)];
        for (int b = 0; b < rank; b++) {
            int ratio = field->multiply[column.at[pivot[b]]][field->inverse[basis[b].at[pivot[b]]]];
            const uint8_t *times = field->multiply[field->negative[ratio]];
            for (int j = 0; j < t; j++)
                column.at[j] = field->add[column.at[j]][times[basis[b].at[j]]];
        }
        int lead = 0;
        while (lead < t && column.at[lead] == 0)
            lead++;
        if (lead < t) {
            basis[rank] = column;
            pivot[rank++] = lead;
        }
    }
    return rank == t;
}

/* How many needed sets that meet `among` lack full rank. Past `enough` it stops counting. */
static int count_spoilt(const matrix *code, hc_workshop *shop, const hc_demand *demand,
                        unsigned among, int enough) {
    int spoilt = 0;
    for (int k = 0; k < demand->needed.count && spoilt <= enough; k++)
        if (demand->needed.sets[k] & among) {
            spoilt += !has_full_rank(code, demand->needed.sets[k]);
            shop->work += WORK_PER_RANK_STEP * (uint64_t)(code->t * code->t);
        }
    return spoilt;
}

static hc_row draw_column(const matrix *code, hc_workshop *shop) {
    hc_row column = {{0}};
    for (int j = 0; j < code->t; j++)
        column.at[j] = (uint8_t)hc_workshop_draw(shop, code->field.q);
    return column;
}

/* Returns whether every needed set has full rank. */
static bool choose_columns(matrix *code, hc_workshop *shop, const hc_demand *demand) {
    for (int i = 0; i < shop->n; i++)
        code->columns[i] = draw_column(code, shop);
    int spoilt = count_spoilt(code, shop, demand, ~0U, HC_FAMILY_BORDER), fewest = spoilt;
    hc_row best[HC_FAMILY_LENGTH];
    memcpy(best, code->columns, sizeof best);
    for (int moves = 0; moves < MOVES_PER_COLUMN * shop->n && fewest; moves += MOVES_IN_A_ROW) {
        int i = hc_workshop_draw(shop, shop->n);
        int before = count_spoilt(code, shop, demand, 1U << i, HC_FAMILY_BORDER);
        for (int k = 0; k < MOVES_IN_A_ROW && fewest; k++) {
            hc_row old = code->columns[i];
            code->columns[i] = draw_column(code, shop);
            int tolerated = before + (hc_workshop_draw(shop, UPHILL_ODDS) == 0);
            int after = count_spoilt(code, shop, demand, 1U << i, tolerated);
            if (after > tolerated) {
                code->columns[i] = old;
                continue;
            }
            spoilt += after - before;
            before = after;
            if (spoilt < fewest) {
                fewest = spoilt;
                memcpy(best, code->columns, sizeof best);
            }
        }
    }
    memcpy(code->columns, best, sizeof best);
    return fewest == 0;
}

static void list_words(const matrix *code, hc_workshop *shop, hc_block *block) {
    const hc_ring *field = &code->field;
    block->size = 0;
    hc_block_add(block, shop, &(hc_row){{0}});
    for (int j = 0; j < code->t; j++) {
        size_t span = block->size;
        for (int factor = 1; factor < field->q; factor++)
            for (size_t r = 0; r < span; r++) {
                hc_row row = block->rows[r];
                for (int i = 0; i < shop->n; i++)
                    row.at[i] =
                        field->add[row.at[i]][field->multiply[factor][code->columns[i].at[j]]];
                hc_block_add(block, shop, &row);
            }
    }
}

hc_linear_outcome hc_block_make_linear(hc_block *block, hc_workshop *shop, const hc_demand *demand,
                                       size_t most) {
    matrix code = {.t = shop->t};
    int q = HC_MAX(2, demand->shape.at[hc_workshop_draw(shop, shop->n)]);
    while (q <= HC_MAX_ALPHABET && !hc_ring_init_field(&code.field, q))
        q++;
    shop->work += WORK_PER_RING;
    if (q > HC_MAX_ALPHABET || pow(q, shop->t) > (double)HC_MIN(most, HC_BLOCK_MOST_ROWS))
        return HC_LINEAR_TOO_LARGE;
    bool meets = choose_columns(&code, shop, demand);
    for (int i = 0; i < shop->n; i++)
        meets &= demand->shape.at[i] <= q;
    list_words(&code, shop, block);
    block->shape = (hc_row){{0}};
    memset(block->shape.at, q, (size_t)shop->n);
    hc_block_reshape(block, shop, &demand->shape);
    return meets ? HC_LINEAR_MEETS : HC_LINEAR_NEAR;
}
