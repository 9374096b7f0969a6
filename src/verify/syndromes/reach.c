#include "verify/syndromes/reach.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* In cycles, for one step on one lane and on one row, over all radii. */
static const double LANE_COST = 7, ROW_COST = 150, SETUP_COST = 4e5;

/* Gives the part the unused digits with the largest product up to `most`. */
static void deal(hc_syndrome_layout *layout, hc_syndrome_part part, const hc_span *checks,
                 size_t most, uint64_t *used) {
    uint64_t digits_of[HC_MAX_ROW_LANES + 1] = {0}; /* a set with each product */
    for (size_t i = 0; i < checks->rank; i++)
        for (size_t size = most / checks->order[i]; size > 0 && !(*used >> i & 1); size--)
            if ((size == 1 || digits_of[size]) && !digits_of[size * checks->order[i]])
                digits_of[size * checks->order[i]] = digits_of[size] | UINT64_C(1) << i;
    while (most > 1 && !digits_of[most])
        most--;
    uint64_t chosen = part == HC_PART_ROW ? ~*used : digits_of[most];
    layout->size[part] = 1;
    for (size_t i = 0; i < checks->rank; i++) {
        if (chosen >> i & 1) {
            layout->digit[part][layout->digits[part]] = (uint8_t)i;
            layout->modulus[part][layout->digits[part]++] = checks->order[i];
            layout->size[part] *= checks->order[i];
        }
    }
    *used |= chosen;
}

static hc_syndrome_layout lay_out(const hc_span *checks) {
    hc_syndrome_layout layout = {0};
    uint64_t used = 0;
    deal(&layout, HC_PART_BIT, checks, 64, &used);
    deal(&layout, HC_PART_LANE, checks, HC_MAX_ROW_LANES, &used);
    deal(&layout, HC_PART_ROW, checks, 1, &used);
    return layout;
}

static size_t index_in(const hc_syndrome_layout *layout, hc_syndrome_part part,
                       const uint8_t *syndrome) {
    size_t index = 0;
    for (size_t k = layout->digits[part]; k-- > 0;)
        index = index * layout->modulus[part][k] + syndrome[layout->digit[part][k]];
    return index;
}

static void set_part(const hc_syndrome_layout *layout, hc_syndrome_part part, size_t index,
                     uint8_t *syndrome) {
    for (size_t k = 0; k < layout->digits[part]; index /= layout->modulus[part][k++])
        syndrome[layout->digit[part][k]] = (uint8_t)(index % layout->modulus[part][k]);
}

static size_t count_steps(const hc_addition *addition) {
    size_t count = 0;
    for (size_t i = 0; i < addition->n; i++)
        count += addition->q[i] - 1U;
    return count;
}

static double bytes_needed(const hc_syndrome_layout *layout, const hc_addition *addition) {
    double row = (double)(layout->size[HC_PART_LANE] * sizeof(uint64_t) + sizeof(uint16_t));
    return 2 * row * (double)layout->size[HC_PART_ROW] +
           (double)(count_steps(addition) * sizeof(hc_syndrome_step));
}

double hc_reach_cost(const hc_coset_code *code, const hc_run *run) {
    if (hc_span_size(&code->checks) > HC_MAX_SYNDROMES)
        return INFINITY;
    hc_syndrome_layout layout = lay_out(&code->checks);
    if (bytes_needed(&layout, &code->addition) > (double)run->memory)
        return INFINITY;
    return SETUP_COST + (double)(count_steps(&code->addition) * layout.size[HC_PART_ROW]) *
                            (ROW_COST + LANE_COST * (double)layout.size[HC_PART_LANE]);
}

/* The step of a symbol whose digits start at that column. */
static hc_syndrome_step find_step(const hc_reach *reach, const hc_symbol_digits *digits, int symbol,
                                  size_t column) {
    const hc_span *checks = &reach->code->checks;
    uint8_t syndrome[HC_MAX_RANK];
    for (size_t i = 0; i < HC_MIN(checks->rank, HC_MAX_RANK); i++) {
        int sum = 0;
        for (size_t d = 0; d < digits->count; d++)
            sum += digits->of[symbol][d] * hc_span_weight(checks, i, column + d);
        syndrome[i] = (uint8_t)(sum % checks->order[i]);
    }
    hc_syndrome_step step = {.bit = (uint8_t)index_in(&reach->layout, HC_PART_BIT, syndrome),
                             .lane = (uint8_t)index_in(&reach->layout, HC_PART_LANE, syndrome)};
    for (size_t k = 0; k < reach->layout.digits[HC_PART_ROW]; k++)
        step.row[k] = syndrome[reach->layout.digit[HC_PART_ROW][k]];
    return step;
}

static int compare_steps(const void *a, const void *b) {
    return memcmp(a, b, sizeof(hc_syndrome_step));
}

