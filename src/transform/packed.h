/* The part of counts.c that is for packed counts. */
#pragma once

#include "transform/counts.h"

/* As hc_counts_store. */
size_t hc_packed_store(hc_counts *counts, hc_word first, const uint32_t *values, size_t length);

/* Brings the lists of codewords up to date for a walk. False if memory ran out. */
bool hc_packed_prepare(hc_counts *counts, hc_word centre, int change);

/* As the kernel `update`. */
size_t hc_packed_update(hc_counts *counts, const hc_row_update *update, const uint64_t *rows,
                        size_t count, hc_word *found);
