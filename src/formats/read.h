/* Reading a code in any of the forms of docs/files.md. */
#pragma once

#include "base/run.h"
#include "code/code.h"

typedef enum hc_input_format {
    HC_INPUT_AUTO,
    HC_INPUT_WORDS,   /* symbols run together */
    HC_INPUT_SYMBOLS, /* separated integers */
    HC_INPUT_POOL,    /* 1, X, 2 for 0, 1, 2 */
    HC_INPUT_SIGNS,   /* 1, -1 for 0, 1 */
    HC_INPUT_HEX
} hc_input_format;

/* Starts as {0}. What it leaves open comes from the file's name, and then from its content. */
typedef struct hc_read_options {
    const char *alphabets; /* "6" or "3^4,2^5" */
    int n;
    bool has_radius;
    int R;
    hc_input_format format;
    bool header, one_based, complements;
    bool generator, parity_check; /* the file is such a matrix */
    bool ring;                    /* the matrix is over Z_q, not GF(q) */
    bool keep_cosets;             /* the caller can work on `cosets` in place of a list of words */
    const hc_run *run;            /* its memory limits the file; NULL for the default */
} hc_read_options;

typedef struct hc_reading {
    hc_cell cell; /* R is 0 without has_radius */
    bool has_radius;
    hc_code code; /* sorted, never empty */
    /* Only under keep_cosets. If it is set, `code` is empty and `cell` has no space.  */
    struct hc_coset_code *cosets;
    size_t duplicates, titles; /* words dropped and lines skipped */
    uint64_t claimed_size;     /* by the name or the content; 0 for none */
    hc_text notes;             /* for the user; each ends with a newline */
} hc_reading;

/* Errors name the file and the line. After one there is nothing to clear. */
hc_status hc_code_read(const char *path, const hc_read_options *options, hc_reading *reading,
                       hc_error *error);

/* `name` stands for the path, and may be NULL. */
hc_status hc_code_read_bytes(const char *name, const void *bytes, size_t count,
                             const hc_read_options *options, hc_reading *reading, hc_error *error);

void hc_reading_clear(hc_reading *reading);
