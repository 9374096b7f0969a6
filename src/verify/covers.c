#include "verify/covers.h"

#include "verify/dilation.h"

hc_status hc_count_uncovered(const hc_code *code, int R, const hc_run *run, uint64_t *uncovered,
                             hc_error *error) {
    return hc_dilate(code, R, 0, run, uncovered, NULL, error);
}
