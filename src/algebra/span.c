/* Elimination over the local rings Z_(p^e). A pivot of the largest order in its column divides
 * the other entries there, and rows of different primes never meet. */
#include "algebra/span.h"

#include "base/memory.h"

#include <string.h>

enum { LARGEST_MODULUS = 32 };

hc_span hc_span_empty(const hc_addition *addition) {
    return (hc_span){.width = addition->width, .modulus = addition->modulus};
}

void hc_span_clear(hc_span *span) {
    free(span->rows);
    span->rows = NULL;
    span->rank = span->capacity = 0;
}

static int order_of(int value, int modulus) {
    int divisor = modulus;
    while (value != 0) {
        int rest = divisor % value;
        divisor = value;
        value = rest;
    }
    return modulus / divisor;
}

/* The factor for which value + factor * pivot is zero. */
static int cancelling_factor(int value, int pivot, int modulus) {
    int factor = 0;
    while ((value + factor * pivot) % modulus != 0 && factor < modulus)
        factor++;
    return factor;
}

/* By repeated addition, because sums need no division and so run on vectors. */
void hc_span_add_multiple(const hc_span *span, uint8_t *to, int factor, const uint8_t *from) {
    const uint8_t *modulus = span->modulus;
    for (; factor > 0; factor--) {
        for (size_t j = 0, width = span->width; j < width; j++) {
            uint8_t sum = (uint8_t)(to[j] + from[j]), wrapped = (uint8_t)(sum - modulus[j]);
            to[j] = HC_MIN(sum, wrapped);
        }
    }
}

static uint8_t *new_row(hc_span *span) {
    if (!hc_reserve(&span->rows, &span->capacity, span->rank + 1, span->width))
        return NULL;
    return memset(hc_span_row(span, span->rank++), 0, span->width);
}

hc_status hc_span_insert(hc_span *span, const uint8_t *vector, hc_error *error) {
    size_t row_of_prime[LARGEST_MODULUS] = {0}; /* from 1 */
    for (size_t j = 0; j < span->width; j++) {
        if (vector[j] == 0)
            continue;
        size_t *row = &row_of_prime[hc_smallest_prime(span->modulus[j])];
        if (*row == 0 && !new_row(span))
            return HC_FAIL_MEMORY(error);
        *row = *row ? *row : span->rank;
        hc_span_row(span, *row - 1)[j] = vector[j];
    }
    return HC_OK;
}

static void swap_rows(hc_span *span, size_t a, size_t b) {
    uint8_t *first = hc_span_row(span, a), *second = hc_span_row(span, b);
    for (size_t j = 0; j < span->width; j++) {
        uint8_t kept = first[j];
        first[j] = second[j];
        second[j] = kept;
    }
}

static void eliminate(hc_span *span, size_t top) {
    size_t column = span->pivot[top];
    const uint8_t *pivot = hc_span_row(span, top);
    for (size_t i = top + 1; i < span->rank; i++) {
        uint8_t *row = hc_span_row(span, i);
        hc_span_add_multiple(
            span, row, cancelling_factor(row[column], pivot[column], span->modulus[column]), pivot);
    }
}

hc_status hc_span_reduce(hc_span *span, size_t columns, hc_error *error) {
    bool possible[LARGEST_MODULUS + 1] = {false};
    for (size_t j = 0; j < columns; j++)
        for (int m = span->modulus[j]; m > 1 && !possible[m]; m /= hc_smallest_prime(m))
            possible[m] = true;
    size_t top = 0;
    for (int order = LARGEST_MODULUS; order > 1; order--) {
        for (size_t i = top; possible[order] && i < span->rank; i++) {
            const uint8_t *row = hc_span_row(span, i);
            size_t j = 0;
            while (j < columns && (row[j] == 0 || order_of(row[j], span->modulus[j]) != order))
                j++;
            if (j == columns)
                continue;
            if (top == HC_MAX_RANK)
                return HC_FAIL(error, HC_LIMIT, "there are more than the limit of 2^33 syndromes");
            swap_rows(span, top, i);
            span->pivot[top] = j;
            span->order[top] = (uint8_t)order;
            eliminate(span, top++);
        }
    }
    span->rank = top;
    return HC_OK;
}

/* Writes the row over a common denominator, and returns that. */
static int find_weights(const hc_span *span, const uint8_t *row, uint8_t *weights) {
    int denominator = 1;
    for (size_t j = 0; j < span->width; j++)
        denominator = row[j] ? HC_MAX(denominator, span->modulus[j]) : denominator;
    for (size_t j = 0; j < span->width; j++)
        weights[j] = (uint8_t)(row[j] ? row[j] * denominator / span->modulus[j] : 0);
    return denominator;
}

