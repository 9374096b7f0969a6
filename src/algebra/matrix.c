/* The worths of an alphabet's digits generate its ring additively. So a row of generators gives
 * one additive generator for each worth, and a parity check gives one check for each digit. */
#include "algebra/matrix.h"

#include "base/memory.h"

#include <string.h>

static hc_status start(const hc_matrix *matrix, hc_coset_code *code, hc_error *error) {
    hc_addition_kind kind = matrix->ring->degree > 1 ? HC_ADD_DIGITWISE : HC_ADD_CYCLIC;
    HC_TRY(hc_addition_init(&code->addition, kind, matrix->columns, matrix->ring->q, NULL, error));
    code->checks = hc_span_empty(&code->addition);
    return HC_OK;
}

typedef enum row_use { AS_GENERATORS, AS_SUMMANDS, AS_CHECKS } row_use;

static hc_status insert_rows(const hc_matrix *matrix, row_use use, const hc_addition *addition,
                             hc_span *span, hc_error *error) {
    const hc_symbol_digits *digits = &addition->digits[matrix->ring->q];
    size_t copies = use == AS_SUMMANDS ? 1 : digits->count;
    uint8_t *vector = hc_allocate_raw(addition->width, 1);
    hc_status status = vector ? HC_OK : HC_FAIL_MEMORY(error);
    for (size_t k = 0; k < matrix->rows * copies && status == HC_OK; k++) {
        const uint8_t *row = matrix->entries + k / copies * matrix->columns;
        size_t copy = k % copies;
        for (size_t j = 0; j < matrix->columns; j++) {
            const uint8_t *times = matrix->ring->multiply[row[j]];
            for (size_t d = 0; d < digits->count; d++)
                vector[j * digits->count + d] =
                    use == AS_CHECKS     ? digits->of[times[digits->worth[d]]][copy]
                    : use == AS_SUMMANDS ? digits->of[row[j]][d]
                                         : digits->of[times[digits->worth[copy]]][d];
        }
        status = hc_span_insert(span, vector, error);
    }
    free(vector);
    return status;
}

hc_status hc_matrix_span(const hc_matrix *matrix, bool linear, const hc_run *run,
                         hc_coset_code *code, hc_error *error) {
    HC_TRY(start(matrix, code, error));
    if (matrix->columns > matrix->rows + HC_MAX_RANK)
        return HC_FAIL(error, HC_LIMIT, "there are more than the limit of 2^33 syndromes");
    hc_span generators = hc_span_empty(&code->addition);
    hc_status status = insert_rows(matrix, linear ? AS_GENERATORS : AS_SUMMANDS, &code->addition,
                                   &generators, error);
    if (status == HC_OK)
        status = hc_span_dual(&generators, &code->checks, run, error);
    hc_span_clear(&generators);
    return status;
}

/* Pivots lie in the first `columns` of the matrix. */
static hc_status find_checks(const hc_matrix *matrix, size_t columns, hc_coset_code *code,
                             hc_error *error) {
    HC_TRY(start(matrix, code, error));
    HC_TRY(insert_rows(matrix, AS_CHECKS, &code->addition, &code->checks, error));
    return hc_span_reduce(&code->checks, columns * code->addition.digits[matrix->ring->q].count,
                          error);
}

hc_status hc_matrix_kernel(const hc_matrix *matrix, hc_coset_code *code, hc_error *error) {
    return find_checks(matrix, matrix->columns, code, error);
}

bool hc_matrix_maps(const hc_matrix *matrix, const uint8_t *word, const uint8_t *syndrome) {
    const hc_ring *ring = matrix->ring;
    for (size_t i = 0; i < matrix->rows; i++) {
        uint8_t sum = 0;
        for (size_t j = 0; j < matrix->columns; j++)
            sum = ring->add[sum][ring->multiply[matrix->entries[i * matrix->columns + j]][word[j]]];
        if (sum != (syndrome ? syndrome[i] : 0))
            return false;
    }
    return true;
}

/* Hx = s exactly if (x, -1) is in the kernel of (H | s). */
hc_status hc_matrix_solve(const hc_matrix *matrix, const uint8_t *syndrome, uint8_t *word,
                          hc_error *error) {
    size_t n = matrix->columns;
    uint8_t *entries = hc_allocate(matrix->rows + 1 + HC_MAX_SYMBOL_DIGITS, n + 1);
    if (!entries)
        return HC_FAIL_MEMORY(error);
    for (size_t i = 0; i < matrix->rows; i++) {
        memcpy(entries + i * (n + 1), matrix->entries + i * n, n);
        entries[i * (n + 1) + n] = syndrome[i];
    }
    hc_coset_code longer = {0};
    hc_status status =
        find_checks(&(hc_matrix){matrix->ring, matrix->rows, n + 1, entries}, n, &longer, error);
    if (status == HC_OK) {
        uint8_t *symbols = entries + matrix->rows * (n + 1), *digits = symbols + n + 1;
        symbols[n] = matrix->ring->negative[1];
        hc_addition_split(&longer.addition, symbols, digits);
        hc_span_solve(&longer.checks, (const uint8_t[HC_MAX_RANK]){0}, digits);
        hc_addition_join(&longer.addition, digits, symbols);
        memcpy(word, symbols, n);
        if (!hc_matrix_maps(matrix, word, syndrome))
            status = HC_FAIL(error, HC_BAD_INPUT, "no word has this syndrome");
    }
    hc_coset_code_clear(&longer);
    free(entries);
    return status;
}
