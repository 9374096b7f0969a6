/* What surrounds the symbols in a listing or a paper and says nothing about them. */
#pragma once

#include "base/error.h"

/* Removes comments, prompts, fences, rules and LaTeX's layout from decoded text, in place. A matrix
 * of LaTeX becomes [1 & 0; 0 & 1]. Lines keep their numbers. */
hc_status hc_markup_remove(char *text, hc_error *error);
