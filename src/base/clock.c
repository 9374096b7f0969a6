/* Apart from run.c, so that hamcover-check can link it without OpenMP. */
#include "base/run.h"

#include <time.h>

double hc_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
