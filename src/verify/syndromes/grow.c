/* One more unit of radius. A row gathers the rows that its steps lead to. Steps that agree on the
 * digits of the bit are gathered first and turned together, one digit at a time, by two shifts. */
#include "verify/syndromes/reach.h"

#include <stdatomic.h>
#include <string.h>

enum { MOST_BIT_DIGITS = 6, LARGEST_MODULUS = 32, GATHERS_A_TASK = 1 << 14 };

typedef struct grower {
    const hc_reach *reach;
    uint64_t all_bits;
    /* The bits whose digit k does not wrap round when `amount` is added. */
    uint64_t unwrapped[MOST_BIT_DIGITS][LARGEST_MODULUS];
} grower;

static grower prepare(const hc_reach *reach) {
    const hc_syndrome_layout *layout = &reach->layout;
    grower self = {.reach = reach, .all_bits = UINT64_MAX >> (64 - layout->size[HC_PART_BIT])};
    for (size_t bit = 0; bit < layout->size[HC_PART_BIT]; bit++) {
        for (size_t k = 0, rest = bit; k < layout->digits[HC_PART_BIT]; k++) {
            size_t modulus = layout->modulus[HC_PART_BIT][k];
            for (size_t amount = 0; amount + rest % modulus < modulus; amount++)
                self.unwrapped[k][amount] |= UINT64_C(1) << bit;
            rest /= modulus;
        }
    }
    return self;
}

/* Afterwards each bit b holds what bit b + step held. */
static void turn(const grower *self, unsigned step, uint64_t *lanes, size_t count) {
    const uint8_t *modulus = self->reach->layout.modulus[HC_PART_BIT];
    for (unsigned k = 0, stride = 1; step > 0; step /= modulus[k], stride *= modulus[k++]) {
        unsigned amount = step % modulus[k];
        unsigned down = amount * stride, up = (modulus[k] - amount) * stride;
        uint64_t low = self->unwrapped[k][amount], high = self->all_bits & ~low;
        for (size_t i = 0; amount > 0 && i < count; i++)
            lanes[i] = (lanes[i] >> down & low) | (lanes[i] << up & high);
    }
}

static size_t row_after(const hc_syndrome_layout *layout, const uint8_t *digits,
                        const hc_syndrome_step *step) {
    size_t row = 0;
    for (size_t k = layout->digits[HC_PART_ROW]; k-- > 0;) {
        unsigned sum = digits[k] + step->row[k], modulus = layout->modulus[HC_PART_ROW][k];
        row = row * modulus + (sum >= modulus ? sum - modulus : sum);
    }
    return row;
}

/* Gathers the steps from *next on that share its bit. False if they all lead to empty rows. */
static bool gather(const hc_reach *reach, const uint8_t *digits, const hc_syndrome_step **next,
                   uint64_t *restrict gathered) {
    const size_t lanes = reach->layout.size[HC_PART_LANE];
    const hc_syndrome_step *step = *next, *end = reach->steps + reach->step_count;
    bool any = false;
    for (; step < end && step->bit == (*next)->bit; step++) {
        size_t row = row_after(&reach->layout, digits, step);
        if (reach->filled[row] == 0)
            continue;
        if (!any)
            memset(gathered, 0, lanes * sizeof *gathered);
        any = true;
        const uint64_t *source = reach->bitmap + row * lanes;
        const uint8_t *sums = reach->lane_sums + step->lane * lanes;
        for (size_t i = 0; i < lanes; i++)
            gathered[i] |= source[sums[i]];
    }
    *next = step;
    return any;
}

/* Returns how many bits the grown row has. */
static uint16_t grow_row(const grower *self, size_t row) {
    const hc_reach *reach = self->reach;
    const hc_syndrome_layout *layout = &reach->layout;
    const size_t lanes = layout->size[HC_PART_LANE], bits = lanes * layout->size[HC_PART_BIT];
    uint64_t *grown = reach->spare_bitmap + row * lanes, gathered[HC_MAX_ROW_LANES];
    memcpy(grown, reach->bitmap + row * lanes, lanes * sizeof *grown);
    uint8_t digits[HC_MAX_ROW_DIGITS];
    for (size_t k = 0, rest = row; k < layout->digits[HC_PART_ROW]; k++) {
        digits[k] = (uint8_t)(rest % layout->modulus[HC_PART_ROW][k]);
        rest /= layout->modulus[HC_PART_ROW][k];
    }
    bool full = reach->filled[row] == bits, changed = false;
    for (const hc_syndrome_step *step = reach->steps;
         !full && step < reach->steps + reach->step_count;) {
        unsigned bit = step->bit;
        if (!gather(reach, digits, &step, gathered))
            continue;
        turn(self, bit, gathered, lanes);
        uint64_t common = self->all_bits;
        for (size_t i = 0; i < lanes; i++)
            common &= grown[i] |= gathered[i];
        full = common == self->all_bits;
        changed = true;
    }
    if (full || !changed)
        return full ? (uint16_t)bits : reach->filled[row];
    int count = 0;
    for (size_t i = 0; i < lanes; i++)
        count += __builtin_popcountll(grown[i]);
    return (uint16_t)count;
}

hc_status hc_reach_grow(hc_reach *reach, const hc_run *run, hc_error *error) {
    const grower self = prepare(reach);
    const size_t rows = reach->layout.size[HC_PART_ROW];
    const size_t task = 1 + GATHERS_A_TASK / reach->step_count;
    atomic_bool stopped = false;
    uint64_t covered = 0;
#pragma omp parallel for num_threads(run->threads) if (rows > task) schedule(dynamic) reduction(+ : covered)
    for (size_t first = 0; first < rows; first += task) {
        if (stopped || hc_run_stopped(run)) {
            stopped = true;
            continue;
        }
        if (rows > task)
            hc_run_progress(run, "verifying radius %d on syndromes: %.0f%%", reach->radius + 1,
                            100.0 * (double)first / (double)rows);
        for (size_t row = first; row < HC_MIN(first + task, rows); row++)
            covered += reach->spare_filled[row] = grow_row(&self, row);
    }
    if (stopped)
        return HC_FAIL(error, HC_STOPPED, "stopped while verifying");
    if (covered <= reach->covered || reach->radius == HC_MAX_LENGTH)
        return HC_FAIL(error, HC_INTERNAL, "the steps do not reach every syndrome");
    hc_reach old = *reach;
    reach->bitmap = old.spare_bitmap;
    reach->spare_bitmap = old.bitmap;
    reach->filled = old.spare_filled;
    reach->spare_filled = old.filled;
    reach->covered = covered;
    reach->radius++;
    return HC_OK;
}
