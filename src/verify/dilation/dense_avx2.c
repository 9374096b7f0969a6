#define LANE_BYTES 32
#define DENSE_KERNEL hc_dense_avx2
#include "verify/dilation/dense.h"
