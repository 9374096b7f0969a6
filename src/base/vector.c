#include "base/vector.h"

#include <stdbool.h>

hc_vector_path hc_vector_best(void) {
#ifdef HC_X86
    bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2") &&
                __builtin_cpu_supports("popcnt");
    bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512cd") &&
                  __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
                  __builtin_cpu_supports("avx512vl");
    if (avx2)
        return avx512 ? HC_VECTOR_AVX512 : HC_VECTOR_AVX2;
#endif
    return HC_VECTOR_PORTABLE;
}

const char *hc_vector_name(hc_vector_path path) {
    static const char *const names[] = {"portable", "avx2", "avx512"};
    return names[path];
}
