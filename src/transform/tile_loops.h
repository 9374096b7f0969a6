/* The kernel of a tile, for any vector width. It needs counter_loops.h, and
 *
 *   void transpose(counters square[LANES]);
 *
 * Along a row, neighbours would share a vector. So LANES rows are transposed, which gives each
 * row a lane and each of its words a vector, and the recursion of recursion.c runs on those. */

/* The last two axes, in place. weight[s] is the coefficient for s more stars. */
static inline __attribute__((always_inline)) void plane_of(counters *restrict x, int height,
                                                           int width, const counters *weight,
                                                           const counters *restrict addend) {
    counters column[HC_MAX_ALPHABET], total = {0}, plain = weight[0], starred = weight[1];
    for (int b = 0; b < width; b++)
        column[b] = x[b];
    for (int a = 1; a < height; a++)
        for (int b = 0; b < width; b++)
            column[b] += x[a * width + b];
    for (int b = 0; b < width; b++) {
        total += column[b];
        column[b] *= starred;
    }
    total *= weight[2];
    for (int a = 0; a < height; a++, x += width) {
        counters star = x[0];
        for (int b = 1; b < width; b++)
            star += x[b];
        star = star * starred + total;
        for (int b = 0; b < width; b++) {
            counters value = x[b] * plain + star + column[b];
            x[b] = addend ? value + addend[a * width + b] : value;
        }
    }
}

/* With a known width, the sums of the columns stay in registers. */
static void plane(counters *x, int height, int width, const counters *weight,
                  const counters *addend) {
#define KNOWN(known)                                                                               \
    case known:                                                                                    \
        plane_of(x, height, known, weight, addend);                                                \
        return
    switch (width) {
        KNOWN(4);
        KNOWN(5);
        KNOWN(6);
        KNOWN(7);
        KNOWN(8);
        KNOWN(9);
        KNOWN(10);
    default:
        plane_of(x, height, width, weight, addend);
    }
}

static void along_row(const hc_plan *plan, int axis, counters *x, const counters *weight,
                      const counters *addend, counters *spare) {
    if (axis == plan->n - 2) {
        plane(x, plan->q[axis], plan->q[axis + 1], weight, addend);
        return;
    }
    size_t part = plan->size[axis + 1], q = (size_t)plan->q[axis];
    const uint32_t *terms[HC_MAX_ALPHABET];
    terms[0] = (const uint32_t *)x;
    for (size_t a = 1; a < q; a++)
        terms[a] = terms[a - 1] + part * LANES;
    sum((uint32_t *)spare, terms, (int)q, part * LANES);
    along_row(plan, axis + 1, spare, weight + 1, NULL, spare + part);
    for (size_t a = 0; a < q; a++)
        along_row(plan, axis + 1, x + a * part, weight, spare, spare + part);
    for (size_t i = 0; addend && i < q * part; i++)
        x[i] += addend[i];
}

static void rows_to_lanes(const uint32_t *const *rows, size_t length, counters *x) {
    for (size_t i = 0; i < length; i += LANES) {
        counters square[LANES];
        for (size_t lane = 0; lane < LANES; lane++)
            square[lane] = load(rows[lane] + i);
        transpose(square);
        for (size_t lane = 0; lane < LANES; lane++)
            x[i + lane] = square[lane];
    }
}

/* Into whole padded rows. */
static void lanes_to_rows(const counters *x, size_t length, uint32_t *rows) {
    size_t padded = hc_padded(length);
    for (size_t i = 0; i < length; i += LANES) {
        counters square[LANES];
        for (size_t lane = 0; lane < LANES; lane++)
            square[lane] = x[i + lane];
        transpose(square);
        for (size_t lane = 0; lane < LANES; lane++)
            store(rows + lane * padded + i, square[lane]);
    }
}

static void sum_stars(const hc_tile *tile, const uint32_t *in, uint32_t *own,
                      const uint32_t **rows) {
    const hc_plan *plan = tile->plan;
    size_t length = plan->size[plan->row_axis], padded = hc_padded(length);
    for (int r = tile->starred; r < (int)hc_padded((uint64_t)plan->rows); r++)
        rows[r] = in + (size_t)(HC_MIN(r, plan->rows - 1) - tile->starred) * length;
    for (int r = tile->starred - 1; r >= 0; r--) {
        const hc_tile_row *row = &tile->rows[r];
        const uint32_t *terms[HC_MAX_ALPHABET];
        for (int k = 0; k < row->below_count; k++)
            terms[k] = rows[row->below[k]];
        rows[r] = own + (size_t)r * padded;
        sum_of(own + (size_t)r * padded, terms, row->below_count, NULL, 0, 0, padded);
    }
}

/* The rows with stars keep their places in the scratch, and the later ones share a few. */
static void split_tile(const hc_tile *tile, const uint32_t *in, int stars,
                       const hc_addends *addends, uint32_t *out, uint32_t *scratch) {
    const hc_plan *plan = tile->plan;
    size_t length = plan->size[plan->row_axis], padded = hc_padded(length);
    size_t shared = hc_padded((uint64_t)tile->starred);
    uint32_t *own = scratch + 2 * (size_t)HC_TILE_LANES * padded;
    const uint32_t *rows[HC_TILE_ROWS];
    counters *x = (counters *)scratch, weight[HC_GRADES];
    sum_stars(tile, in, own, rows);
    for (int first = 0; first < plan->rows; first += (int)LANES) {
        uint32_t *done = own + HC_MIN((size_t)first, shared) * padded;
        for (int s = 0; s <= plan->n - plan->row_axis; s++)
            weight[s] = load(tile->weights[stars + s] + first);
        rows_to_lanes(rows + first, length, x);
        along_row(plan, plan->row_axis, x, weight, NULL, x + padded);
        lanes_to_rows(x, length, done);
        for (int r = first; r < HC_MIN(first + (int)LANES, plan->rows); r++, done += padded) {
            const hc_tile_row *row = &tile->rows[r];
            const uint32_t *terms[HC_TILE_AXES + 1];
            terms[0] = done;
            for (int k = 0; k < row->above_count; k++)
                terms[k + 1] = own + row->above[k] * padded;
            size_t place = (size_t)(r - tile->starred) * length;
            if (r >= tile->starred)
                sum_of(out + place, terms, row->above_count + 1, addends->terms, addends->count,
                       place, length);
            else if (row->above_count > 0)
                sum_of(done, terms, row->above_count + 1, NULL, 0, 0, padded);
        }
    }
}
