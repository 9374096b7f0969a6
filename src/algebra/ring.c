#include "algebra/ring.h"

#include "algebra/addition.h"

/* x^degree in the field, from the Conway polynomial. */
static const struct extension {
    int q, p, degree, top_power;
} extensions[] = {
    {4, 2, 2, 3},  /* x^2 + x + 1 */
    {8, 2, 3, 3},  /* x^3 + x + 1 */
    {9, 3, 2, 4},  /* x^2 + 2x + 2 */
    {16, 2, 4, 3}, /* x^4 + x + 1 */
    {25, 5, 2, 8}, /* x^2 + 4x + 2 */
    {27, 3, 3, 5}, /* x^3 + 2x + 1 */
    {32, 2, 5, 5}, /* x^5 + x^2 + 1 */
};

/* a + factor * b, digit by digit in base p. */
static int add_multiple(int p, int a, int factor, int b) {
    int sum = 0;
    for (int place = 1; a > 0 || b > 0; place *= p, a /= p, b /= p)
        sum += (a % p + factor * (b % p)) % p * place;
    return sum;
}

static int product(const struct extension *field, int a, int b) {
    int result = 0;
    for (; b > 0; b /= field->p) {
        result = add_multiple(field->p, result, b % field->p, a);
        int shifted = a * field->p;
        a = add_multiple(field->p, shifted % field->q, shifted / field->q, field->top_power);
    }
    return result;
}

static void fill(hc_ring *ring, const struct extension *shape) {
    *ring = (hc_ring){.q = shape->q, .characteristic = shape->p, .degree = shape->degree};
    for (int a = 0; a < shape->q; a++) {
        for (int b = 0; b < shape->q; b++) {
            ring->add[a][b] = (uint8_t)add_multiple(shape->p, a, 1, b);
            ring->multiply[a][b] = (uint8_t)product(shape, a, b);
            if (ring->add[a][b] == 0)
                ring->negative[a] = (uint8_t)b;
            if (ring->multiply[a][b] == 1)
                ring->inverse[a] = (uint8_t)b;
        }
    }
}

void hc_ring_init_modular(hc_ring *ring, int q) {
    fill(ring, &(struct extension){.q = q, .p = q, .degree = 1});
}

bool hc_ring_init_field(hc_ring *ring, int q) {
    for (unsigned i = 0; i < HC_COUNT(extensions); i++) {
        if (extensions[i].q == q) {
            fill(ring, &extensions[i]);
            return true;
        }
    }
    for (int divisor = 2; divisor < q; divisor++)
        if (q % divisor == 0)
            return false;
    hc_ring_init_modular(ring, q);
    return true;
}

bool hc_is_prime_power(int q) {
    if (q < 2)
        return false;
    int p = hc_smallest_prime(q);
    while (q % p == 0)
        q /= p;
    return q == 1;
}

void hc_ring_pivot(const hc_ring *ring, uint8_t *rows, size_t stride, int count, int length,
                   int row, int column) {
    uint8_t *pivot = rows + (size_t)row * stride;
    const uint8_t *scaled = ring->multiply[ring->inverse[pivot[column]]];
    for (int j = 0; j < length; j++)
        pivot[j] = scaled[pivot[j]];
    for (uint8_t *other = rows; count-- > 0; other += stride)
        if (other != pivot && other[column] != 0)
            hc_ring_add_multiple(ring, other, ring->negative[other[column]], pivot, length);
}

int hc_ring_rank(const hc_ring *field, uint8_t *rows, size_t stride, int count, int length) {
    int rank = 0;
    for (; count > 0 && rank < length; count--, rows += stride) {
        int column = 0;
        while (column < length && rows[column] == 0)
            column++;
        if (column < length && ++rank < length)
            hc_ring_pivot(field, rows, stride, count, length, 0, column);
    }
    return rank;
}
