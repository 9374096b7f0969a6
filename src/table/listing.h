/* Listing the words of a large code in a way that can be stopped. */
#ifndef HC_TABLE_LISTING_H
#define HC_TABLE_LISTING_H

#include "base/run.h"
#include "code/code.h"

/* HC_STOPPED if the run has. */
hc_status hc_listing_continue(const hc_run *run, hc_error *error);

/* As hc_code_add and hc_code_sort, but they look at the run now and then. */
hc_status hc_listing_add(hc_code *code, hc_word word, const hc_run *run, hc_error *error);
hc_status hc_listing_sort(hc_code *code, const hc_run *run, hc_error *error);

#endif
