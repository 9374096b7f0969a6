#include "base/real.h"

#include <math.h>

/* ln 2, as a short head and a tail, so that a multiple of the head is exact. */
static const double LN2_HEAD = 0x1.62e42feep-1, LN2_TAIL = 0x1.a39ef35793c76p-33;

/* With m near 1, ln m = 2 (z + z^3/3 + z^5/5 + ...) for z = (m - 1) / (m + 1). */
double hc_log(double x) {
    int exponent;
    double m = frexp(x * M_SQRT1_2, &exponent) * M_SQRT2, z = (m - 1) / (m + 1), sum = 0;
    if (fabs(x - 1) < 0.25) {
        z = (x - 1) / (x + 1);
        exponent = 0;
    }
    for (int k = 19; k > 0; k -= 2)
        sum = sum * z * z + 1.0 / k;
    return exponent * LN2_HEAD + (exponent * LN2_TAIL + 2 * z * sum);
}

/* e^x = 2^k e^r with r small, by Taylor's series. */
double hc_exp(double x) {
    if (!(fabs(x) < 708))
        return x > 0 ? INFINITY : 0;
    double k = floor(x * M_LOG2E + 0.5), r = x - k * LN2_HEAD - k * LN2_TAIL, sum = 1;
    for (int j = 13; j > 0; j--)
        sum = 1 + sum * r * (1.0 / j);
    return ldexp(sum, (int)k);
}
