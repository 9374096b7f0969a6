/* Arrays of large integers. */
#pragma once

#include <gmp.h>
#include <stddef.h>

/* An array of zeros, or NULL. */
mpz_t *hc_integers_new(size_t count);
void hc_integers_free(mpz_t *integers, size_t count);
