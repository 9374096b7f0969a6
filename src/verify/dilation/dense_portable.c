#define LANE_BYTES 16
#define DENSE_KERNEL hc_dense_portable
#include "verify/dilation/dense.h"
