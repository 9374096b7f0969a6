/* The semidefinite program of Gijswijt and Polak (arXiv:2504.01932) for a list of inequalities,
 * in exact integers. docs/certificates.md defines it, in the same letters.
 *
 * A variable is the probability that three words are all in a randomly moved code. A family is a
 * function g >= 0 of the code, and its moments G0 = E[g], G1 = E[g chi(u)] and
 * G2 = E[g chi(u) chi(v)] are linear forms in the variables. Every row and every entry of a block
 * is a combination of the moments of one family, and is stored as that. */
#pragma once

#include "certificate/integers.h"
#include "certificate/sdp/problem.h"

/* The families: chi(0), 1 - chi(0), the listed inequalities, and the cap if there is one. */
enum { HC_FAMILY_IN, HC_FAMILY_OUT, HC_FAMILY_LISTED };
enum { HC_MAX_FAMILIES = HC_FAMILY_LISTED + HC_MAX_INEQUALITIES + 1, HC_ROW_MOMENTS = 4 };

/* Of the words 0, u, v: in how many coordinates u = 0 != v, v = 0 != u, u = v != 0, all differ. */
typedef struct hc_type {
    int b, c, d, e;
} hc_type;

/* The index `variable_count` stands for the constant 1. */
typedef struct hc_term {
    hc_int128 coefficient;
    int variable;
} hc_term;

typedef struct hc_moment {
    size_t first_term, end_term;
    uint64_t hash; /* linear in the coefficients of the variables; the constant is left out */
} hc_moment;

/* The sum of sign[i] * moment[i] is nonnegative. `shape` is the row's place among those that its
 * family has for its type. */
typedef struct hc_program_row {
    int family, type, shape;
    int moment[HC_ROW_MOMENTS], sign[HC_ROW_MOMENTS];
} hc_program_row;

/* Entry (i, j), i >= j, of a block holds `factor` times G2(type); G0 if the type is type_count. */
typedef struct hc_summand {
    int i, j, type;
    mpz_t factor;
} hc_summand;

/* Its summands go in the order of (i, j), and are shared between families. */
typedef struct hc_program_block {
    int family, a, k, order;
    size_t first_summand, end_summand;
} hc_program_block;

typedef struct hc_program {
    hc_problem problem;
    int type_count, variable_count, family_count;
    int64_t binomial[HC_PROGRAM_MAX_LENGTH + 1][HC_PROGRAM_MAX_LENGTH + 1];
    hc_type *types;
    int *type_index;  /* see hc_program_type */
    int *variable_of; /* by type */
    mpz_t *objective; /* by variable */
    int *moment_of;   /* see hc_program_moment */
    hc_moment *moments;
    hc_term *terms;
    hc_program_row *rows;
    hc_program_block *blocks;
    hc_summand *summands;
    size_t moment_count, term_count, row_count, block_count, summand_count;
    size_t term_capacity, summand_capacity;
    size_t most_terms; /* hc_program_fill gives up past this; the outline sets no limit */
} hc_program;

/* Lists the types, the variables and the blocks' orders, which takes next to no time. */
hc_status hc_program_outline(hc_program *program, const hc_problem *problem, hc_error *error);

/* Adds the moments, rows and block entries to an outline. */
hc_status hc_program_fill(hc_program *program, hc_error *error);

/* Safe on a zeroed struct, and needed after a failure too. */
void hc_program_clear(hc_program *program);

/* The steps of hc_program_outline and hc_program_fill. False if memory ran out. */
bool hc_program_list_blocks(hc_program *program);
bool hc_program_fill_moments(hc_program *program);
bool hc_program_fill_rows(hc_program *program);
bool hc_program_fill_blocks(hc_program *program);

/* Adds `sign` times the row to variable_count + 1 coefficients. */
void hc_program_add_row(const hc_program *program, const hc_program_row *row, int sign,
                        hc_int128 *form);

static inline int *hc_program_type(const hc_program *program, hc_type type) {
    int side = program->problem.n + 1;
    return &program->type_index[((type.e * side + type.b) * side + type.c) * side + type.d];
}

/* The index in `moments` of G2(type), or of G0 for type_count. G1(i) is G2(0,0,i,0). */
static inline int *hc_program_moment(const hc_program *program, int family, int type) {
    return &program->moment_of[family * (program->type_count + 1) + type];
}

/* The type of a pair at this distance. */
static inline int hc_program_pair(const hc_program *program, int distance) {
    return *hc_program_type(program, (hc_type){0, 0, distance, 0});
}

static inline int64_t hc_program_choose(const hc_program *program, int n, int k) {
    return k < 0 || k > n ? 0 : program->binomial[n][k];
}

static inline hc_int128 hc_power(int base, int exponent) {
    hc_int128 power = 1;
    while (exponent-- > 0)
        power *= base;
    return power;
}

/* The number of words at this distance from a word. */
static inline hc_int128 hc_program_sphere(const hc_program *program, int distance) {
    return program->binomial[program->problem.n][distance] *
           hc_power(program->problem.q - 1, distance);
}

void hc_integer_set(mpz_t integer, hc_int128 value);
