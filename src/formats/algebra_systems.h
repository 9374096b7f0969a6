/* A code as input for a computer-algebra system, under the name C. Symbols become elements of GF(q)
 * where there is such a field, and else stay integers. */
#pragma once

#include "code/code.h"

/* A code of GUAVA, or without a field a list of lists. */
void hc_code_format_gap(const hc_code *code, hc_text *text);

/* A list of vectors. */
void hc_code_format_sage(const hc_code *code, hc_text *text);
