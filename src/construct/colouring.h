/* Colours the words of a code of radius R so that every word at distance R from the code is within
 * R + 1 of every colour. */
#pragma once

#include "base/run.h"
#include "code/code.h"

enum { HC_MAX_COLOURS = 9 };

/* Fills an empty code for each colour. Where the search falls short, words are added. */
hc_status hc_colour(const hc_code *code, int R, int colours, uint64_t seed, const hc_run *run,
                    hc_code *classes, hc_error *error);
