/* What a file proves.
 *
 * A verdict that took time to reach is remembered as an empty file in the user's cache, named by
 * the hash of the claim, the content and the source code of the readers and verifiers. It is never
 * kept in the store, where whoever supplied the files could have put it. */
#pragma once

#include "base/run.h"
#include "code/code.h"
#include "space/shape.h"

/* That a code of so many words covers the cell, or that a certificate proves so high a bound. */
typedef struct hc_statement {
    hc_cell cell;
    hc_side side;
    uint64_t value;
} hc_statement;

/* HC_OK if the content proves the statement. A value of 0 stands for any, and is filled in. If
 * `code` is not NULL it gets the words. `anew` ignores what is remembered. */
hc_status hc_judge(hc_statement *claim, const hc_text *content, bool anew, const hc_run *run,
                   hc_code *code, hc_error *error);

/* The same for a file. The message does not name it. */
hc_status hc_judge_file(hc_statement *claim, const char *path, bool anew, const hc_run *run,
                        hc_code *code, hc_error *error);
