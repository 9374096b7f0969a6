/* Reading codes in any of the forms of docs/files.md. */
#pragma once

#include "base/run.h"
#include "code/code.h"

typedef enum hc_input_format {
    HC_INPUT_AUTO,
    HC_INPUT_WORDS,   /* symbols run together */
    HC_INPUT_SYMBOLS, /* separated integers */
    HC_INPUT_POOL,    /* 1, X, 2 for 0, 1, 2 */
    HC_INPUT_SIGNS,   /* 1, -1 for 0, 1 */
    HC_INPUT_HEX,
    HC_INPUT_INTEGERS, /* each number is a word, or a column of a matrix, in base q */
    HC_INPUT_PADDED    /* words that have lost their leading zeros */
} hc_input_format;

typedef enum hc_choice { HC_CHOICE_OPEN, HC_CHOICE_YES, HC_CHOICE_NO } hc_choice;

/* Starts as {0}. What it leaves open comes from the file's name, and then from its content. */
typedef struct hc_read_options {
    const char *alphabets; /* "6" or "3^4,2^5" */
    int n;
    bool has_radius;
    int R;
    hc_input_format format;
    const char *signs; /* of a pool, in capitals; NULL for 1X2 and its kin */
    bool header, one_based, complements;
    bool generator, parity_check; /* the file is such a matrix */
    bool ring;                    /* the matrix is over Z_q, not GF(q) */
    hc_choice index_column;       /* the first column numbers the rows */
    hc_choice in_columns;         /* each column is a word, or a row of the matrix */
    hc_choice several;            /* a title between words begins another code */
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
    /* For the user, a line each: what was passed over, and other remarks. */
    hc_text skipped, notes;
} hc_reading;

/* The codes of one file, in their order. */
typedef struct hc_readings {
    hc_reading *items;
    size_t count, capacity;
} hc_readings;

/* Errors name the file and the line. After one there is nothing to clear. With `_bytes`, `name`
 * stands for the path, and may be NULL. */
hc_status hc_codes_read(const char *path, const hc_read_options *options, hc_readings *readings,
                        hc_error *error);
hc_status hc_codes_read_bytes(const char *name, const void *bytes, size_t count,
                              const hc_read_options *options, hc_readings *readings,
                              hc_error *error);

/* The same for a file that must hold one code. */
hc_status hc_code_read(const char *path, const hc_read_options *options, hc_reading *reading,
                       hc_error *error);
hc_status hc_code_read_bytes(const char *name, const void *bytes, size_t count,
                             const hc_read_options *options, hc_reading *reading, hc_error *error);

void hc_reading_clear(hc_reading *reading);
void hc_readings_clear(hc_readings *readings);
