#include "table/linear.h"

#include "space/ring.h"
#include "table/family.h"

#include <stdlib.h>
#include <string.h>

void hc_checks_add_hamming(hc_checks *checks, int q, int m, uint64_t shift) {
    for (int lead = 1; lead < m; lead++) {
        uint64_t unit = hc_size_power(q, lead);
        for (uint64_t rest = 1; rest < unit; rest++)
            checks->columns[checks->count++] = (unit + rest) * shift;
    }
}

hc_status hc_checks_add_coset(const hc_checks *checks, hc_word syndrome, hc_code *code,
                              hc_error *error) {
    int q = code->space.q[0], rows = checks->rows;
    hc_ring field;
    hc_space syndromes;
    hc_ring_init_field(&field, q);
    HC_TRY(hc_space_init_uniform(&syndromes, q, rows, error));
    uint8_t columns[HC_MAX_LENGTH][HC_MAX_LENGTH], word[HC_MAX_LENGTH] = {0};
    for (int j = 0; j < checks->count; j++)
        hc_word_unpack(&syndromes, checks->columns[j], columns[j]);
    hc_word_unpack(&syndromes, syndrome, word);
    /* Counts through the symbols under A, and keeps those under I in step. */
    for (int j = 0; j >= 0;) {
        HC_TRY(hc_code_add(code, hc_word_pack(&code->space, word), error));
        for (j = checks->count - 1; j >= 0; j--) {
            uint8_t old = word[rows + j], next = (uint8_t)((old + 1) % q);
            const uint8_t *times = field.multiply[field.add[old][field.negative[next]]];
            for (int i = 0; i < rows; i++)
                word[i] = field.add[word[i]][times[columns[j][i]]];
            word[rows + j] = next;
            if (next != 0)
                break;
        }
    }
    return HC_OK;
}

/* The number of checks of the Hamming code in this cell, or 0. */
static int hamming_rows(const hc_shape *shape) {
    int q = shape->q[0], rows = 1, length = 1;
    if (shape->R != 1 || hc_shape_mixed(shape) || !hc_is_prime_power(q))
        return 0;
    for (; length < shape->n; rows++)
        length = length * q + 1;
    return length == shape->n ? rows : 0;
}

static uint64_t hamming_size(const hc_shape *shape) {
    int rows = hamming_rows(shape);
    return rows ? hc_size_power(shape->q[0], shape->n - rows) : HC_NO_SIZE;
}

static hc_status hamming_build(const hc_shape *shape, hc_code *code, hc_error *error) {
    hc_checks checks = {.rows = hamming_rows(shape)};
    hc_checks_add_hamming(&checks, shape->q[0], checks.rows, 1);
    return hc_checks_add_coset(&checks, 0, code, error);
}

/* The columns of A, written like words and separated by spaces. */
typedef struct matrix {
    int q, n, R;
    const char *columns;
} matrix;

/* The powers of x modulo x^11+x^9+x^7+x^6+x^5+x+1 and x^5+x^4+2x^3+x^2+2. */
static const matrix golay_codes[] = {
    {2, 23, 3,
     "01011100011 10111000110 00101101111 01011011110 10110111100 00110011011 01100110110 "
     "11001101100 11000111011 11010010101 11111001001 10101110001"},
    {3, 11, 2, "21201 21112 20222 11022 01121 11210"},
    {0},
};

/* Matrices in which every syndrome is a combination of R columns. The tests verify each. */
static const matrix short_codes[] = {
    {0},
};

static int matrix_rows(const matrix *found) {
    return (int)strcspn(found->columns, " ");
}

static const matrix *find_matrix(const matrix *list, const hc_shape *shape) {
    for (; list->q && !hc_shape_mixed(shape); list++)
        if (list->q == shape->q[0] && list->n == shape->n && list->R == shape->R)
            return list;
    return NULL;
}

static uint64_t matrix_size(const matrix *found) {
    return found ? hc_size_power(found->q, found->n - matrix_rows(found)) : HC_NO_SIZE;
}

static hc_status matrix_build(const matrix *found, hc_code *code, hc_error *error) {
    hc_checks checks = {.rows = matrix_rows(found)};
    for (char *next = (char *)found->columns; *next;)
        checks.columns[checks.count++] = strtoull(next, &next, found->q);
    return hc_checks_add_coset(&checks, 0, code, error);
}

static uint64_t golay_size(const hc_shape *shape) {
    return matrix_size(find_matrix(golay_codes, shape));
}

static hc_status golay_build(const hc_shape *shape, hc_code *code, hc_error *error) {
    return matrix_build(find_matrix(golay_codes, shape), code, error);
}

static uint64_t short_size(const hc_shape *shape) {
    return matrix_size(find_matrix(short_codes, shape));
}

static hc_status short_build(const hc_shape *shape, hc_code *code, hc_error *error) {
    return matrix_build(find_matrix(short_codes, shape), code, error);
}

const hc_family hc_hamming_family = {"Hamming code", hamming_size, hamming_build};
const hc_family hc_golay_family = {"Golay code", golay_size, golay_build};
const hc_family hc_linear_family = {"linear code", short_size, short_build};
