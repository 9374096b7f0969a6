#include "table/linear.h"

#include "algebra/ring.h"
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

hc_status hc_checks_add_coset(const hc_checks *checks, hc_word syndrome, const hc_run *run,
                              hc_code *code, hc_error *error) {
    int q = code->space.q[0], rows = checks->rows;
    hc_ring field;
    hc_space syndromes;
    hc_ring_init_field(&field, q);
    HC_TRY(hc_space_init_uniform(&syndromes, q, rows, error));
    uint8_t columns[HC_MAX_LENGTH][HC_MAX_LENGTH], word[HC_MAX_LENGTH] = {0};
    uint8_t *parity = word + checks->count;
    for (int j = 0; j < checks->count; j++)
        hc_word_unpack(&syndromes, checks->columns[j], columns[j]);
    hc_word_unpack(&syndromes, syndrome, parity);
    /* Counts through the symbols under A, and keeps those under I in step. */
    for (int j = 0; j >= 0;) {
        HC_TRY(hc_listing_add(code, hc_word_pack(&code->space, word), run, error));
        for (j = checks->count - 1; j >= 0; j--) {
            uint8_t old = word[j], next = (uint8_t)((old + 1) % q);
            const uint8_t *times = field.multiply[field.add[old][field.negative[next]]];
            for (int i = 0; i < rows; i++)
                parity[i] = field.add[parity[i]][times[columns[j][i]]];
            word[j] = next;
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

static hc_status hamming_build(const hc_shape *shape, const hc_run *run, hc_code *code,
                               hc_error *error) {
    hc_checks checks = {.rows = hamming_rows(shape)};
    hc_checks_add_hamming(&checks, shape->q[0], checks.rows, 1);
    return hc_checks_add_coset(&checks, 0, run, code, error);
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

/* Every syndrome is a combination of R columns. bench/linear_codes.c finds such rows, and the
 * tests verify each. */
static const matrix short_codes[] = {
    {2, 14, 3, "11101111 01011111 11001010 11110100 00110011 10001101"},
    {2, 16, 4, "1011111111 0101111101 0111010110 1111010001 1001111010 1110110100"},
    {2, 18, 3,
     "011001100 110110010 101100001 001111001 000001111 111111011 011011111 111100111 101011001"},
    {2, 19, 2,
     "1100100 1101111 1011101 0110100 0100111 0011011 0101010 0010111 1010010 1011100 0111110 "
     "1110001"},
    {2, 20, 4,
     "11000101101 01111001110 11001101110 11000100010 10101100001 10100011011 10010010111 "
     "10110111100 11110101000"},
    {2, 21, 5,
     "0011100111001 0010011110011 1011000110010 0011001001101 1111010001111 1101111100100 "
     "0111001010001 1000111100001"},
    {2, 22, 6,
     "111011011110100 101011100011000 001010110110110 010111101000000 000101101011111 "
     "010110010010101 100011100101111"},
    {2, 26, 2,
     "01111001 11000000 11100101 11000011 01010011 01001110 01110100 00111001 00110011 00001011 "
     "00111110 11110000 10101100 11111001 01100011 10011111 11010110 10111001"},
    {2, 26, 5,
     "10111111111011 11010111100100 01110000001100 00011101100101 00110011101110 10011000100001 "
     "11011101011100 00011111101110 00011101011011 11100001110110 01111011110001 11101101100100"},
    {3, 11, 3, "001001 212121 002111 220100 002211"},
    {3, 11, 4, "0200212 1010011 1022111 2212021"},
    {3, 14, 5, "202020120 220211200 121011000 221202112 212220011"},
    {3, 14, 6, "1110221000 1010011102 1022111112 2212021122"},
    {4, 5, 2, "313 113"},
    {4, 9, 2, "3113 1133 2123 0301 0303"},
    {4, 9, 3, "11133 11331 03212 33101"},
    {4, 9, 4, "233332 113311 230003"},
    {4, 9, 5, "2112333 1133111"},
    {5, 6, 2, "333 141 104"},
    {5, 6, 3, "0422 1412"},
    {5, 10, 3, "12402 24134 22332 34443 14333"},
    {5, 10, 4, "443402 141233 204343 434113"},
    {5, 11, 2, "3300 4221 4140 2112 4223 2230 4222"},
    {5, 11, 6, "33332440 14123331 14120041"},
    {7, 6, 2, "515 241 256"},
    {7, 7, 4, "63446 24150"},
    {8, 6, 2, "577 276 674"},
    {9, 6, 2, "411 487 514"},
    {11, 7, 2, "745 264 581 343"},
    {13, 8, 2, "388 329 131 12c c28"},
    {13, 8, 3, "7593 4ac1 590b c532"},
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

static hc_status matrix_build(const matrix *found, const hc_run *run, hc_code *code,
                              hc_error *error) {
    hc_checks checks = {.rows = matrix_rows(found)};
    for (char *next = (char *)found->columns; *next;)
        checks.columns[checks.count++] = strtoull(next, &next, found->q);
    return hc_checks_add_coset(&checks, 0, run, code, error);
}

static uint64_t golay_size(const hc_shape *shape) {
    return matrix_size(find_matrix(golay_codes, shape));
}

static hc_status golay_build(const hc_shape *shape, const hc_run *run, hc_code *code,
                             hc_error *error) {
    return matrix_build(find_matrix(golay_codes, shape), run, code, error);
}

static uint64_t short_size(const hc_shape *shape) {
    return matrix_size(find_matrix(short_codes, shape));
}

static hc_status short_build(const hc_shape *shape, const hc_run *run, hc_code *code,
                             hc_error *error) {
    return matrix_build(find_matrix(short_codes, shape), run, code, error);
}

const hc_family hc_hamming_family = {"Hamming code", hamming_size, hamming_build};
const hc_family hc_golay_family = {"Golay code", golay_size, golay_build};
const hc_family hc_linear_family = {"linear code", short_size, short_build};
