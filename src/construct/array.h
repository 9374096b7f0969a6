/* Covering arrays: words of length n over m symbols in which any t coordinates show every
 * pattern. They make the alphabet products and partitions. */
#pragma once

#include "code/code.h"
#include "space/shape.h"

/* The most rows that hc_array_build gives, for 1 <= t <= n and m^n <= HC_MAX_VOLUME. */
uint64_t hc_array_size(int m, int n, int t);

/* Adds the rows, in symbols 0..m-1, to a code of length n whose alphabets have at least m. */
hc_status hc_array_build(int m, int t, hc_code *rows, hc_error *error);
