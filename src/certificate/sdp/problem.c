#include "certificate/sdp/problem.h"

#include <inttypes.h>

hc_status hc_problem_init(hc_problem *problem, int64_t q, int64_t n, int64_t R, hc_error *error) {
    if (q < 2 || R < 0 || R >= n)
        return HC_FAIL(error, HC_BAD_INPUT, "a certificate needs q >= 2 and 0 <= R < n");
    if (n > (q == 2 ? HC_PROGRAM_MAX_LENGTH : HC_PROGRAM_MAX_NONBINARY_LENGTH))
        return HC_FAIL(error, HC_LIMIT,
                       "the length %" PRId64 " is past the program's limit of %d (%d for q = 2)", n,
                       HC_PROGRAM_MAX_NONBINARY_LENGTH, HC_PROGRAM_MAX_LENGTH);
    hc_int128 volume = 1;
    for (int i = 0; i < n; i++) {
        volume *= q;
        if (q > INT32_MAX || volume > (hc_int128)1 << 63)
            return HC_FAIL(error, HC_LIMIT, "the space is past the limit of 2^63 words, q < 2^31");
    }
    *problem = (hc_problem){.q = (int)q, .n = (int)n, .R = (int)R};
    return HC_OK;
}

int64_t hc_problem_need(const hc_problem *problem, int nearest) {
    int64_t R = problem->R, bare = problem->n - R * nearest, others = problem->q - 1;
    if (R == 0 || bare <= 0)
        return 0;
    return HC_MAX((bare * others + R) / (R + 1), others);
}

bool hc_problem_accepts(const hc_problem *problem, const hc_inequality *inequality) {
    const int64_t *lambda = inequality->lambda, beta = inequality->beta;
    int R = problem->R;
    if (beta <= 0)
        return false;
    for (int i = 0; i <= problem->n; i++)
        if (lambda[i] < (i < R ? beta : 0))
            return false;
    for (int nearest = 1; nearest <= problem->n + 1; nearest++) {
        hc_int128 need = hc_problem_need(problem, nearest);
        if ((hc_int128)lambda[R] * nearest + lambda[R + 1] * need < beta)
            return false;
    }
    return true;
}
