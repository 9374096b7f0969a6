/* Finds a row for the list of linear codes in src/table/linear.c:
 *
 *     bench_linear_codes Q N R CHECKS SECONDS
 *
 * The parity-check matrix is (A | I). A step takes a column out of A, and puts in the best of some
 * columns that cover one of the syndromes left. */
#include "algebra/ring.h"
#include "base/memory.h"
#include "base/quantity.h"
#include "base/random.h"
#include "table/shape.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

enum { MOST_SYNDROMES = 1 << 19, CANDIDATES = 256, FAR = 100, STEPS_PER_START = 300 };

typedef struct search {
    hc_ring field;
    hc_space syndromes;
    hc_random random;
    int n, R;
    uint32_t half, *sums; /* the sums of two half syndromes */
    uint32_t columns[HC_MAX_LENGTH], *left, left_count;
    uint8_t *weight, *previous;
} search;

/* a + scale * b */
static uint32_t combine(const search *s, uint32_t a, int scale, uint32_t b) {
    uint32_t q = (uint32_t)s->field.q, sum = 0;
    for (uint32_t unit = 1; a || b; unit *= q, a /= q, b /= q)
        sum += unit * s->field.add[a % q][s->field.multiply[scale][b % q]];
    return sum;
}

static uint32_t add(const search *s, uint32_t a, uint32_t b) {
    uint32_t half = s->half;
    return s->field.characteristic == 2
               ? a ^ b
               : s->sums[b / half * half + a / half] * half + s->sums[b % half * half + a % half];
}

/* The coset weights without one column, and the syndromes that are then too heavy. */
static void weigh_without(search *s, int absent) {
    uint32_t volume = (uint32_t)s->syndromes.volume;
    memset(s->weight, FAR, volume);
    s->weight[0] = 0;
    for (int j = 0; j < s->n; j++) {
        memcpy(s->previous, s->weight, volume);
        for (int scale = 1; scale < s->field.q && j != absent; scale++)
            for (uint32_t x = 0, step = combine(s, 0, scale, s->columns[j]); x < volume; x++)
                if (s->previous[x] < s->R) {
                    uint8_t *weight = s->weight + add(s, x, step);
                    *weight = HC_MIN(*weight, (uint8_t)(s->previous[x] + 1));
                }
    }
    s->left_count = 0;
    for (uint32_t x = 0; x < volume; x++)
        if (s->weight[x] > s->R)
            s->left[s->left_count++] = x;
}

static uint32_t left_by(const search *s, uint32_t column, uint32_t enough) {
    uint32_t multiples[HC_MAX_ALPHABET], count = 0;
    for (int scale = 1; scale < s->field.q; scale++)
        multiples[scale] = combine(s, 0, scale, column);
    for (uint32_t i = 0; i < s->left_count && count < enough; i++) {
        int scale = 1;
        while (scale < s->field.q && s->weight[add(s, s->left[i], multiples[scale])] >= s->R)
            scale++;
        count += scale == s->field.q;
    }
    return count;
}

/* Returns how many syndromes are left. */
static uint32_t step(search *s) {
    int rows = s->syndromes.n, j = rows + (int)hc_random_below(&s->random, (uint64_t)(s->n - rows));
    weigh_without(s, j);
    uint32_t least = s->left_count, old = s->columns[j];
    for (int tries = 0; tries < CANDIDATES && least > 0; tries++) {
        uint32_t light, hole = s->left[hc_random_below(&s->random, s->left_count)];
        do
            light = (uint32_t)hc_random_below(&s->random, s->syndromes.volume);
        while (s->weight[light] >= s->R);
        uint32_t column = add(s, hole, light),
                 count = column == old ? least : left_by(s, column, least);
        if (count < least) {
            least = count;
            s->columns[j] = column;
        }
    }
    return least;
}

static bool find(search *s, double seconds) {
    for (uint32_t a = 0; a < s->half * s->half && s->field.characteristic != 2; a++)
        s->sums[a] = combine(s, a / s->half, 1, a % s->half);
    for (int steps = 0; (double)clock() < seconds * CLOCKS_PER_SEC; steps++) {
        for (int j = 0; j < s->n && steps % STEPS_PER_START == 0; j++)
            s->columns[j] =
                (uint32_t)(j < s->syndromes.n ? s->syndromes.stride[j]
                                              : hc_random_below(&s->random, s->syndromes.volume));
        if (step(s) == 0)
            return true;
    }
    return false;
}

static void print_row(const search *s) {
    char column[HC_MAX_LENGTH + 1];
    printf("{%d, %d, %d, \"", s->field.q, s->n, s->R);
    for (int j = s->syndromes.n; j < s->n; j++)
        printf("%s%s", hc_word_format(&s->syndromes, s->columns[j], column),
               j + 1 < s->n ? " " : "\"},\n");
}

int main(int argc, char **argv) {
    enum { Q, N, R, CHECKS, SECONDS, OPERANDS };
    uint64_t given[OPERANDS];
    hc_error error;
    search s = {.random = hc_random_from(1)};
    bool usable = argc == OPERANDS + 1;
    for (int i = 0; i < OPERANDS && usable; i++)
        usable = hc_parse_integer(argv[i + 1], 1, HC_MAX_LENGTH, given + i, &error) == HC_OK;
    if (!usable || given[CHECKS] >= given[N] ||
        hc_space_init_uniform(&s.syndromes, (int)given[Q], (int)given[CHECKS], &error) != HC_OK ||
        s.syndromes.volume > MOST_SYNDROMES || !hc_ring_init_field(&s.field, (int)given[Q])) {
        fprintf(stderr, "usage: %s Q N R CHECKS SECONDS, with Q^CHECKS up to 2^19\n", argv[0]);
        return 2;
    }
    s.n = (int)given[N];
    s.R = (int)given[R];
    s.half = (uint32_t)hc_size_power(s.field.q, (s.syndromes.n + 1) / 2);
    s.sums = hc_allocate_raw((size_t)s.half * s.half, sizeof *s.sums);
    s.left = hc_allocate_raw(s.syndromes.volume, sizeof *s.left);
    s.weight = hc_allocate_raw(s.syndromes.volume, 2);
    s.previous = s.weight ? s.weight + s.syndromes.volume : NULL;
    bool found = s.sums && s.left && s.weight && find(&s, (double)given[SECONDS]);
    if (found)
        print_row(&s);
    free(s.sums);
    free(s.left);
    free(s.weight);
    return !found;
}
