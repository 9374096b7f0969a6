#include "search/common/syndromes/correlation.h"

#include <string.h>

enum {
    PRIME_LIMIT = 1 << 15,
    SMALLEST_PRIME = 1 << 12, /* below this the samples would be too small */
    LONGEST_COLUMN = 1 << 15,
    SAMPLE_SLACK = 2 /* a sample aims at the prime over this */
};

static uint32_t power(uint32_t base, uint32_t exponent, uint32_t prime) {
    uint32_t result = 1;
    for (; exponent; exponent /= 2, base = base * base % prime)
        if (exponent % 2)
            result = result * base % prime;
    return result;
}

static bool suits(uint32_t prime, const hc_quotient *group) {
    for (int d = 0; d < group->digits; d++)
        if (prime % group->modulus[d] != 1)
            return false;
    for (uint32_t divisor = 3; divisor * divisor <= prime; divisor += 2)
        if (prime % divisor == 0)
            return false;
    return true;
}

static uint32_t root_of_unity(uint32_t order, uint32_t prime) {
    for (uint32_t base = 2;; base++) {
        uint32_t root = power(base, (prime - 1) / order, prime), reached = 1;
        for (uint32_t x = root; x != 1; x = x * root % prime)
            reached++;
        if (reached == order)
            return root;
    }
}

static hc_factor halved(uint32_t twice, uint32_t prime) {
    uint32_t value = twice * ((prime + 1) / 2) % prime;
    return (hc_factor){(uint16_t)value, (uint16_t)((value << 16) / prime)};
}

static void axis_init(hc_axis *axis, uint32_t radix, uint32_t root, uint32_t prime) {
    axis->radix = (int)radix;
    for (uint32_t j = 0; j < radix; j++) {
        uint32_t up = power(root, j, prime), down = power(root, radix - j, prime);
        axis->even[j] = halved(up + down, prime);
        axis->odd[j] = halved(up + prime - down, prime);
    }
}

static size_t strips(uint32_t lanes) {
    return (lanes + HC_RESIDUE_LANES - 1) / HC_RESIDUE_LANES;
}

static size_t table_rows(const hc_correlation *c) {
    return strips(c->rows) * strips(c->columns) * HC_RESIDUE_LANES;
}

static size_t longer_side(const hc_correlation *c) {
    return strips(HC_MAX(c->rows, c->columns)) * HC_RESIDUE_LANES;
}

bool hc_correlation_plan(hc_correlation *c, const hc_quotient *group) {
    uint32_t prime = PRIME_LIMIT - 1;
    while (prime >= SMALLEST_PRIME && !suits(prime, group))
        prime -= 2;
    if (prime < SMALLEST_PRIME)
        return false;
    c->group = group;
    c->prime = (uint16_t)prime;
    c->inverse = (uint16_t)power(prime, (1U << 15) - 1, 1U << 16);
    c->columns = group->bits;
    for (c->split = group->inner_end; c->split < group->digits; c->split++) {
        uint64_t wider = (uint64_t)c->columns * group->modulus[c->split];
        if (wider * c->columns > group->order || wider > LONGEST_COLUMN)
            break;
        c->columns = (uint32_t)wider;
    }
    c->rows = group->order / c->columns;
    for (int d = 0; d < group->digits; d++) {
        uint32_t radix = group->modulus[d], root = root_of_unity(radix, prime);
        axis_init(&c->forward[d], radix, root, prime);
        axis_init(&c->backward[d], radix, power(root, radix - 1, prime), prime);
    }
    return true;
}

size_t hc_correlation_bytes(const hc_correlation *c) {
    return (2 * table_rows(c) + longer_side(c)) * sizeof(hc_residues) +
           longer_side(c) * sizeof(uint32_t);
}

uint64_t hc_correlation_work(const hc_correlation *c) {
    enum { ROW_WORK = 50, RADIX_WORK = 2 };
    uint64_t each = ROW_WORK;
    for (int d = 0; d < c->group->digits; d++)
        each += RADIX_WORK * (c->group->modulus[d] - 1U);
    return table_rows(c) * each;
}

void hc_correlation_attach(hc_correlation *c, void *memory) {
    c->table = memory;
    c->spectrum = c->table + table_rows(c);
    c->strip = c->spectrum + table_rows(c);
    c->masks = (uint32_t *)(c->strip + longer_side(c));
}

static void transform(const hc_correlation *c, hc_residues *rows, size_t count, const hc_axis *axes,
                      int first, int end) {
    size_t stride = 1;
    for (int d = first; d < end; stride *= c->group->modulus[d++])
        c->group->kernels->transform(rows, count, stride, &axes[d], c->prime);
}

static hc_residues *strip_of(const hc_correlation *c, size_t strip) {
    return c->table + strip * strips(c->rows) * HC_RESIDUE_LANES;
}

/* The bits of the set in one strip of columns, a mask for each row. */
static void cut_strip(hc_correlation *c, const uint64_t *set, uint32_t strip) {
    uint32_t bits = c->group->bits, row_words = c->columns / bits;
    uint32_t first = strip * HC_RESIDUE_LANES, end = HC_MIN(first + HC_RESIDUE_LANES, c->columns);
    memset(c->masks, 0, strips(c->rows) * HC_RESIDUE_LANES * sizeof *c->masks);
    for (uint32_t column = first; column < end; column += bits - column % bits) {
        const uint64_t *word = set + column / bits;
        uint32_t down = column % bits, up = column - first;
        for (uint32_t row = 0; row < c->rows; row++, word += row_words)
            c->masks[row] |= (uint32_t)(*word >> down << up);
    }
}

