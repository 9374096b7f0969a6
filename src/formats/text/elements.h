/* Field elements as GAP and Sage print them. Both use the Conway polynomials, as hamcover does. */
#pragma once

#include "algebra/ring.h"
#include "base/text.h"

/* Appends the text, with each element inside brackets replaced by its integer: GAP's 0*Z(2) and
 * Z(2^2)^2, and Sage's polynomials in a or z2, such as 2*a + 1. */
void hc_replace_elements(const char *text, const hc_ring *field, hc_text *replaced);