/* Narrows `dual` to the vectors whose weighted sum is zero. `sums` has room for its rows. */
static void narrow(hc_span *dual, const uint8_t *weights, int denominator, uint8_t *sums) {
    size_t best = 0;
    int best_order = 1;
    for (size_t i = 0; i < dual->rank; i++) {
        const uint8_t *row = hc_span_row(dual, i);
        int sum = 0;
        for (size_t j = 0; j < dual->width; j++)
            sum += row[j] * weights[j];
        sums[i] = (uint8_t)(sum % denominator);
        if (order_of(sums[i], denominator) > best_order) {
            best_order = order_of(sums[i], denominator);
            best = i;
        }
    }
    if (best_order == 1)
        return;
    uint8_t *pivot = hc_span_row(dual, best), left = 0;
    for (size_t i = 0; i < dual->rank; i++)
        if (i != best)
            hc_span_add_multiple(dual, hc_span_row(dual, i),
                                 cancelling_factor(sums[i], sums[best], denominator), pivot);
    for (size_t j = 0; j < dual->width; j++) {
        pivot[j] = (uint8_t)(pivot[j] * best_order % dual->modulus[j]);
        left |= pivot[j];
    }
    if (!left)
        swap_rows(dual, best, --dual->rank);
}

hc_status hc_span_dual(const hc_span *span, hc_span *dual, const hc_run *run, hc_error *error) {
    *dual = (hc_span){.width = span->width, .modulus = span->modulus};
    if (span->width > HC_MAX_DUAL_WIDTH)
        return HC_FAIL(error, HC_LIMIT,
                       "a generator matrix has at most %d columns, each counted once for each "
                       "cyclic factor of the alphabet: give a parity-check matrix",
                       HC_MAX_DUAL_WIDTH);
    for (size_t j = 0; j < span->width; j++) {
        uint8_t *row = new_row(dual);
        if (!row)
            return HC_FAIL_MEMORY(error);
        row[j] = 1;
    }
    uint8_t weights[HC_MAX_DUAL_WIDTH], sums[HC_MAX_DUAL_WIDTH];
    for (size_t i = 0; i < span->rank; i++) {
        if (hc_run_stopped(run))
            return HC_FAIL(error, HC_STOPPED, "stopped while reducing the matrix");
        if (span->width > HC_MAX_LENGTH)
            hc_run_progress(run, "reducing the matrix: row %zu of %zu", i + 1, span->rank);
        narrow(dual, weights, find_weights(span, hc_span_row(span, i), weights), sums);
    }
    return hc_span_reduce(dual, dual->width, error);
}

double hc_span_size(const hc_span *span) {
    double size = 1;
    for (size_t i = 0; i < span->rank; i++)
        size *= span->order[i];
    return size;
}

bool hc_span_contains(const hc_span *span, const uint8_t *vector) {
    uint8_t rest[HC_MAX_LENGTH], zero[HC_MAX_LENGTH] = {0};
    memcpy(rest, vector, span->width);
    for (size_t i = 0; i < span->rank; i++) {
        const uint8_t *row = hc_span_row(span, i);
        size_t j = span->pivot[i];
        hc_span_add_multiple(span, rest, cancelling_factor(rest[j], row[j], span->modulus[j]), row);
    }
    return memcmp(rest, zero, span->width) == 0;
}

int hc_span_weight(const hc_span *span, size_t i, size_t column) {
    return hc_span_row(span, i)[column] * span->order[i] / span->modulus[column];
}

int hc_span_pair(const hc_span *span, size_t i, const uint8_t *vector) {
    int sum = 0;
    for (size_t j = 0; j < span->width; j++)
        if (vector[j] != 0)
            sum += vector[j] * hc_span_weight(span, i, j);
    return sum % span->order[i];
}

void hc_span_solve(const hc_span *span, const uint8_t *syndrome, uint8_t *vector) {
    for (size_t i = span->rank; i-- > 0;) {
        size_t j = span->pivot[i];
        int excess = hc_span_pair(span, i, vector) + span->order[i] - syndrome[i];
        int factor = cancelling_factor(excess, hc_span_weight(span, i, j), span->order[i]);
        vector[j] = (uint8_t)((vector[j] + factor) % span->modulus[j]);
    }
}

bool hc_span_step(const hc_span *span, uint8_t counter[HC_MAX_RANK], uint8_t *vector) {
    for (size_t i = 0; i < span->rank; i++) {
        hc_span_add_multiple(span, vector, 1, hc_span_row(span, i));
        if (++counter[i] < span->order[i])
            return true;
        counter[i] = 0;
    }
    return false;
}

void hc_span_lead(const hc_span *span, uint8_t *vector) {
    for (size_t i = 0; i < span->rank; i++)
        while (vector[span->pivot[i]] >= span->modulus[span->pivot[i]] / span->order[i])
            hc_span_add_multiple(span, vector, 1, hc_span_row(span, i));
}
