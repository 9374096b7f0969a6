#include <immintrin.h>

typedef __m512d lanes;
#define WIDTH 8
#define LOAD _mm512_loadu_pd
#define STORE _mm512_storeu_pd
#define SPREAD _mm512_set1_pd
#define FMA _mm512_fmadd_pd
#define GRAM_ROWS 8
#define KERNELS hc_kernels_avx512

#include "solver/kernels_body.h"
