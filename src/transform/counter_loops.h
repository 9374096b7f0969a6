/* The kernels on 32-bit counters, for any vector width. The including file defines LANES, the
 * type `counters`, and
 *
 *   void store_some(uint32_t *to, counters value, size_t count);   count < LANES
 *   void transpose(counters square[LANES]);
 *
 * Along a row, neighbours would share a vector. So LANES rows are transposed, which gives each
 * row a lane and each of its words a vector, and the recursion of transform.c runs on those. */
#include <string.h>

enum { SUM_VECTORS = 4, TALLY_CHUNK = 512, CACHE_LINE = 64, LOOKAHEAD_LINES = 2 };

static inline counters load(const uint32_t *from) {
    counters value;
    memcpy(&value, from, sizeof value);
    return value;
}

static inline void store(uint32_t *to, counters value) {
    memcpy(to, &value, sizeof value);
}

static void sum(uint32_t *out, const uint32_t *const *terms, int count, size_t length) {
    size_t i = 0;
    for (; i + SUM_VECTORS * LANES <= length; i += SUM_VECTORS * LANES) {
        counters total[SUM_VECTORS] = {{0}};
        for (int k = 0; k < count; k++)
            for (size_t v = 0; v < SUM_VECTORS; v++)
                total[v] += load(terms[k] + i + v * LANES);
        for (size_t v = 0; v < SUM_VECTORS; v++)
            store(out + i + v * LANES, total[v]);
    }
    for (; i < length; i += LANES) {
        counters total = {0};
        for (int k = 0; k < count; k++)
            total += load(terms[k] + i);
        if (i + LANES <= length)
            store(out + i, total);
        else
            store_some(out + i, total, length - i);
    }
}

static void tally(uint32_t *out, bool add, const uint8_t *const *terms, int count, uint8_t value,
                  size_t length) {
    for (size_t first = 0; first < length; first += TALLY_CHUNK) {
        size_t chunk = HC_MIN(length - first, (size_t)TALLY_CHUNK);
        uint8_t total[TALLY_CHUNK];
        for (size_t i = 0; i < chunk; i += sizeof(symbols)) {
            symbols equal = {0}, term;
            for (int k = 0; k < count; k++) {
                memcpy(&term, terms[k] + first + i, sizeof term);
                equal -= (symbols)(term == value);
            }
            memcpy(total + i, &equal, sizeof equal);
        }
        for (size_t i = 0; i < chunk; i++)
            out[first + i] = (add ? out[first + i] : 0) + total[i];
    }
}

static uint32_t largest(const uint32_t *values, size_t length) {
    uint32_t most = 0;
    for (size_t i = 0; i < length; i++)
        most = HC_MAX(most, values[i]);
    return most;
}

static void narrow(uint8_t *restrict bytes, const uint32_t *restrict values, size_t length) {
    for (size_t i = 0; i < length; i++)
        bytes[i] = (uint8_t)HC_MIN(values[i], (uint32_t)UINT8_MAX);
}

static inline void look_ahead(hc_lookahead *ahead) {
    if (ahead->done >= ahead->bytes)
        return;
    for (int k = 0; k < ahead->count; k++)
        for (size_t line = 0; line < LOOKAHEAD_LINES; line++)
            __builtin_prefetch(ahead->next[k] + ahead->done + line * CACHE_LINE, 0, 2);
    ahead->done += (size_t)LOOKAHEAD_LINES * CACHE_LINE;
}

/* The last two axes, in place. weight[s] is the coefficient for s more stars. */
static inline void plane(counters *x, int height, int width, const counters *weight,
                         const counters *addend, hc_lookahead *ahead) {
    counters column[HC_MAX_ALPHABET], total = {0}, plain = weight[0], starred = weight[1];
    for (int b = 0; b < width; b++) {
        counters star = x[b];
        for (int a = 1; a < height; a++)
            star += x[a * width + b];
        total += star;
        column[b] = star * starred;
    }
    total *= weight[2];
    for (int a = 0; a < height; a++, x += width) {
        counters star = x[0];
        for (int b = 1; b < width; b++)
            star += x[b];
        star = star * starred + total;
        if (addend)
            for (int b = 0; b < width; b++)
                x[b] = x[b] * plain + star + column[b] + addend[a * width + b];
        else
            for (int b = 0; b < width; b++)
                x[b] = x[b] * plain + star + column[b];
        look_ahead(ahead);
    }
}

static void along_row(const hc_plan *plan, int axis, counters *x, const counters *weight,
                      const counters *addend, counters *spare, hc_lookahead *ahead) {
    if (axis == plan->n - 2) {
        plane(x, plan->q[axis], plan->q[axis + 1], weight, addend, ahead);
        return;
    }
    size_t part = plan->size[axis + 1], q = (size_t)plan->q[axis];
    const uint32_t *terms[HC_MAX_ALPHABET];
    terms[0] = (const uint32_t *)x;
    for (size_t a = 1; a < q; a++)
        terms[a] = terms[a - 1] + part * LANES;
    sum((uint32_t *)spare, terms, (int)q, part * LANES);
    along_row(plan, axis + 1, spare, weight + 1, NULL, spare + part, ahead);
    for (size_t a = 0; a < q; a++)
        along_row(plan, axis + 1, x + a * part, weight, spare, spare + part, ahead);
    for (size_t i = 0; addend && i < q * part; i++)
        x[i] += addend[i];
}

static void rows(const hc_plan *plan, const uint32_t *const *in, const uint8_t *stars,
                 uint32_t *out, uint32_t *scratch, hc_lookahead *ahead) {
    size_t length = plan->size[plan->row_axis], padded = hc_padded(length);
    counters *x = (counters *)scratch, weight[HC_GRADES], square[LANES];
    for (size_t first = 0; first < HC_TILE_LANES; first += LANES) {
        for (int s = 0; s <= plan->n - plan->row_axis; s++)
            for (size_t lane = 0; lane < LANES; lane++)
                weight[s][lane] = plan->coefficient[stars[first + lane] + s];
        for (size_t i = 0; i < length; i += LANES) {
            for (size_t lane = 0; lane < LANES; lane++)
                square[lane] = load(in[first + lane] + i);
            transpose(square);
            for (size_t lane = 0; lane < LANES; lane++)
                x[i + lane] = square[lane];
            look_ahead(ahead);
        }
        along_row(plan, plan->row_axis, x, weight, NULL, x + padded, ahead);
        for (size_t i = 0; i < length; i += LANES) {
            for (size_t lane = 0; lane < LANES; lane++)
                square[lane] = x[i + lane];
            transpose(square);
            for (size_t lane = 0; lane < LANES; lane++)
                store(out + (first + lane) * padded + i, square[lane]);
            look_ahead(ahead);
        }
    }
}
