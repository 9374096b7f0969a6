/* Rows of symbols out of decoded text: the words of a code, or a matrix. */
#pragma once

#include "formats/text/spelling.h"

/* The most columns of a matrix. */
enum { HC_MAX_COLUMNS = 100000 };

/* Starts as {0}. */
typedef struct hc_grid {
    hc_spelling spelling;
    uint8_t *symbols; /* row after row, spelling.n each */
    size_t rows, capacity;
    size_t first_line, titles;
    uint64_t seen; /* a bit for each symbol that occurs */
    hc_text notes;
} hc_grid;

/* What is known before reading. */
typedef struct hc_grid_shape {
    int q;                /* the largest alphabet, or 0 */
    size_t n;             /* or 0 */
    const uint8_t *sizes; /* the n alphabets of a mixed space, else NULL */
    const hc_ring *ring;  /* for a matrix, else NULL */
} hc_grid_shape;

/* Reads the text by the grid's spelling. After a failure it holds the rows up to the error. */
hc_status hc_grid_fill(hc_grid *grid, const char *text, const uint8_t *sizes,
                       const hc_read_options *options, hc_error *error);

/* Tries every spelling that the options allow, and takes the one that fits. Clear the grid whether
 * or not this succeeds. */
hc_status hc_grid_read(hc_grid *grid, const char *text, const hc_grid_shape *shape,
                       const hc_read_options *options, hc_error *error);

void hc_grid_clear(hc_grid *grid);
