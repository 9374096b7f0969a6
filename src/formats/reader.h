/* The reader of each kind of file, and what they share. Each adds its codes to `readings`. */
#pragma once

#include "algebra/matrix.h"
#include "formats/claims.h"

typedef struct hc_reader {
    const hc_read_options *options; /* with a run */
    hc_readings *readings;
    hc_reading next; /* the code that is being read */
    double bytes;    /* that the finished codes take */
    hc_error *error;
} hc_reader;

/* Moves `next` to the readings. */
hc_status hc_reader_finish_code(hc_reader *reader, const hc_claims *claims);

/* Makes the code the `cosets` of `next` if `keep` is set and its syndromes serve better, and else
 * appends its words. Clear the code afterwards either way. */
hc_status hc_reader_take_cosets(hc_reader *reader, hc_coset_code *code, bool keep);

/* Words that run together, one a line, perhaps below comments. Any other file is left to
 * the other readers, and adds no code. */
hc_status hc_read_plain(hc_reader *reader, hc_slice bytes, const hc_claims *claims);

/* Words or matrices in text without markup, whose first line has that number. */
hc_status hc_read_rows(hc_reader *reader, const char *text, size_t line, const hc_claims *claims);

/* JSON objects, one after another or in a list. The text is changed while it is read. */
bool hc_holds_json_objects(const char *text);
hc_status hc_read_json_objects(hc_reader *reader, char *text, const hc_claims *claims);

/* One object of the format covering-code/v1. */
hc_status hc_read_structured(hc_reader *reader, hc_slice object, const hc_claims *claims);
