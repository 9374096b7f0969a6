/* Three passes: sum the starred rows, transform every row along itself, and hand the starred rows
 * back down. A row with stars stands for the rows that its last star ranges over. */
#include "transform/tile.h"

void hc_tile_init(hc_tile *tile, const hc_plan *plan, const hc_transform_kernels *kernels) {
    *tile = (hc_tile){.plan = plan, .kernels = kernels};
    for (int axis = plan->row_axis - 1, step = 1; axis >= plan->tile_axis; axis--) {
        tile->step[axis] = step;
        step *= plan->q[axis] + 1;
    }
    for (int r = 0, plain = 0; r < plan->rows; r++) {
        hc_tile_row row = {.place = plain, .last_star = plan->tile_axis - 1};
        for (int axis = plan->tile_axis; axis < plan->row_axis; axis++)
            if (r / tile->step[axis] % (plan->q[axis] + 1) == plan->q[axis]) {
                row.stars++;
                row.last_star = axis;
            }
        plain += row.stars == 0;
        tile->rows[r] = row;
    }
}

static void sum_stars(const hc_tile *tile, const uint32_t *in, uint32_t *own,
                      const uint32_t **rows) {
    const hc_plan *plan = tile->plan;
    size_t length = plan->size[plan->row_axis], padded = hc_padded(length);
    for (int r = 0; r < plan->rows; r++, own += padded) {
        const hc_tile_row *row = &tile->rows[r];
        rows[r] = row->stars ? own : in + (size_t)row->place * length;
        if (!row->stars)
            continue;
        const uint32_t *terms[HC_MAX_ALPHABET];
        int q = plan->q[row->last_star];
        for (int a = 0; a < q; a++)
            terms[a] = rows[r - (q - a) * tile->step[row->last_star]];
        tile->kernels->sum(own, terms, q, padded);
    }
}

static void hand_down(const hc_tile *tile, uint32_t *own, const hc_addends *addends, uint32_t *out,
                      bool starred) {
    const hc_plan *plan = tile->plan;
    size_t length = plan->size[plan->row_axis], padded = hc_padded(length);
    for (int i = 0; i < plan->rows; i++) {
        int r = starred ? plan->rows - 1 - i : i, count = 0;
        const hc_tile_row *row = &tile->rows[r];
        if ((row->stars > 0) != starred)
            continue;
        const uint32_t *terms[HC_MOST_TERMS];
        terms[count++] = own + (size_t)r * padded;
        for (int axis = row->last_star + 1; axis < plan->row_axis; axis++) {
            int q = plan->q[axis], symbol = r / tile->step[axis] % (q + 1);
            terms[count++] = own + (size_t)(r + (q - symbol) * tile->step[axis]) * padded;
        }
        size_t place = (size_t)row->place * length;
        for (int k = 0; !starred && k < addends->count; k++)
            terms[count++] = addends->terms[k] + place;
        if (!starred)
            tile->kernels->sum(out + place, terms, count, length);
        else if (count > 1)
            tile->kernels->sum(own + (size_t)r * padded, terms, count, padded);
    }
}

void hc_tile_transform(const hc_tile *tile, const uint32_t *in, int stars,
                       const hc_addends *addends, uint32_t *out, uint32_t *scratch) {
    const hc_plan *plan = tile->plan;
    size_t padded = hc_padded(plan->size[plan->row_axis]), count = hc_padded((uint64_t)plan->rows);
    const uint32_t *rows[HC_TILE_ROWS];
    uint8_t row_stars[HC_TILE_ROWS];
    for (size_t r = 0; r < count; r++) {
        rows[r] = in; /* for the lanes that no row fills */
        row_stars[r] = (uint8_t)(stars + tile->rows[r].stars);
    }
    sum_stars(tile, in, scratch, rows);
    /* The last addend served the tile before this one too, and is still in the cache. */
    hc_lookahead ahead = {.count = HC_MAX(addends->count - 1, 0),
                          .bytes = plan->size[plan->tile_axis] * sizeof *out};
    for (int k = 0; k < ahead.count; k++)
        ahead.next[k] = (const char *)addends->terms[k];
    for (size_t r = 0; r < count; r += HC_TILE_LANES)
        tile->kernels->rows(plan, rows + r, row_stars + r, scratch + r * padded,
                            scratch + count * padded, &ahead);
    hand_down(tile, scratch, addends, out, true);
    hand_down(tile, scratch, addends, out, false);
}