/* Keeps one mask in `step` or so, while they have no more than `room` bits. */
static void thin_strip(hc_correlation *c, uint32_t step, uint32_t *room, hc_random *random) {
    uint64_t next = 0;
    for (uint32_t row = 0; row < c->rows; row++) {
        if (next == 0)
            next = 1 + hc_random_below(random, 2 * step - 1);
        uint32_t bits = --next == 0 ? (uint32_t)__builtin_popcount(c->masks[row]) : UINT32_MAX;
        if (bits <= *room)
            *room -= bits;
        else
            c->masks[row] = 0;
    }
}

static void transform_rows(hc_correlation *c, uint32_t strip) {
    c->group->kernels->spread(strip_of(c, strip), c->masks, strips(c->rows) * HC_RESIDUE_LANES);
    transform(c, strip_of(c, strip), c->rows, c->forward, c->split, c->group->digits);
}

static void transform_columns(hc_correlation *c, hc_residues *out, size_t strip) {
    for (size_t s = 0; s < strips(c->columns); s++)
        c->group->kernels->transpose(out + s * HC_RESIDUE_LANES,
                                     strip_of(c, s) + strip * HC_RESIDUE_LANES);
    transform(c, out, c->columns, c->forward, 0, c->split);
}

void hc_correlation_set_ball(hc_correlation *c, const uint64_t *ball, const hc_run *run) {
    for (uint32_t s = 0; s < strips(c->columns) && !hc_run_stopped(run); s++) {
        cut_strip(c, ball, s);
        transform_rows(c, s);
    }
    /* Undoes the factor `order` of the two transforms, and the 2^-16 of two multiplications. */
    uint32_t scale = power(c->group->order % c->prime, c->prime - 2U, c->prime);
    scale = scale * power(2, 32, c->prime) % c->prime;
    size_t length = strips(c->columns) * HC_RESIDUE_LANES;
    for (size_t j = 0; j < length; j++)
        for (int lane = 0; lane < HC_RESIDUE_LANES; lane++)
            c->strip[j].lane[lane] = (uint16_t)scale;
    for (size_t s = 0; s < strips(c->rows) && !hc_run_stopped(run); s++) {
        hc_residues *spectrum = c->spectrum + s * length;
        transform_columns(c, spectrum, s);
        c->group->kernels->multiply(spectrum, c->strip, length, c->prime, c->inverse);
    }
}

static void convolve_columns(hc_correlation *c, size_t strip) {
    const hc_coset_kernels *kernels = c->group->kernels;
    size_t length = strips(c->columns) * HC_RESIDUE_LANES;
    transform_columns(c, c->strip, strip);
    kernels->multiply(c->strip, c->spectrum + strip * length, length, c->prime, c->inverse);
    transform(c, c->strip, c->columns, c->backward, 0, c->split);
    for (size_t s = 0; s < strips(c->columns); s++)
        kernels->transpose(strip_of(c, s) + strip * HC_RESIDUE_LANES,
                           c->strip + s * HC_RESIDUE_LANES);
}

/* Merges a strip into the list, whose unused entries cover 0. Lanes past the last column are 0. */
static void collect(const hc_correlation *c, uint32_t strip, hc_gain *best, int wanted) {
    const hc_residues *rows = strip_of(c, strip);
    for (size_t row = 0;; row++) {
        row = c->group->kernels->find_above(rows, row, c->rows, (uint16_t)best[wanted - 1].covered);
        if (row == c->rows)
            return;
        for (uint32_t lane = 0; lane < HC_RESIDUE_LANES; lane++) {
            hc_gain gain = {(uint32_t)row * c->columns + strip * HC_RESIDUE_LANES + lane,
                            rows[row].lane[lane]};
            if (gain.covered <= best[wanted - 1].covered)
                continue;
            int at = wanted - 1;
            for (; at > 0 && best[at - 1].covered < gain.covered; at--)
                best[at] = best[at - 1];
            best[at] = gain;
        }
    }
}

int hc_correlation_best(hc_correlation *c, const uint64_t *left, uint32_t count, hc_gain *best,
                        int wanted, hc_random *random, const hc_run *run) {
    uint32_t across = (uint32_t)strips(c->columns), room = c->prime - 1U;
    for (uint32_t s = 0; s < across && !hc_run_stopped(run); s++) {
        cut_strip(c, left, s);
        if (count >= c->prime)
            thin_strip(c, count / (c->prime / SAMPLE_SLACK), &room, random);
        transform_rows(c, s);
    }
    for (size_t s = 0; s < strips(c->rows) && !hc_run_stopped(run); s++)
        convolve_columns(c, s);
    memset(best, 0, (size_t)wanted * sizeof *best);
    uint32_t first = (uint32_t)hc_random_below(random, across); /* so that ties fall anywhere */
    for (uint32_t s = 0; s < across && !hc_run_stopped(run); s++) {
        uint32_t strip = (first + s) % across;
        transform(c, strip_of(c, strip), c->rows, c->backward, c->split, c->group->digits);
        collect(c, strip, best, wanted);
    }
    while (wanted > 0 && best[wanted - 1].covered == 0)
        wanted--;
    return wanted;
}

uint32_t hc_correlation_at(const hc_correlation *c, uint32_t rank) {
    uint32_t column = rank % c->columns;
    return strip_of(c, column / HC_RESIDUE_LANES)[rank / c->columns]
        .lane[column % HC_RESIDUE_LANES];
}
