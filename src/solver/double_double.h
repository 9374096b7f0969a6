/* Double-double numbers (Dekker; Knuth): the unevaluated sum of two doubles, some 106 bits. */
#pragma once

#include <math.h>

typedef struct hc_dd {
    double high, low;
} hc_dd;

#define HC_DD_ROOT_TWO ((hc_dd){0x1.6a09e667f3bcdp+0, -0x1.bdd3413b26456p-54})

static inline hc_dd hc_dd_from(double value) {
    return (hc_dd){value, 0};
}

static inline hc_dd hc_dd_negate(hc_dd a) {
    return (hc_dd){-a.high, -a.low};
}

/* Exactly a + b. */
static inline hc_dd hc_dd_sum(double a, double b) {
    double sum = a + b, part = sum - a;
    return (hc_dd){sum, (a - (sum - part)) + (b - part)};
}

/* The error is some 2^-105 of the larger operand. */
static inline hc_dd hc_dd_add(hc_dd a, hc_dd b) {
    hc_dd sum = hc_dd_sum(a.high, b.high);
    return hc_dd_sum(sum.high, sum.low + (a.low + b.low));
}

static inline hc_dd hc_dd_subtract(hc_dd a, hc_dd b) {
    return hc_dd_add(a, hc_dd_negate(b));
}

static inline hc_dd hc_dd_multiply(hc_dd a, hc_dd b) {
    double product = a.high * b.high;
    double rest = fma(a.high, b.high, -product) + (a.high * b.low + a.low * b.high);
    double high = product + rest;
    return (hc_dd){high, rest - (high - product)};
}

static inline hc_dd hc_dd_scale(hc_dd a, double factor) {
    return hc_dd_multiply(a, hc_dd_from(factor));
}

/* sum + a b */
static inline hc_dd hc_dd_add_product(hc_dd sum, hc_dd a, hc_dd b) {
    return hc_dd_add(sum, hc_dd_multiply(a, b));
}

/* 1 / sqrt(a), from y = its double: y (1 + e/2 + 3e^2/8) with e = 1 - a y^2. */
static inline hc_dd hc_dd_inverse_root(hc_dd a) {
    double y = 1 / sqrt(a.high);
    double e = hc_dd_subtract(hc_dd_from(1), hc_dd_scale(hc_dd_scale(a, y), y)).high;
    return hc_dd_sum(y, y * (e * (0.5 + 0.375 * e)));
}
