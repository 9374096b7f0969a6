/* The tile for small alphabets, which merges along every axis. It needs tile_loops.h. */

static inline __attribute__((always_inline)) void
merge_fibre(counters *x, size_t gap, size_t stride, size_t q, int lowest, int highest) {
    counters carried = {0};
    x += (size_t)lowest * gap;
    for (size_t a = 0; a < q; a++)
        carried += x[a * stride];
    for (int t = lowest; t < highest; t++) {
        counters star = {0};
        x += gap;
        for (size_t a = 0; a < q; a++) {
            star += x[a * stride];
            x[a * stride] += carried;
        }
        carried = star;
    }
}

/* P_t[a] += P_(t-1)[*] on the axes first..end-1, of which the last has a stride of `unit` vectors.
 * Each grade of `x` is `gap` vectors after the one below. Returns the new highest grade. */
static int merge_axes(const hc_plan *plan, int first, int end, size_t unit, counters *x, size_t gap,
                      int lowest, int highest) {
    size_t total = unit * (plan->size[first] / plan->size[end]), span = total;
    for (int axis = first; axis < end; axis++) {
        size_t q = (size_t)plan->q[axis], stride = span / q;
        if (highest < plan->R)
            memset(x + (size_t)++highest * gap, 0, total * sizeof *x);
        for (size_t base = 0; base < total; base += span)
            for (size_t i = base; i < base + stride; i++)
                if (q == 2)
                    merge_fibre(x + i, gap, stride, 2, lowest, highest);
                else if (q == 3)
                    merge_fibre(x + i, gap, stride, 3, lowest, highest);
                else
                    merge_fibre(x + i, gap, stride, q, lowest, highest);
        span = stride;
    }
    return highest;
}

/* Leaves the results of LANES rows of the table in the lanes of `x`. */
static void merge_rows(const hc_plan *plan, const uint32_t *table, size_t gap, int lowest,
                       int highest, counters *x) {
    size_t length = plan->size[plan->row_axis], padded = hc_padded(length);
    for (int t = lowest; t <= highest; t++) {
        const uint32_t *rows[LANES];
        for (size_t lane = 0; lane < LANES; lane++)
            rows[lane] = table + (size_t)t * gap + lane * padded;
        rows_to_lanes(rows, length, x + (size_t)t * padded);
    }
    highest = merge_axes(plan, plan->row_axis, plan->n, 1, x, padded, lowest, highest);
    for (size_t i = 0; i < length; i++) {
        counters total = {0};
        for (int t = lowest; t <= highest; t++)
            total += x[(size_t)t * padded + i] * plan->coefficient[t];
        x[i] = total;
    }
}

static void merged_tile(const hc_plan *plan, const uint32_t *const *grade, int lowest, int highest,
                        const hc_addends *addends, uint32_t *out, uint32_t *scratch) {
    size_t length = plan->size[plan->row_axis], padded = hc_padded(length);
    size_t rows = (size_t)plan->rows, gap = hc_padded(rows) * padded + HC_TILE_LANES;
    uint32_t *table = scratch + (size_t)(plan->R + 1) * HC_TILE_LANES * padded;
    for (int t = lowest; t <= highest; t++)
        for (size_t r = 0; r < rows; r++)
            for (size_t i = 0; i < length; i += LANES)
                store(table + (size_t)t * gap + r * padded + i, load(grade[t] + r * length + i));
    highest = merge_axes(plan, plan->tile_axis, plan->row_axis, padded / LANES, (counters *)table,
                         gap / LANES, lowest, highest);
    for (size_t first = 0; first < rows; first += LANES) {
        merge_rows(plan, table + first * padded, gap, lowest, highest, (counters *)scratch);
        lanes_to_rows((counters *)scratch, length, table + first * padded);
    }
    for (size_t r = 0; r < rows; r++)
        sum_of(out + r * length, &(const uint32_t *){table + r * padded}, 1, addends->terms,
               addends->count, r * length, length);
}

static void transform_tile(const hc_tile *tile, const uint32_t *const *grade, int lowest,
                           int highest, const hc_addends *addends, uint32_t *out,
                           uint32_t *scratch) {
    if (tile->plan->tile_merges) {
        merged_tile(tile->plan, grade, lowest, highest, addends, out, scratch);
        return;
    }
    split_tile(tile, grade[lowest], lowest, addends, out, scratch);
    for (int t = lowest + 1; t <= highest; t++)
        split_tile(tile, grade[t], t, &(hc_addends){{out}, 1}, out, scratch);
}
