/* Covering a space with the orbits of a group.
 *
 * An orbit covers another if one of its words is within R of the other's representative, and this
 * is symmetric. Every orbit is a row to be covered. The columns are the orbits that may be chosen:
 * all that are small enough, or a sample that favours the short ones. No table of the space and no
 * whole matrix is ever made: the representatives are kept bit-sliced, and compared on demand. */
#ifndef HC_SEARCH_ORBITS_PROBLEM_H
#define HC_SEARCH_ORBITS_PROBLEM_H

#include "base/random.h"
#include "code/code.h"
#include "group/transversal.h"
#include "search/orbits/kernels.h"

#define HC_NO_ORBIT UINT32_MAX

/* Words as the kernels take them. */
typedef struct hc_point_words {
    hc_point *points;
    size_t count, capacity;
} hc_point_words;

typedef struct hc_orbit_problem {
    const hc_listed *listed;
    const hc_orbit_kernels *kernels;
    int R;
    uint64_t work;

    hc_transversal orbits;
    hc_bit_block *orbit_planes;
    size_t orbit_blocks;

    /* Columns ascend in size, and each lane of 64 has one size; HC_NO_ORBIT fills the gaps. */
    uint32_t *column_orbits;
    uint32_t *lane_sizes;
    hc_bit_block *column_planes;
    size_t column_blocks;
    bool sampled;            /* some orbits that are small enough were left out */
    uint32_t *start_columns; /* those whose representatives are in the start */
    size_t start_count;

    uint64_t *seen; /* a hash set, for the distinct words of a short orbit */
    size_t shuffle_step;
    hc_word values[HC_MAX_POINTS];
} hc_orbit_problem;

typedef struct hc_column_choice {
    size_t most_size, most_columns;
    const hc_code *start; /* NULL, or a code whose orbits, and those next to them, come first */
} hc_column_choice;

/* It is to be cleared, also after a failure. It has no columns yet. */
hc_status hc_orbit_problem_init(hc_orbit_problem *problem, const hc_listed *listed, int R,
                                const hc_run *run, hc_error *error);
void hc_orbit_problem_clear(hc_orbit_problem *problem);

/* What a problem takes for each orbit, at most. */
size_t hc_orbit_problem_bytes(const hc_group *group);

hc_status hc_orbit_problem_choose_columns(hc_orbit_problem *problem, const hc_column_choice *choice,
                                          hc_random *random, hc_error *error);

/* Slices the representatives of `count` orbits; of the first ones if `orbits` is NULL. */
hc_bit_block *hc_orbit_problem_slice(hc_orbit_problem *problem, const uint32_t *orbits,
                                     size_t count);

/* Appends the words of an orbit. */
hc_status hc_orbit_problem_expand(hc_orbit_problem *problem, uint32_t orbit, hc_point_words *words,
                                  hc_error *error);

/* Marks, in one block of some planes, what lies within `radius` of the words. */
void hc_orbit_problem_near(hc_orbit_problem *problem, const hc_bit_block *planes, size_t block,
                           const hc_point_words *words, int radius, hc_bit_block *marks);

hc_status hc_point_words_from_code(hc_point_words *words, const hc_group *group,
                                   const hc_code *code, hc_error *error);

/* Replaces the words of `code`, and sorts them. */
hc_status hc_point_words_to_code(const hc_point_words *words, const hc_group *group, hc_code *code,
                                 hc_error *error);

/* A random step that visits each of 0..count-1 once. */
size_t hc_coprime_step(hc_random *random, size_t count);

#endif
