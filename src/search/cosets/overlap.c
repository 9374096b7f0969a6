#include "search/cosets/overlap.h"

#include <math.h>
#include <string.h>

enum {
    PADDING = 64,    /* kernels write up to a vector too far */
    PLACE_WORK = 20, /* for each place of each generator */
    DIGIT_WORK = 60,
    WORDS_PER_WORK = 16
};

/* Counts the words by their distances from two centres that differ in w coordinates. */
static double shared_words(int n, int R, double q, int w) {
    double count[HC_MAX_LENGTH + 2][HC_MAX_LENGTH + 2], total = 0;
    for (int a = 0; a <= R + 1; a++)
        memset(count[a], 0, (size_t)(R + 2) * sizeof count[a][0]);
    count[1][1] = 1;
    for (int i = 0; i < n; i++)
        for (int a = R + 1; a > 0; a--)
            for (int b = R + 1; b > 0; b--)
                count[a][b] =
                    i < w ? count[a - 1][b] + count[a][b - 1] + (q - 2) * count[a - 1][b - 1]
                          : count[a][b] + (q - 1) * count[a - 1][b - 1];
    for (int a = 1; a <= R + 1; a++)
        for (int b = 1; b <= R + 1; b++)
            total += count[a][b];
    return total;
}

size_t hc_overlap_bytes(const hc_module *module, size_t room) {
    return (size_t)(module->cell.space.n + 2) * (room + PADDING);
}

void hc_overlap_init(hc_overlap *overlap, const hc_linear_type *type, size_t room, void *memory) {
    const hc_cell *cell = &type->module->cell;
    int n = cell->space.n, R = HC_MIN(cell->R, n), sum = 0;
    for (int i = 0; i < n; i++)
        sum += cell->space.q[i];
    double q = (double)sum / n, ball = shared_words(n, R, q, 0);
    for (int w = 0; w <= n; w++)
        overlap->share[w] = shared_words(n, R, q, w) / ball;
    overlap->type = type;
    overlap->room = room;
    overlap->span.words = 0;
    overlap->weights = memory;
    overlap->scratch = overlap->weights + room + PADDING;
    overlap->nonzero = overlap->scratch + room + PADDING;
}

/* Each row gives one additive generator for each digit of its ring. */
static void add_generators(hc_listed_span *span, hc_tuple *generators, const hc_qt_code *qt,
                           const hc_linear_type *type, bool outer) {
    hc_tuple rows[HC_MAX_PLACES];
    uint8_t parts[HC_MAX_PLACES];
    for (int r = 0, count = hc_qt_rows(qt, type, outer, rows, parts); r < count; r++) {
        const hc_component *part = &type->module->part[parts[r]];
        int added = hc_component_generators(part, &rows[r], generators + span->generators);
        while (added-- > 0)
            span->order[span->generators++] = (uint8_t)part->ring.characteristic;
        span->words *= (size_t)part->ring.q;
    }
}

static hc_listed_column column_of(const hc_module *module, const hc_tuple *generators, int count,
                                  int i) {
    hc_listed_column column = {0};
    for (int f = 0; f < module->factors[i]; f++) {
        int place = module->place[i][f];
        const hc_ring *ring = hc_module_ring(module, place);
        uint8_t modulus = (uint8_t)ring->characteristic;
        for (int g = 0; g < count; g++) {
            uint8_t value = generators[g].at[place];
            for (int d = 0; d < ring->degree - 1; d++, value /= modulus)
                column.step[column.digits + d][g] = value % modulus;
            column.step[column.digits + ring->degree - 1][g] = value;
        }
        for (int d = 0; d < ring->degree; d++)
            column.modulus[column.digits++] = modulus;
    }
    return column;
}

/* Brings the weights up to date. */
static void weigh(hc_overlap *overlap, const hc_qt_code *qt, uint64_t *work) {
    const hc_module *module = overlap->type->module;
    hc_listed_span span = {.words = 1};
    hc_tuple generators[HC_MAX_SPAN];
    add_generators(&span, generators, qt, overlap->type, false);
    add_generators(&span, generators, qt, overlap->type, true);
    bool anew = span.words != overlap->span.words ||
                memcmp(span.order, overlap->span.order, sizeof span.order) != 0;
    overlap->span = span;
    if (anew)
        memset(overlap->weights, 0, span.words);
    uint64_t changed = 0;
    for (int place = 0; place < module->places; place++)
        for (int g = 0; g < span.generators; g++)
            changed |=
                (uint64_t)(anew || generators[g].at[place] != overlap->generators[g].at[place])
                << module->coordinate_of[place];
    memcpy(overlap->generators, generators, (size_t)span.generators * sizeof *generators);
    for (; changed; changed &= changed - 1) {
        int i = __builtin_ctzll(changed);
        hc_listed_column column = column_of(module, generators, span.generators, i);
        uint8_t *nonzero = overlap->nonzero + (size_t)i * (overlap->room + PADDING);
        if (anew)
            memset(nonzero, 0, span.words);
        overlap->type->group.kernels->reweigh(overlap->weights, nonzero, overlap->scratch, &span,
                                              &column);
        *work +=
            column.digits * (DIGIT_WORK * (size_t)span.generators + span.words / WORDS_PER_WORK);
    }
    *work += PLACE_WORK * (uint64_t)(module->places * (span.generators + 10)) / 4;
}

static double sum_shares(const hc_overlap *overlap, size_t first, size_t end) {
    const hc_cell *cell = &overlap->type->module->cell;
    uint32_t words[HC_MAX_LENGTH + 1];
    int heaviest = (int)HC_MIN(2 * (int64_t)cell->R, cell->space.n);
    overlap->type->group.kernels->histogram(words, heaviest, overlap->weights + first, end - first);
    double sum = 0;
    for (int w = 1; w <= heaviest; w++)
        sum += words[w] * overlap->share[w];
    return words[0] > 0 ? INFINITY : sum;
}

double hc_overlap_of(hc_overlap *overlap, const hc_qt_code *qt, int cosets, uint64_t *work) {
    weigh(overlap, qt, work);
    size_t size = overlap->type->size, words = overlap->span.words, others = words / size - 1;
    double sum = sum_shares(overlap, 1, size);
    *work += words / (WORDS_PER_WORK / 2);
    return others > 0 ? sum + sum_shares(overlap, size, words) * (cosets - 1) / (double)others
                      : sum;
}