static void list_steps(hc_reach *reach) {
    const hc_addition *addition = &reach->code->addition;
    size_t count = 0;
    for (size_t i = 0, column = 0; i < addition->n; i++) {
        const hc_symbol_digits *digits = &addition->digits[addition->q[i]];
        for (int symbol = 1; symbol < addition->q[i]; symbol++)
            reach->steps[count++] = find_step(reach, digits, symbol, column);
        column += digits->count;
    }
    qsort(reach->steps, count, sizeof *reach->steps, compare_steps);
    for (size_t i = 0; i < count; i++)
        if (i == 0 || compare_steps(&reach->steps[i], &reach->steps[reach->step_count - 1]) != 0)
            reach->steps[reach->step_count++] = reach->steps[i];
}

/* The table of each digit is put in front of the table so far. */
static void table_lane_sums(hc_reach *reach) {
    size_t lanes = reach->layout.size[HC_PART_LANE], done = 1;
    for (size_t k = 0; k < reach->layout.digits[HC_PART_LANE]; k++) {
        size_t modulus = reach->layout.modulus[HC_PART_LANE][k];
        for (size_t pair = 1; pair < modulus * modulus; pair++) {
            size_t a = pair / modulus, b = pair % modulus, high = (a + b) % modulus * done;
            uint8_t *block = reach->lane_sums + (a * lanes + b) * done;
            for (size_t i = 0; i < done; i++)
                for (size_t j = 0; j < done; j++)
                    block[i * lanes + j] = (uint8_t)(high + reach->lane_sums[i * lanes + j]);
        }
        done *= modulus;
    }
}

static void mark_leaders(hc_reach *reach) {
    const hc_coset_code *code = reach->code;
    const hc_syndrome_layout *layout = &reach->layout;
    for (size_t c = 0; c < code->count; c++) {
        uint8_t syndrome[HC_MAX_RANK];
        for (size_t i = 0; i < code->checks.rank; i++)
            syndrome[i] =
                (uint8_t)hc_span_pair(&code->checks, i, code->leaders + c * code->checks.width);
        size_t row = index_in(layout, HC_PART_ROW, syndrome);
        uint64_t *lane = reach->bitmap + row * layout->size[HC_PART_LANE] +
                         index_in(layout, HC_PART_LANE, syndrome);
        uint64_t bit = UINT64_C(1) << index_in(layout, HC_PART_BIT, syndrome);
        if (!(*lane & bit)) {
            reach->filled[row]++;
            reach->covered++;
        }
        *lane |= bit;
    }
}

hc_status hc_reach_init(hc_reach *reach, const hc_coset_code *code, const hc_run *run,
                        hc_error *error) {
    *reach = (hc_reach){.code = code};
    if (hc_span_size(&code->checks) > HC_MAX_SYNDROMES)
        return HC_FAIL(error, HC_LIMIT, "there are more than the limit of 2^33 syndromes");
    reach->layout = lay_out(&code->checks);
    HC_TRY(hc_run_require_memory(run, bytes_needed(&reach->layout, &code->addition),
                                 "verifying on syndromes", error));
    size_t rows = reach->layout.size[HC_PART_ROW], lanes = reach->layout.size[HC_PART_LANE];
    reach->total = rows * lanes * reach->layout.size[HC_PART_BIT];
    reach->steps = hc_allocate_raw(count_steps(&code->addition), sizeof *reach->steps);
    reach->lane_sums = hc_allocate(lanes, lanes);
    reach->bitmap = hc_allocate(rows * lanes, sizeof(uint64_t));
    reach->spare_bitmap = hc_allocate_raw(rows * lanes, sizeof(uint64_t));
    reach->filled = hc_allocate(rows, sizeof(uint16_t));
    reach->spare_filled = hc_allocate_raw(rows, sizeof(uint16_t));
    if (!reach->steps || !reach->lane_sums || !reach->bitmap || !reach->spare_bitmap ||
        !reach->filled || !reach->spare_filled)
        return HC_FAIL_MEMORY(error);
    list_steps(reach);
    table_lane_sums(reach);
    mark_leaders(reach);
    return HC_OK;
}

void hc_reach_clear(hc_reach *reach) {
    free(reach->steps);
    free(reach->lane_sums);
    free(reach->bitmap);
    free(reach->spare_bitmap);
    free(reach->filled);
    free(reach->spare_filled);
    *reach = (hc_reach){0};
}

bool hc_reach_next_hole(const hc_reach *reach, uint64_t *cursor, uint8_t *digits) {
    const hc_syndrome_layout *layout = &reach->layout;
    size_t lanes = layout->size[HC_PART_LANE], end = lanes * layout->size[HC_PART_ROW];
    for (size_t at = *cursor / 64, from = *cursor % 64; at < end; at++, from = 0) {
        uint64_t missing = ~reach->bitmap[at] >> from;
        size_t bit = missing ? from + (size_t)__builtin_ctzll(missing) : 64;
        if (bit >= layout->size[HC_PART_BIT])
            continue;
        uint8_t syndrome[HC_MAX_RANK];
        set_part(layout, HC_PART_BIT, bit, syndrome);
        set_part(layout, HC_PART_LANE, at % lanes, syndrome);
        set_part(layout, HC_PART_ROW, at / lanes, syndrome);
        memset(digits, 0, reach->code->checks.width);
        hc_span_solve(&reach->code->checks, syndrome, digits);
        *cursor = 64 * at + bit + 1;
        return true;
    }
    return false;
}
