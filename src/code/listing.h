/* Listing the words of a large code in a way that can be stopped. */
#pragma once

#include "algebra/coset_code.h"
#include "code/code.h"

/* HC_STOPPED if the run has. */
hc_status hc_listing_continue(const hc_run *run, hc_error *error);

/* As hc_code_add and hc_code_sort, but they look at the run now and then. */
hc_status hc_listing_add(hc_code *code, hc_word word, const hc_run *run, hc_error *error);
hc_status hc_listing_sort(hc_code *code, const hc_run *run, hc_error *error);

/* Appends the coset of the reduced span that has these digits. */
hc_status hc_listing_add_coset(hc_code *code, const hc_addition *addition, const hc_span *span,
                               const uint8_t *leader, const hc_run *run, hc_error *error);

/* Appends every word to a list in the code's space. */
hc_status hc_coset_code_list(const hc_coset_code *code, const hc_run *run, hc_code *list,
                             hc_error *error);
