#include "certificate/integers.h"

#include <stdlib.h>

mpz_t *hc_integers_new(size_t count) {
    mpz_t *integers = calloc(count + 1, sizeof *integers);
    for (size_t i = 0; integers && i < count; i++)
        mpz_init(integers[i]);
    return integers;
}

void hc_integers_free(mpz_t *integers, size_t count) {
    for (size_t i = 0; integers && i < count; i++)
        mpz_clear(integers[i]);
    free(integers);
}
