/* What verifying a reading finds. Numbers of words are decimal text, since a linear code's may have
 * any number of digits. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include "formats/read.h"
#include "verify/verify.h"

#include <jansson.h>

typedef struct report {
    const hc_reading *reading;
    hc_verify_method method;
    int R, radius;
    bool covers;
    uint64_t syndromes; /* 0 for a list of words */
    hc_text size, duplicates, uncovered;
    hc_text counts;  /* separated by ", "; empty if they are not known */
    hc_text holes;   /* one a line */
    hc_text weights; /* like `counts`, after report_add_weights */
    int minimum_distance;
} report;

/* Without a radius in the reading, R is the covering radius. Clear it also after a failure. */
hc_status report_make(report *made, const hc_reading *reading, hc_verify_method method,
                      size_t most_holes, const hc_run *run, hc_error *error);
void report_clear(report *made);

/* Finds the weight distribution, if the reading is a linear code for which that is feasible. */
hc_status report_add_weights(report *made, const hc_run *run, hc_error *error);

/* "K6(8,4)". Returns `name`. */
const char *report_cell_name(const report *made, char name[HC_NAME_SIZE]);

/* Prints one JSON object: the cell, the keys of `more`, which it releases, and the numbers. */
hc_status report_print_json(const report *made, json_t *more, hc_error *error);

/* Prints the lines on the radius and the distances. */
void report_print_distances(const report *made);

#endif
