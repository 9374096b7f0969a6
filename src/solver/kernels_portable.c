#include <math.h>

typedef double lanes;
#define WIDTH 1
#define LOAD(from) (*(from))
#define STORE(to, value) (*(to) = (value))
#define SPREAD(value) (value)
#define FMA fma
#define GRAM_ROWS 4
#define KERNELS hc_kernels_portable

#include "solver/kernels_body.h"
