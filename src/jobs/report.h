/* What verifying a reading finds, for `verify` and `inspect`. Numbers of words are decimal text,
 * since a linear code's may have any number of digits. */
#pragma once

#include "formats/read.h"
#include "jobs/call.h"
#include "verify/verify.h"

typedef struct hc_report {
    const hc_reading *reading;
    hc_verify_method method;
    int R, radius;
    bool covers;
    uint64_t syndromes; /* 0 for a list of words */
    char cell[HC_NAME_SIZE];
    hc_text size, duplicates, uncovered;
    hc_text counts;  /* separated by ", "; empty if they are not known */
    hc_text holes;   /* one a line */
    hc_text weights; /* like `counts`, if the caller finds them */
    int minimum_distance;
} hc_report;

/* Verifies, and fills the result of the call in too. Without a radius in the reading, R is the
 * covering radius. */
hc_status hc_report_make(hc_report *made, hc_call *call, const hc_reading *reading,
                         hc_verify_method method, hc_error *error);
void hc_report_clear(hc_report *made);

/* The cell, the file and the numbers. */
json_t *hc_report_json(const hc_report *made, const char *path);

/* Adds the lines on the radius and the distances to the summary. */
void hc_report_describe(const hc_report *made, hc_call *call);
