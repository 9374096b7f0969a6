/* The tables on which candidates are measured: the ball of one linear code, and what its cosets
 * leave.
 */
#pragma once

#include "search/common/syndromes/correlation.h"
#include "search/cosets/overlap.h"
#include "search/cosets/union.h"

/* Starts zeroed but for the run and the random numbers. */
typedef struct hc_coset_tables {
    const hc_run *run;
    hc_random random;
    uint64_t work;

    const hc_linear_type *type;
    hc_linear code, other_code;
    uint64_t *ball, *other_ball, *left, *scratch;
    bool correlates, has_spectrum;
    hc_correlation correlation;
    hc_overlap overlap;
    hc_translation translation[HC_MAX_COSETS];

    void *memory;
    size_t bytes;
} hc_coset_tables;

/* The least memory that a type needs; with more, correlations are used. */
double hc_coset_tables_bytes(const hc_linear_type *type);

/* The work of one pass over a bitmap. */
uint64_t hc_coset_tables_pass(const hc_linear_type *type);

hc_status hc_coset_tables_use(hc_coset_tables *tables, const hc_linear_type *type, uint64_t memory,
                              hc_error *error);
void hc_coset_tables_clear(hc_coset_tables *tables);

/* Exchanges the code and its ball with the other ones, so that a trial can be taken back. */
void hc_coset_tables_swap(hc_coset_tables *tables);

/* Finds the ball of tables->code, and returns the number of syndromes outside it. */
uint32_t hc_coset_tables_dilate(hc_coset_tables *tables);

/* Sets tables->left to the syndromes that the cosets leave, and returns their number. */
uint32_t hc_coset_tables_leave(hc_coset_tables *tables, const hc_syndrome_list *cosets);

/* How many of tables->left the cosets would leave. It gives up, returning UINT32_MAX, as soon as a
 * part of the group makes it unlikely that the answer is at most `limit`. */
uint32_t hc_coset_tables_try(hc_coset_tables *tables, const hc_syndrome *cosets, int count,
                             uint32_t limit);

/* The cosets that cover most of tables->left, which has `left` members. Needs tables->correlates.
 */
int hc_coset_tables_propose(hc_coset_tables *tables, uint32_t left, hc_gain *best, int wanted);
