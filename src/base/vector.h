/* The one place that asks the processor which vector path it can run.
 *
 * Files named *_avx2.c and *_avx512.c are compiled for that path, and only where HC_X86 is
 * defined. Every such kernel has a portable twin that gives identical results. */
#pragma once

typedef enum hc_vector_path {
    HC_VECTOR_PORTABLE,
    HC_VECTOR_AVX2,  /* with FMA, BMI1, BMI2 and POPCNT */
    HC_VECTOR_AVX512 /* F, CD, BW, DQ and VL, with all of the above */
} hc_vector_path;

/* The widest path of this processor; every narrower one runs too. */
hc_vector_path hc_vector_best(void);
const char *hc_vector_name(hc_vector_path path);

/* Picks a kernel, or a table of kernels. Elsewhere than x86 the last two are not even named. */
#ifdef HC_X86
#define HC_VECTOR_PICK(path, portable, avx2, avx512)                                               \
    ((path) == HC_VECTOR_AVX512 ? (avx512) : (path) == HC_VECTOR_AVX2 ? (avx2) : (portable))
#else
#define HC_VECTOR_PICK(path, portable, avx2, avx512) ((void)(path), (portable))
#endif
