/* Logarithms and powers that give the same bits on every machine.
 *
 * The C library's differ in the last place from one system to the next, and one different bit
 * sends a search down another path. These use only operations that IEEE 754 rounds exactly. */
#pragma once

/* Both are within 10^-14 of the truth, relatively. The logarithm needs x > 0. */
double hc_log(double x);
double hc_exp(double x);

static inline double hc_pow(double base, double exponent) {
    return hc_exp(exponent * hc_log(base));
}
