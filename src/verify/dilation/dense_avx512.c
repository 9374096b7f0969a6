#define LANE_BYTES 64
#define DENSE_KERNEL hc_dense_avx512
#include "verify/dilation/dense.h"
