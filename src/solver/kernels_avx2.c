#include <immintrin.h>

typedef __m256d lanes;
#define WIDTH 4
#define LOAD _mm256_loadu_pd
#define STORE _mm256_storeu_pd
#define SPREAD _mm256_set1_pd
#define FMA _mm256_fmadd_pd
#define GRAM_ROWS 4
#define KERNELS hc_kernels_avx2

#include "solver/kernels_body.h"
