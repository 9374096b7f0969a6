/* Covering a space with the orbits of a group.
 *
 * The columns are the orbits that may be chosen, and any word can be a row. A column covers a row
 * if its representative is within R of one of the row's images. The representatives are kept
 * bit-sliced, so each image is compared with 512 of them at once, and no table of the space is
 * needed. */
#pragma once

#include "base/random.h"
#include "code/code.h"
#include "group/transversal.h"
#include "search/common/bit_kernels.h"

/* Where the words of a column are kept, once they have been needed. */
typedef struct hc_expansion {
    uint32_t at, count;
} hc_expansion;

typedef struct hc_orbit_problem {
    const hc_listed *listed;
    const hc_bit_kernels *kernels;
    int R;
    uint64_t work;
    hc_point *images; /* [point][element], as plane offsets */

    /* Columns ascend in size, and each lane of 64 has one size. A size may be an upper bound. */
    size_t blocks;
    uint8_t *symbols; /* of the representatives */
    uint32_t *lane_sizes;
    uint64_t *lane_columns; /* which places of a lane are in use */
    hc_bit_block *planes;
    uint32_t *start_columns; /* the orbits that meet the start */
    size_t start_count;

    hc_expansion *expansions; /* by column */
    hc_point *expanded;       /* n lists for each expansion */
    size_t expanded_length, expanded_capacity;
    uint64_t *seen; /* a hash set, for the distinct words of an orbit */
    size_t shuffle_step;
    hc_word values[HC_MAX_POINTS];
} hc_orbit_problem;

typedef struct hc_column_choice {
    size_t most_size, most_columns;
    const hc_code *start; /* NULL, or a sorted code whose orbits must be among the columns */
} hc_column_choice;

/* It is to be cleared, also after a failure. It has no columns yet. */
hc_status hc_orbit_problem_init(hc_orbit_problem *problem, const hc_listed *listed, int R,
                                const hc_run *run, hc_error *error);
void hc_orbit_problem_clear(hc_orbit_problem *problem);

hc_status hc_orbit_problem_choose_columns(hc_orbit_problem *problem, const hc_column_choice *choice,
                                          hc_random *random, const hc_run *run, hc_error *error);

/* Writes the columns that cover the word. */
void hc_orbit_problem_row(hc_orbit_problem *problem, const uint8_t *symbols, hc_bit_block *row);

/* Appends the words of a column, list i being coordinate i. There must be room for its size. */
hc_status hc_orbit_problem_expand(hc_orbit_problem *problem, size_t column, hc_word_lists *words,
                                  hc_error *error);

/* The planes of words for the kernel `near`; those not marked in `lane_words` are near to nothing.
 */
hc_bit_block *hc_slice_words(const hc_group *layout, const uint8_t *symbols,
                             const uint64_t *lane_words, size_t blocks);

/* A random step that visits each of 0..count-1 once. */
size_t hc_coprime_step(hc_random *random, size_t count);
